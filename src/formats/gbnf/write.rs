//! A grammar as GBNF.

use itertools::Itertools;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::lexer::LARGEST_COUNT;
use super::read::ROOT;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::extended::expression::Expression;
use crate::formats::extended::printing::{Notation, Phrase};
use crate::formats::extended::raise::{Helpers, Style, raise};
use crate::formats::listing;
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier};
use crate::ir::{Cfg, Terminal};
use crate::{Error, Result};

/// `grammar` has only useful rules, and no left recursion but `A -> A x`, which becomes `x*`.
pub fn write(grammar: &Cfg, helpers: Helpers, context: &Context) -> Result<String> {
    if let Some(token) = listing::first_token(grammar) {
        let option = context.name_of(Setting::Chars);
        return Err(Error::refused(format!(
            "GBNF has only characters, and `{}` is a token; ebnf, yacc and cfg can hold it\n\
             give each token a rule that spells it, or read strings as characters with {option}",
            shortened(&token)
        )));
    }
    if grammar.rules.is_empty() {
        return Ok(format!("{ROOT} ::= [^\\x00-\\U0010FFFF]\n"));
    }
    debug_assert!(grammar.left_recursive_groups(|_| true).is_empty());
    let starts_at_root = &grammar.names[grammar.start] == ROOT;
    let spelling = Spelling {
        allows: &|name| {
            name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
                && (name != ROOT || starts_at_root)
        },
        repair: &|name| match identifier(name, "-", "N", |c| c.is_ascii_alphanumeric()) {
            name if name == ROOT => format!("{ROOT}-rule"),
            name => name,
        },
        separator: "-",
        ignores_case: false,
    };
    let names = spelling.respell(grammar.names.iter());
    let mut out = String::new();
    if !starts_at_root {
        out.extend([ROOT, " ::= ", &names[grammar.start.index()], "\n"]);
    }
    let notation = Notation {
        names: &names,
        definer: "::=",
        bar: '|',
        breaks_after_bar: true,
        fits_string: &|_| true,
        string: |text| string(text.chars()),
        caseless: None,
        terminal: &|range| Ok(set(&[range])),
        set: &|ranges| Some(set(ranges)),
        repeat: Phrase::with_sign,
    };
    let allows = |body: &Expression| rules_made_for(body).is_some();
    let style = Style { has_counts: true, is_top_down: true, allows, ..Style::new(helpers) };
    Ok(out + &notation.write(&raise(grammar, style, context)?)?)
}

/// At most how many rules llama.cpp makes for an expression, or `None` if it might reject it. It
/// holds each count, times the rules that this repeats, to [`LARGEST_COUNT`].
fn rules_made_for(expression: &Expression) -> Option<u64> {
    let inner: u64 = expression.children().iter().map(rules_made_for).sum::<Option<_>>()?;
    match expression {
        Expression::Repeat(_, count) => {
            let times = count.max.unwrap_or(count.min).max(1);
            (times.checked_mul(inner + 1)? < LARGEST_COUNT).then(|| inner + 1 + times)
        }
        Expression::Choice(all) if all.iter().any(|it| it.as_range().is_none()) => Some(inner + 1),
        _ => Some(inner),
    }
}

fn string(characters: impl Iterator<Item = char>) -> String {
    format!("\"{}\"", characters.map(|it| escaped(it, "\"")).join(""))
}

fn set(members: &[Terminal]) -> String {
    let ranges = (members.iter())
        .filter_map(|it| Some(ClassUnicodeRange::new(it.first.as_char()?, it.last.as_char()?)));
    let class = ClassUnicode::new(ranges);
    if let [only] = class.ranges()
        && only.start() == only.end()
    {
        return string(std::iter::once(only.start()));
    }
    let member = |character| match character {
        // llama.cpp has no escape of their own for these.
        '-' | '^' => format!("\\x{:02X}", character as u32),
        _ => escaped(character, "[]"),
    };
    let mut ranges = class.iter().map(|range| match (range.start(), range.end()) {
        (first, last) if first == last => member(first),
        (first, last) if first as u32 + 1 == last as u32 => member(first) + &member(last),
        (first, last) => format!("{}-{}", member(first), member(last)),
    });
    format!("[{}]", ranges.join(""))
}

fn escaped(character: char, delimiters: &str) -> String {
    match character {
        '\n' | '\r' | '\t' | '\\' => character.escape_default().to_string(),
        _ if delimiters.contains(character) => format!("\\{character}"),
        _ if !needs_escape(character) => character.to_string(),
        ..='\u{FF}' => format!("\\x{:02X}", character as u32),
        '\u{100}'..='\u{FFFF}' => format!("\\u{:04X}", character as u32),
        _ => format!("\\U{:08X}", character as u32),
    }
}
