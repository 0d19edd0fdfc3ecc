//! DOT that is meant to be laid out and looked at, and not to be read back.

use itertools::Itertools;

use super::sets::SetLabel;
use crate::formats::dot::{self, quoted};
use crate::ir::Nfa;

/// In characters. Graphviz 2 reads no line of a string that has more than 16,384 bytes.
const LONGEST_LINE: usize = 1000;

/// An automaton whose long sets have short labels, and all their members in a tooltip.
pub fn automaton(nfa: &Nfa) -> String {
    dot::write_labelled(nfa, |terminals| match SetLabel::of(terminals, &nfa.alphabet) {
        SetLabel { text, tooltip: None } => format!("label={}", quoted(&text)),
        SetLabel { text, tooltip: Some(whole) } => {
            format!("label={}, labeltooltip={}", quoted(&text), quoted_tooltip(&whole))
        }
    })
}

/// Graphviz takes the backslashes of a tooltip for escapes twice over.
fn quoted_tooltip(text: &str) -> String {
    let (mut out, mut length) = (String::new(), 0);
    for member in quoted(&text.replace('\\', "\\\\")).split_inclusive(' ') {
        if length > LONGEST_LINE {
            out.push_str("\\\n");
            length = 0;
        }
        out.push_str(member);
        length += member.chars().count();
    }
    out
}

/// The text of a tooltip, from its string less the quotes and one round of escapes.
pub fn tooltip_text(unquoted: &str) -> String {
    unquoted.replace('\n', "").replace("\\\\", "\\").replace("&amp;", "&")
}

/// The number of arrows between the nodes of DOT that efsc wrote.
pub fn edge_count(dot: &str) -> usize {
    let heads =
        dot.lines().filter_map(|line| line.strip_prefix("  ")?.split_whitespace().next_tuple());
    heads.filter(|&(source, arrow)| arrow == "->" && !source.starts_with("__start")).count()
}
