//! A labelled tree, as indented text or as DOT. Every view that is a tree goes through it.

use std::fmt::Write;

use crate::formats::dot::quoted;

/// Below this depth a line gives its depth as a number: indenting on would be quadratic.
const DEEPEST_INDENT: usize = 64;
/// Graphviz refuses longer strings, and nobody could read them.
const LONGEST_LABEL: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Look {
    #[default]
    Plain,
    /// A symbol of the word.
    Leaf,
    Success,
    Failure,
    /// Beside the proof proper, or not followed up.
    Aside,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub parent: Option<usize>,
    pub label: String,
    /// What leads from the parent to this row.
    pub edge: String,
    /// A word on the row, such as `failed`.
    pub remark: &'static str,
    pub look: Look,
}

/// Rows in preorder.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub rows: Vec<Row>,
    pub caption: String,
    /// The root is drawn at the bottom.
    pub grows_upwards: bool,
}

impl Outline {
    /// A drawing that only says why there is nothing to draw.
    pub fn of_failure(text: String) -> Self {
        let row = Row { label: text, look: Look::Failure, ..Row::default() };
        Self { rows: vec![row], ..Self::default() }
    }

    pub fn push(&mut self, row: Row) -> usize {
        self.rows.push(row);
        self.rows.len() - 1
    }

    pub fn to_text(&self) -> String {
        let mut last_child = vec![0; self.rows.len()];
        for (index, row) in self.rows.iter().enumerate() {
            row.parent.into_iter().for_each(|parent| last_child[parent] = index);
        }
        let (mut out, mut depths) = (String::new(), Vec::with_capacity(self.rows.len()));
        let mut indenter = Indenter::default();
        for (index, row) in self.rows.iter().enumerate() {
            let depth = row.parent.map_or(0, |parent| depths[parent] + 1);
            depths.push(depth);
            indenter.push(&mut out, depth, row.parent.is_none_or(|it| last_child[it] == index));
            out.push_str(&row.label);
            if !row.edge.is_empty() {
                out.extend(["   ", &row.edge]);
            }
            if !row.remark.is_empty() {
                out.extend(["   [", row.remark, "]"]);
            }
            out.push('\n');
        }
        if !self.caption.is_empty() {
            out.extend([&self.caption, "\n"]);
        }
        out
    }

    /// Statements for [`digraph`], whose nodes' names start with `id`.
    pub fn to_dot(&self, id: &str) -> String {
        let mut out = format!("  subgraph cluster_{id} {{\n    peripheries=0;\n");
        let _ =
            writeln!(out, "    node [ordering={}];", if self.grows_upwards { "in" } else { "out" });
        if !self.caption.is_empty() {
            let _ = writeln!(out, "    label={};", label(&self.caption));
        }
        for (index, row) in self.rows.iter().enumerate() {
            let look = match row.look {
                Look::Plain => "",
                Look::Leaf => ", style=\"filled\", color=\"#eeeeee\", fillcolor=\"#eeeeee\"",
                Look::Success => ", style=\"rounded,filled\", fillcolor=\"#c7e9c0\"",
                Look::Failure => ", style=\"rounded,filled\", fillcolor=\"#fcd5ce\"",
                Look::Aside => ", style=\"rounded,dashed\"",
            };
            let text = match row.remark {
                "" => label(&row.label),
                remark => label(&format!("{}  [{remark}]", row.label)),
            };
            let _ = writeln!(out, "    {id}_{index} [label={text}{look}];");
        }
        for (index, row) in self.rows.iter().enumerate() {
            let Some(parent) = row.parent else { continue };
            let (from, to) = if self.grows_upwards { (index, parent) } else { (parent, index) };
            let _ = match row.edge.as_str() {
                "" => writeln!(out, "    {id}_{from} -> {id}_{to};"),
                edge => writeln!(
                    out,
                    "    {id}_{from} -> {id}_{to} [label={}];",
                    label(&format!(" {edge} "))
                ),
            };
        }
        out + "  }\n"
    }
}

/// The branches to the left of a tree's lines, which come in preorder.
#[derive(Default)]
pub struct Indenter {
    /// For each ancestor below the root, whether a sibling follows it.
    continues: Vec<bool>,
}

impl Indenter {
    pub fn push(&mut self, out: &mut String, depth: usize, is_last: bool) {
        if depth > DEEPEST_INDENT {
            let _ = write!(out, "[depth {depth}] ");
        } else if depth > 0 {
            self.continues.truncate(depth - 1);
            out.extend(self.continues.iter().map(|&more| if more { "│  " } else { "   " }));
            out.push_str(if is_last { "└─ " } else { "├─ " });
            self.continues.push(!is_last);
        }
    }
}

fn label(text: &str) -> String {
    let half = LONGEST_LABEL / 2;
    match (text.char_indices().nth(half), text.char_indices().nth_back(half)) {
        (Some((start, _)), Some((end, _))) if start < end => {
            quoted(&format!("{} … {}", &text[..start], &text[end..]))
        }
        _ => quoted(text),
    }
}

/// One graph of several drawings, side by side.
pub fn digraph(drawings: &str) -> String {
    format!(
        "digraph proof {{\n  fontname=\"Helvetica\";\n  labelloc=b;\n  \
         node [fontname=\"Helvetica\", shape=box, style=rounded, width=0.3, height=0.35];\n  \
         edge [fontname=\"Helvetica\", fontsize=11, arrowhead=none];\n{drawings}}}\n"
    )
}
