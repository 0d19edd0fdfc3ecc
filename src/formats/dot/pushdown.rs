//! A pushdown automaton as DOT, which is only drawn and not read back.

use std::collections::BTreeMap;
use std::fmt::Write;

use itertools::Itertools;

use super::write::{opening_and_states, quoted};
use crate::formats::pushdown::StackNotation;
use crate::ir::Pda;
use crate::ir::parts::Acceptance;

/// The reader knows the picture by this, since a move could pass for a list of quoted symbols.
pub const GRAPH_NAME: &str = "efsc_pushdown";
/// More moves than this between two states go on several edges, side by side. A page has room for
/// no longer a column, and Graphviz refuses very long strings.
const MOST_MOVES_ON_AN_EDGE: usize = 40;

pub fn write(pda: &Pda) -> String {
    let (machine, notation) = (pda.machine(), StackNotation::new(pda));
    let mut states = machine.state_graph();
    if machine.acceptance == Acceptance::EmptyStack {
        states.finals.clear();
    }
    let mut out = opening_and_states(GRAPH_NAME, &states);
    let mut edges: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for step in &machine.moves {
        edges
            .entry((step.source.0, step.target.0))
            .or_default()
            .push(quoted(&notation.label(step)));
    }
    for ((source, target), labels) in edges {
        for labels in labels.chunks(MOST_MOVES_ON_AN_EDGE) {
            let lines = labels.iter().map(|quoted| &quoted[1..quoted.len() - 1]).format("\\n");
            let _ = writeln!(out, "  s{source} -> s{target} [label=\"{lines}\"];");
        }
    }
    let (bottom, acceptance) = (notation.stack([&machine.bottom]), machine.acceptance);
    let caption = quoted(&format!("the stack starts as {bottom}; accepts by {acceptance}"));
    out + &format!("  fontname=\"Helvetica\";\n  label={caption};\n}}\n")
}
