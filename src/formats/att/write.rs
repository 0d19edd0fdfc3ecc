//! Writing AT&T text: four columns between tabs, with state 0 first, as foma needs it.

use rustc_hash::FxHashMap;

use super::label;
use crate::Result;
use crate::context::Context;
use crate::ir::{Nfa, StateId, Symbol};

pub fn write(nfa: &Nfa, context: &Context) -> Result<String> {
    // The first line names the start. Where the start has no line, the file is the empty language.
    if nfa.moves_from(nfa.start).is_empty() {
        return Ok(if nfa.is_final(nfa.start) { "0\n" } else { "" }.to_owned());
    }
    let mut meter = context.pass("writing a line for each symbol");
    let terminals = nfa.moves.values().iter().filter_map(|step| step.label.terminal());
    let line_count: usize = terminals.map(|terminal| terminal.symbol_count()).sum();
    meter.memory(line_count.saturating_mul(24))?;
    // The start and state 0 change places.
    let renumber = |state: StateId| match state {
        StateId(0) => nfa.start,
        _ if state == nfa.start => StateId(0),
        _ => state,
    };
    let mut out = String::with_capacity(line_count * 20);
    let line_end = |label: &str| format!("\t{label}\t{label}\n");
    let mut line_ends: FxHashMap<Symbol, String> = FxHashMap::default();
    let empty_move = line_end(label::EMPTY);
    let (mut source_digits, mut target_digits) = (itoa::Buffer::new(), itoa::Buffer::new());
    for number in nfa.states() {
        let source = source_digits.format(number.0);
        for step in nfa.moves_from(renumber(number)) {
            let target = target_digits.format(renumber(step.target).0);
            let mut line = |end: &str| {
                out.push_str(source);
                out.push('\t');
                out.push_str(target);
                out.push_str(end);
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
    for number in nfa.states().filter(|&number| nfa.is_final(renumber(number))) {
        out.extend([source_digits.format(number.0), "\n"]);
    }
    Ok(out)
}
