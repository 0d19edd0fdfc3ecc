//! A grammar as W3C EBNF.

use itertools::Itertools;

use crate::base::text::shortened;
use crate::formats::informal::spells_empty_word;
use crate::formats::listing::{self, Piece};
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier, is_letter_or_digit};
use crate::ir::{Cfg, Item, Terminal};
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
    let names = spelling.respell(grammar.names.iter());
    let has_tokens = listing::first_token(grammar).is_some();
    let joins = |c: char| !has_tokens && !needs_escape(c) && !matches!(c, '"' | '\\');
    let alternative = |right: &[Item]| -> Result<String> {
        let texts = listing::pieces(right, joins).into_iter().map(|piece| match piece {
            Piece::Name(name) => Ok(names[name.index()].to_string()),
            Piece::Text(text) => Ok(format!("\"{text}\"")),
            Piece::Terminal(terminal) => terminal_text(terminal, grammar),
        });
        let texts: Vec<String> = texts.try_collect()?;
        Ok(if texts.is_empty() { "\"\"".to_owned() } else { texts.join(" ") })
    };
    let mut out = if has_tokens { format!("{TOKENS_COMMENT}\n") } else { String::new() };
    for entry in listing::entries(grammar) {
        let texts: Vec<_> =
            entry.alternatives.iter().map(|right| alternative(right)).try_collect()?;
        listing::push_rule(&mut out, &format!("{} ::=", names[entry.name.index()]), '|', &texts);
    }
    Ok(out)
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
