//! A grammar as BNF with quoted terminals.

use std::borrow::Cow;

use crate::Result;
use crate::base::context::Context;
use crate::formats::extended::printing::{Notation, Phrase};
use crate::formats::extended::raise::{Helpers, Style, raise};
use crate::formats::extended::writing::{TOKENS_COMMENT, symbol_text};
use crate::formats::listing;
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier, is_letter_or_digit};
use crate::ir::{Cfg, Terminal};

pub fn write(grammar: &Cfg, context: &Context) -> Result<String> {
    let spelling = Spelling {
        allows: &|name| {
            let fits = |c: char| is_letter_or_digit(c) || "_-'".contains(c);
            name.starts_with(is_letter_or_digit)
                && name.split(' ').all(|word| !word.is_empty() && word.chars().all(fits))
        },
        repair: &|name| identifier(name, "_", "N", is_letter_or_digit),
        separator: "_",
        ignores_case: false,
    };
    let names = spelling.respell(grammar.names.iter());
    let names: Vec<Cow<str>> = names.iter().map(|name| format!("<{name}>").into()).collect();
    let has_tokens = listing::first_token(grammar).is_some();
    let symbol = |symbol| symbol_text(symbol, &grammar.alphabet, "BNF");
    let notation = Notation {
        names: &names,
        definer: "::=",
        bar: '|',
        breaks_after_bar: false,
        // A string that holds `<name>` or ` | ` would look like two quotes that are terminals.
        fits_string: &|c| !has_tokens && !needs_escape(c) && !"\"\\<⟨〈|".contains(c),
        string: |text| format!("\"{text}\""),
        caseless: None,
        terminal: &|range: Terminal| match range.as_single() {
            Some(only) => symbol(only),
            None => Ok(format!("{} .. {}", symbol(range.first)?, symbol(range.last)?)),
        },
        set: &|_| None,
        repeat: Phrase::with_sign,
    };
    let rules = notation.write(&raise(grammar, Style::new(Helpers::Named), context)?)?;
    Ok(if has_tokens {
        format!("{TOKENS_COMMENT}\n{rules}")
    } else if !rules.contains('"') {
        // `#xN` is a character only in a file that has a string.
        rules.replacen("#x", "\"\" #x", 1)
    } else {
        rules
    })
}
