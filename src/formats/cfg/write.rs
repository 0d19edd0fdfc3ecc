//! A grammar in NLTK style, with every terminal quoted and one alternative a line.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::syntax::is_nltk_name;
use crate::base::text::{only_char, push_code_point, push_escape, visible};
use crate::formats::informal::spells_empty_word;
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier, is_letter_or_digit};
use crate::ir::{Alphabet, Cfg, Item, NameId, Names, Rule, Terminal};

type PushTerminal = fn(&mut String, Terminal, &Alphabet);

pub fn write(grammar: &Cfg) -> String {
    write_with(grammar, is_plain_name, is_letter_or_digit, push_terminal)
}

/// A name that is not allowed is made anew, of the characters that are kept.
pub fn write_with(
    grammar: &Cfg,
    allows: fn(&str) -> bool,
    keeps: fn(char) -> bool,
    push_terminal: PushTerminal,
) -> String {
    let names = respelled(&grammar.names, allows, keeps);
    let name = |name: NameId| &*names[name.index()];
    let mut out = String::new();
    let (first, rest): (Vec<&Rule>, Vec<&Rule>) =
        grammar.rules.iter().partition(|rule| rule.left == grammar.start);
    if first.is_empty() {
        out.extend(["%start ", name(grammar.start), "\n"]);
    }
    for rule in first.into_iter().chain(rest).chain(&loops_for_bare_names(grammar)) {
        push_rule(&mut out, rule, &grammar.alphabet, &name, push_terminal);
        out.push('\n');
    }
    out
}

pub fn respelled(
    names: &Names,
    allows: fn(&str) -> bool,
    keeps: fn(char) -> bool,
) -> Vec<Cow<'_, str>> {
    let repair = |name: &str| identifier(name, "_", "N", keeps);
    let spelling =
        Spelling { allows: &allows, repair: &repair, separator: "_", ignores_case: false };
    spelling.respell(names.iter())
}

/// One rule for a message, with the user's own names.
pub fn rule_text(grammar: &Cfg, rule: &Rule) -> String {
    let mut out = String::new();
    push_rule(&mut out, rule, &grammar.alphabet, &|name| &grammar.names[name], push_terminal);
    if rule.right.is_empty() {
        out.push_str(" ε");
    }
    visible(&out).into_owned()
}

pub fn is_plain_name(name: &str) -> bool {
    is_nltk_name(name)
        && !name.contains("->")
        && !name.contains(needs_escape)
        && !spells_empty_word(name)
}

/// In a file that quotes nothing, a name without rules could be taken for a terminal or be split.
/// `A -> A` makes it a nonterminal that still derives nothing.
fn loops_for_bare_names(grammar: &Cfg) -> Vec<Rule> {
    if grammar.rules.iter().flat_map(|rule| &rule.right).any(|item| item.terminal().is_some()) {
        return Vec::new();
    }
    let mut defined = FixedBitSet::with_capacity(grammar.names.len());
    defined.extend(grammar.rules.iter().map(|rule| rule.left.index()));
    let used = grammar.rules.iter().flat_map(Rule::nonterminals);
    let bare = used.filter(|name| !defined.put(name.index()));
    bare.map(|left| Rule { left, right: vec![Item::Nonterminal(left)] }).collect()
}

fn push_rule<'n>(
    out: &mut String,
    rule: &Rule,
    alphabet: &Alphabet,
    name: &impl Fn(NameId) -> &'n str,
    push_terminal: PushTerminal,
) {
    out.extend([name(rule.left), " ->"]);
    for &item in &rule.right {
        out.push(' ');
        match item {
            Item::Nonterminal(used) => out.push_str(name(used)),
            Item::Terminal(terminal) => push_terminal(out, terminal, alphabet),
        }
    }
}

/// Appends `'a'` or `'a'..'z'`.
pub fn terminal_text(terminal: Terminal, alphabet: &Alphabet) -> String {
    let mut text = String::new();
    push_terminal(&mut text, terminal, alphabet);
    text
}

pub fn push_terminal(out: &mut String, terminal: Terminal, alphabet: &Alphabet) {
    push_text(out, alphabet.text(terminal.first, &mut [0; 4]));
    if terminal.as_single().is_none() {
        out.push_str("..");
        push_text(out, alphabet.text(terminal.last, &mut [0; 4]));
    }
}

/// Quotes as NLTK would, without escapes, wherever that reads back the same.
fn push_text(out: &mut String, text: &str) {
    let quote = if text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
    out.push(quote);
    // Where a string starts with an escape, the reader may take its other backslashes for escapes.
    let starts_escaped = text.starts_with(|first| first == quote || needs_escape(first))
        || text.starts_with("\\u{")
        || (text.starts_with('\\') && may_be_only_escapes(text));
    for (offset, character) in text.char_indices() {
        let after = &text[offset + character.len_utf8()..];
        let looks_escaped = character == '\\' && (starts_escaped || after.starts_with("u{"));
        if needs_escape(character) && only_char(text).is_some() {
            push_escape(out, character);
        } else if character == quote || needs_escape(character) || looks_escaped {
            push_code_point(out, character);
        } else {
            out.push(character);
        }
    }
    out.push(quote);
}

fn may_be_only_escapes(text: &str) -> bool {
    let mut rest = text.chars().skip(1);
    rest.next().is_some_and(|second| "ntr\\'\"".contains(second) || needs_escape(second))
        && (text.starts_with("\\\\")
            || rest.next().is_none_or(|third| "\\'\"".contains(third) || needs_escape(third))
            || text.contains(needs_escape)
            || text.contains(['\'', '"']))
}
