//! An automaton as DOT, in the style of a textbook's figures.

use std::fmt::Write;

use super::label::{is_empty_move, is_like_empty_move};
use super::shown::LONGEST_ENTITY;
use crate::base::text::{only_char, visible};
use crate::formats::lookalikes::is_typographic;
use crate::formats::quoting::{needs_escape, push_quoted};
use crate::formats::respell::is_letter_or_digit;
use crate::formats::word::SHORTEST_RANGE;
use crate::ir::{Alphabet, Edge, Nfa, Symbol, Terminal};

/// All that comes before the moves.
pub(super) fn opening_and_states(name: &str, nfa: &Nfa) -> String {
    let mut out = format!("digraph {name} {{\n  rankdir=LR;\n");
    out.push_str(
        "  node [fontname=\"Helvetica\"];\n  edge [fontname=\"Helvetica\", arrowsize=0.8];\n",
    );
    out.push_str("  __start0 [label=\"\", shape=none, width=0, height=0];\n");
    // A circle around a name of more than six characters would dwarf the rest of the picture.
    let has_long_names = nfa.names.iter().any(|name| name.chars().count() > 6);
    for state in nfa.states() {
        let label = quoted(&nfa.state_name(state));
        let shape = match (nfa.is_final(state), has_long_names) {
            (true, false) => "shape=doublecircle",
            (true, true) => "shape=ellipse, peripheries=2",
            (false, false) => "shape=circle",
            (false, true) => "shape=ellipse",
        };
        let _ = writeln!(out, "  s{} [label={label}, {shape}];", state.0);
    }
    let _ = writeln!(out, "  __start0 -> s{};", nfa.start.0);
    out
}

pub fn write(nfa: &Nfa) -> String {
    write_labelled(nfa, |terminals| {
        format!("label={}", quoted(&symbols_label(terminals, &nfa.alphabet)))
    })
}

/// `attributes` gives those of an edge that reads some terminals.
pub fn write_labelled(nfa: &Nfa, attributes: impl Fn(&[Terminal]) -> String) -> String {
    let mut out = opening_and_states("automaton", nfa);
    for state in nfa.states() {
        for edge in nfa.edges_from(state) {
            let (source, target) = (state.0, edge.target.0);
            if !edge.terminals.is_empty() {
                let attributes = attributes(&edge.terminals);
                let _ = writeln!(out, "  s{source} -> s{target} [{attributes}];");
            }
            if edge.has_empty_move {
                let _ = writeln!(out, "  s{source} -> s{target} [label=\"ε\", style=dashed];");
            }
        }
    }
    out + "}\n"
}

/// The symbols of an edge, as in `a, 0-9, ','`.
pub fn edge_label(edge: &Edge, alphabet: &Alphabet) -> String {
    symbols_label(&edge.terminals, alphabet)
}

pub fn symbols_label(terminals: &[Terminal], alphabet: &Alphabet) -> String {
    let mut label = String::new();
    let mut push = |separator: &str, symbol: Symbol| {
        label.push_str(if label.is_empty() { "" } else { separator });
        let mut buffer = [0; 4];
        let text = alphabet.text(symbol, &mut buffer);
        if is_plain(text) { label.push_str(text) } else { push_quoted(&mut label, text, '\'') }
    };
    for terminal in terminals {
        if terminal.symbol_count() < SHORTEST_RANGE {
            terminal.symbols().for_each(|symbol| push(", ", symbol));
        } else {
            push(", ", terminal.first);
            push("-", terminal.last);
        }
    }
    label
}

/// Whether a symbol cannot be taken for a separator, a range, an output or the empty move.
pub fn is_plain(symbol: &str) -> bool {
    let is_clear = match only_char(symbol) {
        Some(only) => {
            !(needs_escape(only) || is_typographic(only) || " ,'\"\\-/|Σ…".contains(only))
        }
        None => symbol.chars().all(|character| is_letter_or_digit(character) || character == '_'),
    };
    is_clear && !is_empty_move(symbol) && !is_like_empty_move(symbol)
}

/// `text` as a string of DOT that Graphviz shows as it is.
pub fn quoted(text: &str) -> String {
    let text = visible(text);
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for (offset, character) in text.char_indices() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            // Graphviz expands entities such as `&lt;` in every label.
            '&' if text[offset..].bytes().take(LONGEST_ENTITY).any(|byte| byte == b';') => {
                out.push_str("&amp;")
            }
            _ => out.push(character),
        }
    }
    out.push('"');
    out
}
