//! A DFA as the DOT that AALpy and LearnLib load, where a label is exactly one symbol.

use std::fmt::Write;

use super::style::{NAME_FOR_AALPY, OWN_NAME};
use super::write::is_plain;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::{shortened, visible};
use crate::formats::quoting::survives_unescaped;
use crate::ir::{Edge, Nfa, Terminal};
use crate::{Error, Result};

pub fn write(dfa: &Nfa, context: &Context) -> Result<String> {
    if !dfa.is_deterministic() {
        let option = context.name_of(Setting::Form("dfa"));
        return Err(Error::refused(format!(
            "AALpy loads DFAs, and this automaton is not deterministic; use {option}"
        )));
    }
    let terminals = dfa.moves.values().iter().filter_map(|step| step.label.terminal());
    let spelled_out = terminals.map(|range| range.symbol_count() - 1).sum();
    context.pass("spelling out ranges").clauses(spelled_out)?;
    let mut out = String::new();
    for state in dfa.states() {
        let shape = if dfa.is_final(state) { "doublecircle" } else { "circle" };
        let _ = writeln!(out, "s{0} [label=\"s{0}\", shape={shape}];", state.0);
    }
    let mut name = OWN_NAME;
    for source in dfa.states() {
        for Edge { target, terminals, .. } in dfa.edges_from(source) {
            for symbol in terminals.into_iter().flat_map(Terminal::symbols) {
                let text = dfa.alphabet.to_text(symbol);
                if let Some(reason) = obstacle(&text) {
                    let shown = shortened(&visible(&text));
                    let message = format!("AALpy cannot load the symbol `{shown}`: {reason}");
                    return Err(Error::refused(message));
                }
                // The graph's name tells efsc not to read such a label as a list or a range.
                if !is_plain(&text) && (text.len() > 1 || text.trim().is_empty()) {
                    name = NAME_FOR_AALPY;
                }
                let _ = writeln!(out, "s{} -> s{} [label=\"{text}\"];", source.0, target.0);
            }
        }
    }
    let _ = writeln!(out, "__start0 [label=\"\", shape=none];\n__start0 -> s{};", dfa.start.0);
    Ok(format!("digraph {name} {{\n{out}}}\n"))
}

/// Why AALpy would not get `symbol` back from between two double quotes.
fn obstacle(symbol: &str) -> Option<&'static str> {
    let final_backslashes = symbol.len() - symbol.trim_end_matches('\\').len();
    let is_own_number = symbol.is_ascii() && (symbol == "0" || !symbol.starts_with('0'));
    let is_written_raw = symbol.split('\t').all(survives_unescaped);
    if symbol.contains('"') || final_backslashes % 2 == 1 || !is_written_raw {
        Some("it needs an escape, and AALpy reads none")
    } else if symbol.chars().all(char::is_numeric) && !is_own_number {
        Some("it turns digits into an integer, so that `007` is `7`")
    } else if symbol.starts_with('{') && symbol.ends_with('}') {
        Some("it drops the braces around a label")
    } else {
        symbol.contains("__start0 ->").then_some("it takes the line for the mark of the start")
    }
}
