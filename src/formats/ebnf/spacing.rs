//! White space between the symbols of the rules above `@terminals`.
//!
//! It may follow each terminal and precede the whole text, and no more, so it adds no ambiguity.

use rustc_hash::FxHashSet;

use super::rules::RuleText;
use crate::formats::cursor::Spanned;
use crate::formats::extended::tree::{Count, Node, NodeId};
use crate::formats::extended::{Reader, Token, with_ranges};
use crate::formats::input::Input;

pub struct Spacing {
    /// Any amount of white space.
    gap: NodeId,
    /// The names of the rules above `@terminals`.
    phrases: FxHashSet<NodeId>,
    /// Every name and terminal on the right side of any rule.
    used: FxHashSet<NodeId>,
}

impl Spacing {
    pub fn new(
        rules: &[RuleText],
        rights: &[Vec<Spanned<Token>>],
        reader: &mut Reader,
        input: &mut Input,
    ) -> Self {
        let blank = match rules.iter().position(|rule| rule.name.is_none()) {
            Some(pass) => reader.right_side(rights[pass].clone(), input),
            None => reader.tree.add(Node::Class([('\t', '\n'), ('\r', '\r'), (' ', ' ')].into())),
        };
        let blank = reader.tree.without_outer_repetition(blank);
        let phrases = rules.iter().filter(|rule| !rule.is_terminal);
        let phrases =
            phrases.filter_map(|rule| Some(reader.name(rule.name.as_ref()?, rule.span.clone())));
        let used = rights.iter().flatten().filter_map(|token| match token.1 {
            Token::Leaf(node) => Some(node),
            _ => None,
        });
        Self {
            phrases: phrases.collect(),
            used: used.collect(),
            gap: reader.tree.repeat(blank, Count::STAR),
        }
    }

    pub fn insert(
        &self,
        tokens: Vec<Spanned<Token>>,
        reader: &mut Reader,
        input: &mut Input,
    ) -> Vec<Spanned<Token>> {
        let empty_word = reader.tree.empty_word();
        let mut tokens = with_ranges(tokens, &mut reader.tree, input).unwrap_or_default();
        for (_, token, _) in &mut tokens {
            if let Token::Leaf(node) = token
                && *node != empty_word
                && !self.phrases.contains(node)
            {
                *node = reader.tree.sequence(vec![*node, self.gap]);
            }
        }
        tokens
    }

    /// Lets white space precede the start. If another rule uses the start, that takes a new rule,
    /// whose name is returned.
    pub fn allow_before_start(
        &self,
        rules: &[RuleText],
        reader: &mut Reader,
        input: &Input,
    ) -> Option<String> {
        let is_start = |rule: &&RuleText| {
            rule.name.is_some()
                && (input.options.start.is_none() || rule.name == input.options.start)
        };
        let rule = rules.iter().find(is_start).filter(|rule| !rule.is_terminal)?;
        let name = rule.name.as_ref()?;
        let start = reader.name(name, rule.span.clone());
        let tree = &mut reader.tree;
        if self.used.contains(&start) {
            let body = tree.sequence(vec![self.gap, start]);
            let whole = tree.names.fresh(&format!("{name}_text"));
            let whole = tree.names[whole].to_owned();
            reader.define(&whole, rule.span.clone(), body);
            return Some(whole);
        }
        for index in 0..tree.definitions.len() {
            if tree[start] == Node::Name(tree.definitions[index].name) {
                tree.definitions[index].body =
                    tree.sequence(vec![self.gap, tree.definitions[index].body]);
            }
        }
        None
    }
}
