//! A grammar as ABNF.

use crate::base::text::shortened;
use crate::formats::listing::{self, Notation};
use crate::formats::respell::{Spelling, identifier};
use crate::ir::Cfg;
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
    let notation = Notation {
        definer: "=",
        bar: '/',
        fits_string: &|c| matches!(c, ' '..='~') && c != '"',
        string: |it| {
            format!("{}\"{it}\"", if it.contains(char::is_alphabetic) { "%s" } else { "" })
        },
        terminal: &|range| match range.as_single() {
            Some(symbol) => Ok(format!("%x{:02X}", symbol.code())),
            None => Ok(format!("%x{:02X}-{:02X}", range.first.code(), range.last.code())),
        },
    };
    notation.write(grammar, &spelling.respell(grammar.names.iter()))
}
