//! A grammar as W3C EBNF.

use crate::base::text::shortened;
use crate::formats::informal::spells_empty_word;
use crate::formats::listing::{self, Notation};
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier, is_letter_or_digit};
use crate::ir::{Cfg, Terminal};
use crate::{Error, Result};

/// In a file with this comment, each string is one token even if every name has a rule.
pub const TOKENS_COMMENT: &str = "/* efsc: each string is one token */";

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
    let (first, last) = (terminal.first.code(), terminal.last.code());
    let text = grammar.alphabet.to_text(terminal.first);
    if first != last {
        let plain = |end: u32| char::from_u32(end).filter(char::is_ascii_alphanumeric);
        return Ok(match (plain(first), plain(last)) {
            (Some(first), Some(last)) => format!("[{first}-{last}]"),
            _ => format!("[#x{first:X}-#x{last:X}]"),
        });
    }
    let is_character = terminal.first.as_char().is_some();
    let survives = if is_character {
        !text.contains(needs_escape)
    } else {
        // A mark that follows its letter is safe where the pair has no composed form.
        !text.starts_with(needs_escape)
            && !text.contains(|c: char| needs_escape(c) && !c.is_alphabetic())
            && unicode_normalization::is_nfc(&text)
    };
    match ['"', '\''].into_iter().find(|&quote| !text.contains(quote)) {
        Some(quote) if survives => Ok(format!("{quote}{text}{quote}")),
        _ if is_character => Ok(format!("#x{first:X}")),
        _ => Err(Error::refused(format!(
            "EBNF's strings have no escapes, so none holds the token `{}`; yacc and cfg can",
            shortened(&text)
        ))),
    }
}
