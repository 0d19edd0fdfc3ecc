//! A DFA as the DOT that AALpy and LearnLib load, where a label is exactly one symbol.

use std::fmt::Write;

use super::write::{edge_label, quoted};
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::formats::quoting::needs_escape;
use crate::ir::{Edge, Nfa, Terminal};
use crate::{Error, Result};

pub fn write(dfa: &Nfa, context: &Context) -> Result<String> {
    if !dfa.is_deterministic() {
        let option = context.name_of(Setting::Form("dfa"));
        return Err(Error::refused(format!(
            "AALpy loads DFAs, and this automaton is not deterministic; use {option}"
        )));
    }
    let mut meter = context.pass("spelling out ranges");
    let mut out = String::from("digraph automaton {\n");
    for state in dfa.states() {
        let shape = if dfa.is_final(state) { "doublecircle" } else { "circle" };
        let _ = writeln!(out, "s{0} [label=\"s{0}\", shape={shape}];", state.0);
    }
    let mut spelled_out = 0;
    for source in dfa.states() {
        for Edge { target, terminals, .. } in dfa.edges_from(source) {
            spelled_out += terminals.iter().map(|range| range.symbol_count() - 1).sum::<usize>();
            meter.clauses(spelled_out)?;
            for symbol in terminals.into_iter().flat_map(Terminal::symbols) {
                let text = dfa.alphabet.to_text(symbol);
                let label = if text.len() == 1
                    && !text.contains(needs_escape)
                    && !" \"\\".contains(&text)
                {
                    text
                } else {
                    let terminals = vec![Terminal::single(symbol)];
                    edge_label(&Edge { target, terminals, has_empty_move: false }, &dfa.alphabet)
                };
                let _ = writeln!(out, "s{} -> s{} [label={}];", source.0, target.0, quoted(&label));
            }
        }
    }
    let _ = writeln!(out, "__start0 [label=\"\", shape=none];\n__start0 -> s{};", dfa.start.0);
    Ok(out + "}\n")
}
