//! Writing AT&T text: four columns between tabs, with state 0 first, as foma needs it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::label;
use super::piece::Piece;
use crate::Result;
use crate::base::context::Context;
use crate::base::text::{shortened, visible};
use crate::ir::{Nfa, StateId, Symbol, Terminal, merge_terminals};

/// Makes a chunk some kilobytes: few calls to write, and little memory.
const STATES_PER_CHUNK: usize = 256;

/// The text in parts, so that a large automaton's is never in memory as a whole.
pub fn chunks<'a>(
    nfa: &'a Nfa,
    context: &Context,
) -> Result<Box<dyn Iterator<Item = String> + 'a>> {
    let terminals = nfa.moves.values().iter().filter_map(|step| step.label.terminal());
    let line_count: usize = terminals.map(|terminal| terminal.symbol_count()).sum();
    // A line of two large numbers and a symbol twice takes about 24 bytes.
    context.pass("writing a line for each symbol").memory(line_count.saturating_mul(24))?;
    warn_of_escapes(nfa, context);
    // The first line names the start, so where it has no move no other state may have a line.
    let count = if nfa.moves_from(nfa.start).is_empty() { 1 } else { nfa.state_count() };
    let parts = (0..count).step_by(STATES_PER_CHUNK);
    let parts = parts.map(move |first| first..count.min(first + STATES_PER_CHUNK));
    let mut line_ends = FxHashMap::default();
    let moves = parts.clone().map(move |numbers| moves(nfa, numbers, &mut line_ends));
    Ok(Box::new(moves.chain(parts.map(|numbers| final_states(nfa, numbers)))))
}

/// This is efsc's own format for automata, so it holds every symbol, even those that foma's cannot.
fn warn_of_escapes(nfa: &Nfa, context: &Context) {
    let spell = |symbol| nfa.alphabet.to_text(symbol);
    let is_escaped = |symbol: &Symbol| !label::is_verbatim(&spell(*symbol));
    // The alphabet is nearly always smaller than the moves, and clears most automata.
    if !nfa.alphabet.terminals().into_iter().flat_map(Terminal::symbols).any(|it| is_escaped(&it)) {
        return;
    }
    let mut used = nfa.moves.values().iter().filter_map(|step| step.label.terminal()).collect();
    merge_terminals(&mut used);
    if let Some(text) = used.into_iter().flat_map(Terminal::symbols).find(is_escaped).map(spell) {
        let (shown, written) = (shortened(&visible(&text)), shortened(&label::encode(&text)));
        context.warning(&format!(
            "the symbol `{shown}` is written `{written}`, which foma takes for another symbol"
        ));
    }
}

/// The start and state 0 change places.
fn renumber(nfa: &Nfa, state: StateId) -> StateId {
    match state {
        StateId(0) => nfa.start,
        _ if state == nfa.start => StateId(0),
        _ => state,
    }
}

fn moves(nfa: &Nfa, numbers: Range<usize>, line_ends: &mut FxHashMap<Symbol, Piece>) -> String {
    let mut out = Vec::with_capacity(64 * numbers.len());
    let line_end = |label: &str| Piece::of_text(&format!("{label}\t{label}\n"));
    let empty_move = line_end(label::EMPTY);
    for number in numbers.map(StateId::new) {
        let source = Piece::of_number(number.0, b'\t');
        for step in nfa.moves_from(renumber(nfa, number)) {
            let target = Piece::of_number(renumber(nfa, step.target).0, b'\t');
            let mut line = |end: &Piece| {
                source.append_to(&mut out);
                target.append_to(&mut out);
                end.append_to(&mut out);
            };
            let Some(terminal) = step.label.terminal() else {
                line(&empty_move);
                continue;
            };
            for symbol in terminal.symbols() {
                let spell = || line_end(&label::encode(&nfa.alphabet.to_text(symbol)));
                line(line_ends.entry(symbol).or_insert_with(spell));
            }
        }
    }
    text(out)
}

fn final_states(nfa: &Nfa, numbers: Range<usize>) -> String {
    let mut out = Vec::new();
    for number in numbers.map(StateId::new).filter(|&it| nfa.is_final(renumber(nfa, it))) {
        Piece::of_number(number.0, b'\n').append_to(&mut out);
    }
    text(out)
}

fn text(pieces: Vec<u8>) -> String {
    String::from_utf8(pieces).expect("each piece is text")
}
