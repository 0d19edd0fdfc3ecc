//! A grammar as W3C EBNF.

use rustc_hash::FxHashSet;

use crate::Result;
use crate::base::context::Context;
use crate::formats::extended::class::plain_ranges;
use crate::formats::extended::printing::{Notation, Phrase};
use crate::formats::extended::raise::{Helpers, Style, raise};
use crate::formats::extended::writing::{TOKENS_COMMENT, symbol_text};
use crate::formats::informal::spells_empty_word;
use crate::formats::listing;
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier, is_letter_or_digit};
use crate::ir::{Cfg, Symbol, Terminal};

pub fn write(grammar: &Cfg, helpers: Helpers, context: &Context) -> Result<String> {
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
    let names = spelling.respell(grammar.names.iter());
    let short_names: FxHashSet<&str> =
        names.iter().map(|it| &**it).filter(|it| it.len() == 2).collect();
    let notation = Notation {
        names: &names,
        definer: "::=",
        bar: '|',
        breaks_after_bar: false,
        fits_string: &|c| !has_tokens && !needs_escape(c) && !matches!(c, '"' | '\\'),
        string: |text| format!("\"{text}\""),
        caseless: None,
        terminal: &|terminal| terminal_text(terminal, grammar),
        set: &|ranges| {
            let set = negated_set(ranges).or_else(|| plain_set(ranges));
            // With a rule `Ee`, the set `[Ee]` would be read as an option.
            let set = set.filter(|it| !short_names.contains(&**it));
            set.filter(|_| helpers == Helpers::InPlace).map(|inside| format!("[{inside}]"))
        },
        repeat: Phrase::with_sign,
    };
    let rules = notation.write(&raise(grammar, Style::new(helpers), context)?)?;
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

/// `A-Za-z_` or `Ee`. Other sets might be taken for options, and are written as choices.
fn plain_set(ranges: &[Terminal]) -> Option<String> {
    let (mut inside, mut last) = (String::new(), "");
    for range in ranges {
        match range.first.as_char().zip(range.last.as_char())? {
            ('_', '_') => last = "_",
            (first, last) if first == last => inside.push(first),
            (first, last) => inside.extend([first, '-', last]),
        }
    }
    inside.push_str(last);
    let is_letter =
        matches!(inside.as_bytes(), [upper, lower] if upper.eq_ignore_ascii_case(lower));
    let is_ranges =
        ranges.iter().all(|it| it.as_single().is_none() || *it == Terminal::from_char('_'))
            && plain_ranges(&format!("[{inside}]")) == Some(&inside);
    (is_letter || is_ranges).then_some(inside)
}

/// `^<&`, if the ranges run from the first character to the last.
fn negated_set(ranges: &[Terminal]) -> Option<String> {
    let ends = (ranges.first()?.first.as_char()?, ranges.last()?.last.as_char()?);
    let member = |symbol: Symbol| match symbol.as_char() {
        // A letter or a digit could be taken for part of the `#xN` before it.
        Some(sign) if "!\"$%&'()*+/:;<=>?@_{}~".contains(sign) => sign.to_string(),
        _ => format!("#x{:X}", symbol.code()),
    };
    let gaps = ranges.array_windows().map(|[before, after]| {
        match (before.last.successor(), after.first.predecessor()) {
            (first, last) if first == last => member(first),
            (first, last) => format!("#x{:X}-#x{:X}", first.code(), last.code()),
        }
    });
    (ends == ('\0', char::MAX)).then(|| std::iter::once("^".to_owned()).chain(gaps).collect())
}
