//! A grammar as GBNF.

use std::borrow::Cow;

use itertools::Itertools;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::read::ROOT;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::listing::{self, Entry, LINE_WIDTH};
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier};
use crate::ir::{Cfg, Item, Terminal};
use crate::{Error, Result};

/// `grammar` has only useful rules, and no left recursion but `A -> A x`, which becomes `x*`.
pub fn write(grammar: &Cfg, context: &Context) -> Result<String> {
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
    for entry in listing::entries(grammar) {
        out.extend([&names[entry.name.index()], " ::= ", &right_side(&entry, &names), "\n"]);
    }
    Ok(out)
}

fn right_side(entry: &Entry, names: &[Cow<str>]) -> String {
    let own = [Item::Nonterminal(entry.name)];
    let rights = || entry.alternatives.iter().map(|right| &**right);
    let first = Choice::of(rights().filter(|right| !right.starts_with(&own)), names);
    let further = Choice::of(rights().filter_map(|right| right.strip_prefix(&own)), names);
    match (&first.texts[..], first.has_empty_word) {
        _ if further.texts.is_empty() => first.alone(),
        ([], _) => format!("{}*", further.as_item()),
        (texts, false) if texts == further.texts => format!("{}+", further.as_item()),
        ([only], false) => format!("{only} {}*", further.as_item()),
        _ => format!("{} {}*", first.as_item(), further.as_item()),
    }
}

struct Choice {
    /// The alternatives but the empty one.
    texts: Vec<String>,
    has_empty_word: bool,
    /// There is one text, and a `*` after it would repeat all of it.
    is_one_item: bool,
}

impl Choice {
    /// Single characters and ranges become one set, since llama.cpp keeps a stack for each
    /// alternative.
    fn of<'a>(rights: impl Iterator<Item = &'a [Item]>, names: &[Cow<str>]) -> Self {
        let (mut members, mut others, mut has_empty_word) = (Vec::new(), Vec::new(), false);
        for right in rights {
            match right {
                [] => has_empty_word = true,
                [Item::Terminal(terminal)] => members.push(*terminal),
                _ => others.push(items(right, names)),
            }
        }
        let set = (!members.is_empty()).then(|| vec![set(&members)]);
        let alternatives = set.into_iter().chain(others).collect_vec();
        Self {
            is_one_item: matches!(&alternatives[..], [only] if only.len() == 1),
            texts: alternatives.iter().map(|items| items.join(" ")).collect(),
            has_empty_word,
        }
    }

    fn alone(&self) -> String {
        match self.texts.len() {
            0 => "\"\"".to_owned(),
            _ if self.has_empty_word => self.as_item(),
            _ => self.joined(),
        }
    }

    fn as_item(&self) -> String {
        let sign = if self.has_empty_word { "?" } else { "" };
        let text = self.joined();
        if self.is_one_item { text + sign } else { format!("({text}){sign}") }
    }

    /// A line may break only after a bar.
    fn joined(&self) -> String {
        let width: usize = self.texts.iter().map(|text| text.len() + " | ".len()).sum();
        self.texts.join(if width <= LINE_WIDTH { " | " } else { " |\n    " })
    }
}

fn items(right: &[Item], names: &[Cow<str>]) -> Vec<String> {
    let character = |item: &Item| item.terminal()?.as_single()?.as_char();
    let runs = right.chunk_by(|one, next| character(one).and(character(next)).is_some());
    let texts = runs.map(|run| match run[0] {
        Item::Nonterminal(name) => names[name.index()].to_string(),
        Item::Terminal(range) if range.as_single().is_none() => set(&[range]),
        Item::Terminal(_) => string(run.iter().filter_map(character)),
    });
    texts.collect()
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
