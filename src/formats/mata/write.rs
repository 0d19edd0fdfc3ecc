//! An automaton as an explicit NFA of Mata.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::symbols::looks_empty;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::{shortened, visible};
use crate::formats::lookalikes::is_typographic;
use crate::formats::quoting::survives_unescaped;
use crate::ir::{Nfa, Terminal};
use crate::{Error, Result};

/// Mata's parser passes over `%Epsilon`, so the caller removes the empty moves.
pub fn write(nfa: &Nfa, context: &Context) -> Result<String> {
    debug_assert!(!nfa.has_empty_moves());
    let terminals = nfa.moves.values().iter().filter_map(|step| step.label.terminal());
    let spelled_out = terminals.map(|range| range.symbol_count() - 1).sum();
    context.pass("spelling out ranges").clauses(spelled_out)?;
    let mut out = format!("@NFA-explicit\n%Alphabet-auto\n%Initial q{}\n%Final", nfa.start.0);
    nfa.finals.ones().for_each(|state| _ = write!(out, " q{state}"));
    out.push('\n');
    let mut spellings = FxHashMap::default();
    for source in nfa.states() {
        for edge in nfa.edges_from(source) {
            for symbol in edge.terminals.into_iter().flat_map(Terminal::symbols) {
                let text = || nfa.alphabet.to_text(symbol);
                let Some(word) = spellings.entry(symbol).or_insert_with(|| spelling(&text()))
                else {
                    let shown = shortened(&visible(&text()));
                    let option = context.name_of(Setting::WriteAs("json"));
                    return Err(Error::refused(format!(
                        "Mata's parser has no spelling for the symbol `{shown}`; {option} holds any"
                    )));
                };
                let _ = writeln!(out, "q{} {word} q{}", source.0, edge.target.0);
            }
        }
    }
    Ok(out)
}

/// The word that both Mata and efsc read as `symbol`. Quotes are the last resort, since Mata's Python
/// binding keeps them as a part of the symbol.
fn spelling(symbol: &str) -> Option<String> {
    // Mata takes `&` for the operator even in quotes.
    if symbol == "&" || !symbol.split('\t').all(survives_unescaped) {
        return None;
    }
    let is_special =
        |it: char| it.is_whitespace() || is_typographic(it) || "\"()#%@&|!".contains(it);
    if !(symbol.contains(is_special)
        || looks_empty(symbol)
        || matches!(symbol, "\\true" | "\\false"))
    {
        return Some(symbol.to_owned());
    }
    // In quotes Mata unescapes `\"` alone, and efsc also `\\` and `\u{…}`.
    let has_escape = ["\\\\", "\\\"", "\\u{"].iter().any(|escape| symbol.contains(escape));
    (!has_escape && !symbol.ends_with('\\')).then(|| format!("\"{}\"", symbol.replace('"', "\\\"")))
}
