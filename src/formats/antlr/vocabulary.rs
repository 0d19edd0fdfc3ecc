//! The tokens of a parser, and the text that each has in a word.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::characters;
use super::grammar::{Files, Rules};
use super::syntax::{Command, EOF, Expression, Rule};
use crate::base::text::{only_char, visible};

/// A token is its lexer rule or declared name, or else a literal that has no such rule.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity<'a> {
    Named(&'a str),
    Literal(String),
}

#[derive(Default)]
pub struct Vocabulary<'a> {
    /// The lexer rule that is exactly this literal.
    names_of_literals: FxHashMap<String, &'a str>,
    /// Every token that can reach the parser.
    texts: IndexMap<Identity<'a>, String, FxBuildHasher>,
    /// The literals that a word cannot hold as they are, each with its text in words.
    pub respelled: Vec<(String, String)>,
}

impl<'a> Vocabulary<'a> {
    /// A token is spelled as in the first parser rule that uses it.
    pub fn new(files: &'a Files, rules: &Rules<'a>) -> Self {
        let mut vocabulary = Self::default();
        let rules = || rules.values().map(|placed| placed.rule);
        let lexer_rules = || rules().filter(|rule| rule.is_lexer_rule() && !rule.is_fragment);
        for rule in lexer_rules() {
            if let Some(text) = only_literal(rule) {
                vocabulary.names_of_literals.entry(text).or_insert(&rule.name.text);
            }
        }
        let parser_rules = || rules().filter(|rule| !rule.is_lexer_rule());
        let mut has_wildcard = false;
        for expression in parser_rules().flat_map(|rule| rule.body.expressions()) {
            has_wildcard |= matches!(expression, Expression::Any | Expression::Not(_));
            if let Some((token, text)) = vocabulary.identify(expression) {
                vocabulary.texts.entry(token).or_insert(text);
            }
        }
        if has_wildcard {
            for name in lexer_rules().flat_map(emitted_tokens).chain(files.declared_tokens()) {
                vocabulary.texts.entry(Identity::Named(name)).or_insert_with(|| name.to_owned());
            }
            vocabulary.texts.shift_remove(&Identity::Named(EOF));
        }
        vocabulary.respell();
        vocabulary
    }

    fn identify(&self, expression: &'a Expression) -> Option<(Identity<'a>, String)> {
        match expression {
            Expression::TokenName(name) if name != EOF => {
                Some((Identity::Named(name), name.clone()))
            }
            Expression::Literal(written) => {
                let text = characters::text(written).ok()?;
                let name = self.names_of_literals.get(&text).map(|name| Identity::Named(name));
                Some((name.unwrap_or_else(|| Identity::Literal(text.clone())), text))
            }
            _ => None,
        }
    }

    /// Gives another text to a literal that is some other token's name, or that has white space
    /// where that separates the tokens of a word.
    fn respell(&mut self) {
        let has_spaces_between = self.texts.values().any(|text| only_char(text).is_none());
        let names: FxHashSet<&str> = (self.texts.keys())
            .filter_map(|token| if let Identity::Named(name) = token { Some(*name) } else { None })
            .collect();
        let mut taken: FxHashSet<String> = self.texts.values().cloned().collect();
        for (token, text) in &mut self.texts {
            let is_cut = has_spaces_between && text.contains(char::is_whitespace);
            if *token == Identity::Named(text) || !(is_cut || names.contains(&**text)) {
                continue;
            }
            let mut other = match token {
                Identity::Named(name) => (*name).to_owned(),
                Identity::Literal(_) => visible(text).replace(char::is_whitespace, "_"),
            };
            // Whatever else is spelled like a name gives way to it, so a name is always free.
            while matches!(token, Identity::Literal(_)) && !taken.insert(other.clone()) {
                other = format!("'{other}'");
            }
            self.respelled.push((std::mem::replace(text, other.clone()), other));
        }
    }

    /// The text of a token's name or of a valid literal.
    pub fn text(&self, expression: &'a Expression) -> Option<&str> {
        self.texts.get(&self.identify(expression)?.0).map(String::as_str)
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.texts.values().map(String::as_str)
    }
}

/// The literal that a lexer rule is, but for actions and commands after it.
fn only_literal(rule: &Rule) -> Option<String> {
    use Expression::{Action, Commands, Literal, Predicate};
    match &rule.body.alternatives().exactly_one().ok()?[..] {
        [Literal(written), rest @ ..]
            if rest.iter().all(|it| matches!(it, Action | Predicate | Commands(_))) =>
        {
            characters::text(written).ok()
        }
        _ => None,
    }
}

/// The token that each alternative of a lexer rule hands to the parser, if any.
fn emitted_tokens(rule: &Rule) -> impl Iterator<Item = &str> {
    rule.body.alternatives().filter_map(|elements| {
        let mut name = &*rule.name.text;
        let Some(Expression::Commands(commands)) = elements.last() else { return Some(name) };
        for Command { name: command, argument } in commands {
            match (&**command, &**argument) {
                ("channel", "0" | "DEFAULT_TOKEN_CHANNEL") => {}
                ("skip" | "more" | "channel", _) => return None,
                ("type", other) => name = other,
                _ => {}
            }
        }
        Some(name)
    })
}
