//! An automaton as an explicit NFA of Mata.

use std::fmt::Write;

use crate::Result;
use crate::base::context::Context;
use crate::base::text::push_code_point;
use crate::formats::quoting::needs_escape;
use crate::formats::respell::is_letter_or_digit;
use crate::ir::Nfa;

pub fn write(nfa: &Nfa, context: &Context) -> Result<String> {
    let mut meter = context.pass("spelling out ranges");
    let mut out = format!("@NFA-explicit\n%Alphabet-auto\n%Initial q{}\n%Final", nfa.start.0);
    nfa.finals.ones().for_each(|state| _ = write!(out, " q{state}"));
    out.push('\n');
    let empty_move = free_symbol(nfa);
    if nfa.has_empty_moves() {
        out.extend(["%Epsilon ", &empty_move, "\n"]);
    }
    let mut spelled_out = 0;
    for source in nfa.states() {
        for edge in nfa.edges_from(source) {
            let (source, target) = (source.0, edge.target.0);
            if edge.has_empty_move {
                let _ = writeln!(out, "q{source} {empty_move} q{target}");
            }
            for terminal in edge.terminals {
                spelled_out += terminal.symbol_count() - 1;
                meter.clauses(spelled_out)?;
                for symbol in terminal.symbols() {
                    let _ = write!(out, "q{source} ");
                    push_symbol(&mut out, nfa.alphabet.text(symbol, &mut [0; 4]));
                    let _ = writeln!(out, " q{target}");
                }
            }
        }
    }
    Ok(out)
}

fn free_symbol(nfa: &Nfa) -> String {
    let mut text = "eps".to_owned();
    while nfa.alphabet.contains(nfa.alphabet.symbol(&text)) {
        text.push('_');
    }
    text
}

fn push_symbol(out: &mut String, text: &str) {
    let is_plain = text.chars().all(|character| is_letter_or_digit(character) || character == '_');
    if is_plain && !matches!(text, "ε" | "λ" | "eps" | "epsilon") {
        return out.push_str(text);
    }
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            _ if needs_escape(character) => push_code_point(out, character),
            _ => out.push(character),
        }
    }
    out.push('"');
}
