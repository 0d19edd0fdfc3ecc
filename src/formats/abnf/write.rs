//! A grammar as ABNF.

use crate::base::context::Context;
use crate::base::text::shortened;
use crate::formats::extended::printing::{Binding, Notation, Phrase};
use crate::formats::extended::raise::{Helpers, Style, raise};
use crate::formats::extended::tree::Count;
use crate::formats::listing;
use crate::formats::respell::{Spelling, identifier};
use crate::ir::Cfg;
use crate::{Error, Result};

pub fn write(grammar: &Cfg, helpers: Helpers, context: &Context) -> Result<String> {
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
        names: &spelling.respell(grammar.names.iter()),
        definer: "=",
        bar: '/',
        breaks_after_bar: false,
        fits_string: &|c| matches!(c, ' '..='~') && c != '"',
        string: |it| {
            format!("{}\"{it}\"", if it.contains(char::is_alphabetic) { "%s" } else { "" })
        },
        caseless: Some(|it| format!("\"{it}\"")),
        terminal: &|range| match range.as_single() {
            Some(symbol) => Ok(format!("%x{:02X}", symbol.code())),
            None => Ok(format!("%x{:02X}-{:02X}", range.first.code(), range.last.code())),
        },
        set: &|_| None,
        repeat,
    };
    notation.write(&raise(grammar, Style { has_counts: true, ..Style::new(helpers) }, context)?)
}

fn repeat(item: Phrase, count: Count) -> Phrase {
    let prefix = match count {
        Count::OPTIONAL => return Phrase::item(format!("[{}]", item.text)),
        Count { min, max: Some(max) } if min == max => min.to_string(),
        Count { min, max } => {
            let ends = [Some(min).filter(|&min| min > 0), max];
            ends.map(|end| end.map(|it| it.to_string()).unwrap_or_default()).join("*")
        }
    };
    Phrase { text: prefix + &item.binding_as(Binding::Item), binding: Binding::Repetition }
}
