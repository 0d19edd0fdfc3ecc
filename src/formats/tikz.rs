//! An automaton as a picture for TikZ's `automata` library.

use std::fmt::Write;

use super::dot::edge_label;
use super::latex::plain;
use super::layout::Layout;
use crate::ir::{Nfa, StateId};

/// The circle around a longer name would reach the state in the next row.
const LONGEST_NAME_IN_A_CIRCLE: usize = 12;

pub fn write(nfa: &Nfa) -> String {
    let layout = Layout::of(nfa);
    let mut out = String::from("% Needs \\usepackage{tikz} and \\usetikzlibrary{automata}.\n");
    let longest =
        nfa.states().map(|state| nfa.state_name(state).chars().count()).max().unwrap_or(0);
    let width = column_width(nfa, longest);
    let shape =
        if longest > LONGEST_NAME_IN_A_CIRCLE { ", rectangle, rounded corners=3mm" } else { "" };
    let _ = writeln!(
        out,
        "\\begin{{tikzpicture}}[->, >=stealth, auto, initial text=, x={width}mm, y=-16mm]"
    );
    for state in nfa.states() {
        let initial = if state == nfa.start { ", initial" } else { "" };
        let accepting = if nfa.is_final(state) { ", accepting" } else { "" };
        let ((x, y), name) = (layout.position(state), plain(&nfa.state_name(state)));
        let _ = writeln!(
            out,
            "  \\node[state{shape}{initial}{accepting}] (s{}) at ({x}, {y}) {{{name}}};",
            state.0
        );
    }
    for source in nfa.states() {
        for edge in nfa.edges_from(source) {
            let symbols = plain(&edge_label(&edge, &nfa.alphabet));
            let label = match (edge.has_empty_move, symbols.is_empty()) {
                (false, _) => symbols,
                (true, true) => "$\\varepsilon$".to_owned(),
                (true, false) => format!("$\\varepsilon$, {symbols}"),
            };
            let mut options = Vec::from_iter(route(source, edge.target, nfa, &layout));
            options.extend(edge.terminals.is_empty().then_some("dashed"));
            let options = if options.is_empty() {
                String::new()
            } else {
                format!("[{}]", options.join(", "))
            };
            let (source, target) = (source.0, edge.target.0);
            let _ =
                writeln!(out, "  \\path (s{source}) edge{options} node {{{label}}} (s{target});");
        }
    }
    out + "\\end{tikzpicture}\n"
}

/// In millimetres: room for the longest name and the longest label, at two for each character,
/// but no less than an arrow needs. Labels may take no more than leaves three columns on a page.
fn column_width(nfa: &Nfa, longest_name: usize) -> usize {
    let edges = nfa.states().flat_map(|state| nfa.edges_from(state));
    let labels = edges.map(|edge| edge_label(&edge, &nfa.alphabet).chars().count());
    (2 * (longest_name.max(4) + labels.max().unwrap_or(0)) + 4).clamp(26, 60.max(2 * longest_name))
}

/// An edge is straight only if it leads to the next column and no edge comes back along it.
fn route(source: StateId, target: StateId, nfa: &Nfa, layout: &Layout) -> Option<&'static str> {
    let (from, to) = (layout.position(source), layout.position(target));
    let are_neighbours =
        from.0.abs_diff(to.0) == 1 || (from.0 == to.0 && from.1.abs_diff(to.1) == 2);
    if source == target {
        Some(if layout.is_in_lower_half(source) { "loop below" } else { "loop above" })
    } else if !are_neighbours {
        Some("bend left=35")
    } else {
        nfa.moves_from(target).iter().any(|back| back.target == source).then_some("bend left=15")
    }
}
