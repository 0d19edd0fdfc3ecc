//! A grammar as W3C EBNF.

use crate::Result;
use crate::formats::extended::writing::{TOKENS_COMMENT, symbol_text};
use crate::formats::informal::spells_empty_word;
use crate::formats::listing::{self, Notation};
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier, is_letter_or_digit};
use crate::ir::{Cfg, Terminal};

pub fn write(grammar: &Cfg) -> Result<String> {
    let spelling = Spelling {
        allows: &|name| {
            let is_word = |word: &str| {
                !word.is_empty() && word.chars().all(|c| is_letter_or_digit(c) || c == '_')
            };
            name.starts_with(char::is_alphabetic)
                && name.split('-').all(is_word)
                && !spells_empty_word(name)
        },
        repair: &|name| identifier(name, "_", "N", is_letter_or_digit),
        separator: "_",
        ignores_case: false,
    };
    let has_tokens = listing::first_token(grammar).is_some();
    let notation = Notation {
        definer: "::=",
        bar: '|',
        fits_string: &|c| !has_tokens && !needs_escape(c) && !matches!(c, '"' | '\\'),
        string: |text| format!("\"{text}\""),
        terminal: &|terminal| terminal_text(terminal, grammar),
    };
    let rules = notation.write(grammar, &spelling.respell(grammar.names.iter()))?;
    Ok(if has_tokens { format!("{TOKENS_COMMENT}\n{rules}") } else { rules })
}

fn terminal_text(terminal: Terminal, grammar: &Cfg) -> Result<String> {
    if let Some(symbol) = terminal.as_single() {
        return symbol_text(symbol, &grammar.alphabet, "EBNF");
    }
    let (first, last) = (terminal.first.code(), terminal.last.code());
    let plain = |end: u32| char::from_u32(end).filter(char::is_ascii_alphanumeric);
    Ok(match (plain(first), plain(last)) {
        (Some(first), Some(last)) => format!("[{first}-{last}]"),
        _ => format!("[#x{first:X}-#x{last:X}]"),
    })
}
