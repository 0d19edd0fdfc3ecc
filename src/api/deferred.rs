//! The large trees of a transcript, which are put into its document only on the way out.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use serde_json::{Value, json};

use super::prover::Printable;
use super::{Prover, Reply};
use crate::render::proofs::{Medium, Shown, Trees, View};

/// In JSON, `null` keeps the place of a tree's nodes. No other line of a document starts so.
const GAP: &str = "\n          null";

/// The trees of one word, with the notation to write them in.
#[derive(Clone)]
pub struct Deferred {
    view: View,
    trees: Arc<Trees>,
    printable: Arc<Printable>,
}

impl Deferred {
    pub fn of(reply: &Reply, prover: &Prover) -> Option<Self> {
        let Shown::Deferred(trees) = reply.shown.as_deref()? else { return None };
        let printable = prover.for_words().clone();
        Some(Self { view: reply.question.view?, trees: trees.clone(), printable })
    }

    /// The reply as JSON, with a [`GAP`].
    pub fn with_gap(&self, reply: &Reply) -> Value {
        let roots = (self.printable)
            .with_dependent(|_, notation| self.trees.with(notation, |it| it.root_places()));
        let mut result = json!(reply);
        result[self.view.name()] = json!({ "roots": roots, "nodes": [Value::Null] });
        result
    }

    fn write(&self, medium: Medium, separator: &str, out: &mut dyn Write) -> io::Result<()> {
        self.printable.with_dependent(|_, notation| {
            self.trees.with(notation, |it| it.write(medium, separator, out))
        })
    }
}

/// Writes `frame` with the trees in it: in JSON at its gaps, and in text at their offsets.
pub fn write(
    frame: &str,
    trees: Vec<(usize, Deferred)>,
    medium: Medium,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (line_start, mut written) = (GAP.trim_end_matches("null"), 0);
    for (offset, tree) in trees {
        let (place, separator) = if medium == Medium::Json {
            let gap = written + frame[written..].find(GAP).expect("each tree has its gap");
            (gap + line_start.len()..gap + GAP.len(), format!(",{line_start}"))
        } else {
            (offset..offset, "\n".to_owned())
        };
        out.write_all(&frame.as_bytes()[written..place.start])?;
        tree.write(medium, &separator, out)?;
        written = place.end;
    }
    out.write_all(&frame.as_bytes()[written..])
}

impl fmt::Debug for Deferred {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Deferred").field("view", &self.view).finish_non_exhaustive()
    }
}
