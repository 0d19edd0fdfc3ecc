//! A grammar as ABNF.

use itertools::Itertools;

use crate::base::text::shortened;
use crate::formats::listing::{self, Piece};
use crate::formats::respell::{Spelling, identifier};
use crate::ir::{Cfg, Item};
use crate::{Error, Result};

pub fn write(grammar: &Cfg) -> Result<String> {
    if let Some(token) = listing::first_token(grammar) {
        return Err(Error::refused(format!(
            "ABNF has only characters, and `{}` is a token; ebnf, yacc and cfg can hold it",
            shortened(&token)
        )));
    }
    let spelling = Spelling {
        allows: &|name| {
            name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
        },
        repair: &|name| identifier(name, "-", "N", |c| c.is_ascii_alphanumeric()),
        separator: "-",
        ignores_case: true,
    };
    let names = spelling.respell(grammar.names.iter());
    let alternative = |right: &[Item]| {
        let pieces = listing::pieces(right, |c| matches!(c, ' '..='~') && c != '"');
        let mut texts = pieces.into_iter().map(|piece| match piece {
            Piece::Name(name) => names[name.index()].to_string(),
            Piece::Text(text) if text.contains(char::is_alphabetic) => format!("%s\"{text}\""),
            Piece::Text(text) => format!("\"{text}\""),
            Piece::Terminal(range) => match range.as_single() {
                Some(symbol) => format!("%x{:02X}", symbol.code()),
                None => format!("%x{:02X}-{:02X}", range.first.code(), range.last.code()),
            },
        });
        if right.is_empty() { "\"\"".to_owned() } else { texts.join(" ") }
    };
    let mut out = String::new();
    for entry in listing::entries(grammar) {
        let alternatives = entry.alternatives.iter().map(|right| alternative(right)).collect_vec();
        listing::push_rule(
            &mut out,
            &format!("{} =", names[entry.name.index()]),
            '/',
            &alternatives,
        );
    }
    Ok(out)
}
