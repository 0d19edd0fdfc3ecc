//! A tree for the package tikz-qtree.

use super::outline::{Look, Outline, Row};
use super::view::{Medium, Shown};
use crate::formats::latex::{italic, portable, symbol, typewriter};
use crate::{Error, Result};

/// The package opens three of TeX's 255 groups for each level, and the document needs some too.
const DEEPEST_TREE: usize = 70;

/// Writes those trees out that are meant for LaTeX. `shown` has one element for each medium.
pub fn typeset(shown: Vec<Shown>, media: &[Medium]) -> Result<Vec<Shown>> {
    let typeset = |(shown, medium): (Shown, &Medium)| match (shown, medium) {
        (Shown::Drawing(outline), Medium::Latex) => trees(&outline).map(Shown::Text),
        (other, _) => Ok(other),
    };
    shown.into_iter().zip(media).map(typeset).collect()
}

fn trees(outline: &Outline) -> Result<String> {
    let mut out = String::from("% Needs \\usepackage{tikz-qtree}.");
    // The rows whose brackets are open, outermost first.
    let mut open: Vec<usize> = Vec::new();
    for (index, row) in outline.rows.iter().enumerate() {
        while open.pop_if(|last| row.parent != Some(*last)).is_some() {
            out.push_str(" ]");
        }
        if open.len() > DEEPEST_TREE {
            let message = format!("LaTeX cannot set a tree of more than {DEEPEST_TREE} levels");
            return Err(Error::refused(message));
        }
        out.extend(["\n", &"  ".repeat(open.len()), if open.is_empty() { "\\Tree " } else { "" }]);
        let has_children = outline.rows.get(index + 1).is_some_and(|it| it.parent == Some(index));
        if has_children || open.is_empty() {
            out.push_str("[.");
            open.push(index);
        }
        out.extend(["{", &label(row), "}"]);
    }
    Ok(portable(out + &" ]".repeat(open.len()) + "\n"))
}

/// The type sets a terminal apart, so it loses its quotes unless something in them is escaped.
fn label(Row { label, look, .. }: &Row) -> String {
    let unquoted = label.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    match (look, unquoted.filter(|text| !text.contains(['\\', '\'']))) {
        (Look::Leaf, Some(text)) => symbol(text),
        (Look::Leaf, None) => typewriter(label),
        _ => italic(label),
    }
}
