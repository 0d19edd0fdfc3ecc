//! Any kind of tree in any medium. Text and JSON can be written node by node.

use std::io::{self, Write};

use serde::Serialize;

use super::walk::{Branching, Visit, places, preorder};
use crate::base::json::push_record;
use crate::render::proofs::data;
use crate::render::proofs::outline::{Indenter, Look, Outline, Row};
use crate::render::proofs::view::{Medium, Shown};

/// So much text is gathered before it is handed on, which makes the cost of a call vanish.
const CHUNK: usize = 1 << 16;

/// Trees whose nodes can be shown.
pub trait Labelled: Branching + Sized {
    type Data: Serialize;

    fn roots(&self) -> Vec<Self::Node>;

    /// Appends what stands for a node in text and in pictures.
    fn label(&self, node: &Self::Node, out: &mut String) -> Look;

    /// Whether text and pictures put an `ε` beneath the node.
    fn derives_nothing(&self, _: &Visit<Self::Node>) -> bool {
        false
    }

    fn data(&self, visit: Visit<Self::Node>) -> Self::Data;

    fn as_proof(tree: data::Tree<Self::Data>) -> data::Proof;

    fn write_text(&self, out: &mut Lines<'_>) -> io::Result<()> {
        let mut indenter = Indenter::default();
        for visit in preorder(self, self.roots()) {
            out.push(|text| {
                indenter.push(text, visit.depth, visit.is_last);
                self.label(&visit.node, text);
            })?;
            if self.derives_nothing(&visit) {
                out.push(|text| {
                    indenter.push(text, visit.depth + 1, true);
                    text.push('ε');
                })?;
            }
        }
        Ok(())
    }

    /// Writes an object for each node.
    fn write_json(&self, out: &mut Lines<'_>) -> io::Result<()> {
        let mut nodes = preorder(self, self.roots()).map(|visit| self.data(visit));
        nodes.try_for_each(|node| out.push(|text| push_record(text, &node)))
    }
}

/// What is asked of trees, whatever their kind.
pub trait Showable {
    fn root_places(&self) -> Vec<usize>;

    /// Writes the lines of text, or for JSON the elements of `nodes`, with `separator` between them.
    fn write(&self, medium: Medium, separator: &str, out: &mut dyn Write) -> io::Result<()>;

    fn shown(&self, medium: Medium) -> Shown;
}

impl<T: Labelled> Showable for T {
    fn root_places(&self) -> Vec<usize> {
        places(self, &self.roots(), 0).collect()
    }

    fn write(&self, medium: Medium, separator: &str, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = Lines { out, text: String::new(), separator, has_begun: false };
        if medium == Medium::Json {
            self.write_json(&mut lines)?;
        } else {
            self.write_text(&mut lines)?;
            lines.text.push('\n');
        }
        lines.hand_on()
    }

    fn shown(&self, medium: Medium) -> Shown {
        match medium {
            Medium::Json => {
                let nodes = preorder(self, self.roots()).map(|visit| self.data(visit)).collect();
                Shown::Data(T::as_proof(data::Tree { roots: self.root_places(), nodes }))
            }
            Medium::Text => {
                let mut text = Vec::new();
                self.write(medium, "\n", &mut text).expect("a vector takes any bytes");
                Shown::Text(String::from_utf8(text).expect("only strings were written"))
            }
            _ => Shown::tree(outline(self), medium),
        }
    }
}

fn outline(trees: &impl Labelled) -> Outline {
    let (mut outline, mut rows) = (Outline::default(), Vec::new());
    for visit in preorder(trees, trees.roots()) {
        let (parent, mut label) = (visit.parent.map(|parent| rows[parent]), String::new());
        let look = trees.label(&visit.node, &mut label);
        let row = outline.push(Row { parent, label, look, ..Row::default() });
        if trees.derives_nothing(&visit) {
            let (parent, label) = (Some(row), "ε".into());
            outline.push(Row { parent, label, look: Look::Leaf, ..Row::default() });
        }
        rows.push(row);
    }
    outline
}

/// Lines on their way to a writer.
pub struct Lines<'a> {
    out: &'a mut dyn Write,
    text: String,
    separator: &'a str,
    has_begun: bool,
}

impl Lines<'_> {
    /// Adds the line that `line` appends.
    #[inline]
    pub fn push(&mut self, line: impl FnOnce(&mut String)) -> io::Result<()> {
        if std::mem::replace(&mut self.has_begun, true) {
            self.text.push_str(self.separator);
        }
        line(&mut self.text);
        if self.text.len() < CHUNK { Ok(()) } else { self.hand_on() }
    }

    fn hand_on(&mut self) -> io::Result<()> {
        self.out.write_all(self.text.as_bytes())?;
        self.text.clear();
        Ok(())
    }
}
