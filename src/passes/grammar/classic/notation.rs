//! Rules as on a blackboard: `S -> a S b | ε`.

use itertools::Itertools;

use crate::ir::{Cfg, Item, Language, NameId, Rule};
use crate::passes::lesson::{Lesson, Listing, all_of, terminal_text};

pub fn right_text(grammar: &Cfg, right: &[Item]) -> String {
    let is_misleading = |text: &str| {
        let is_capital = text.len() == 1 && text.starts_with(char::is_uppercase);
        is_capital || ["|", "->"].contains(&text) || grammar.names.find(text).is_some()
    };
    let text = |item: &Item| match *item {
        Item::Nonterminal(name) => grammar.names[name].to_owned(),
        Item::Terminal(terminal) => terminal_text(terminal, &grammar.alphabet, is_misleading),
    };
    if right.is_empty() { "ε".to_owned() } else { right.iter().map(text).join(" ") }
}

/// The right sides of one nonterminal, on one line.
pub fn rules_text(
    grammar: &Cfg,
    left: NameId,
    rights: impl IntoIterator<Item = impl AsRef<[Item]>>,
) -> String {
    let rights = rights.into_iter().map(|right| right_text(grammar, right.as_ref())).join(" | ");
    match &grammar.names[left] {
        name if rights.is_empty() => format!("{name} has no rule"),
        name => format!("{name} -> {rights}"),
    }
}

pub fn rule_text(grammar: &Cfg, rule: &Rule) -> String {
    rules_text(grammar, rule.left, [&rule.right])
}

pub fn names_text(grammar: &Cfg, names: impl IntoIterator<Item = NameId>) -> String {
    all_of(names.into_iter().map(|name| &grammar.names[name]))
}

/// The nonterminals that have rules, as they are written.
pub fn defined(grammar: &Cfg) -> impl Iterator<Item = NameId> {
    grammar.rules.iter().map(|rule| rule.left).unique()
}

/// A step that shows the whole grammar.
pub fn changed(title: &str, explanation: impl Into<String>, grammar: &Cfg) -> Lesson {
    let by_left = grammar.rules_by_left();
    let lines = std::iter::once(grammar.start).chain(defined(grammar)).unique().map(|left| {
        let rules = by_left.get(left.index()).iter();
        rules_text(grammar, left, rules.map(|&at| &grammar.rules[at as usize].right))
    });
    unchanged(title, explanation, grammar).with_listing(Listing::Lines(lines.collect()))
}

/// A step that shows no rules.
pub fn unchanged(title: &str, explanation: impl Into<String>, grammar: &Cfg) -> Lesson {
    Lesson::new(title, explanation, Language::Cfg(grammar.clone()))
}
