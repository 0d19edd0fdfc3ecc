//! White space between the symbols of the rules above `@terminals` or `<?TOKENS?>`.
//!
//! It may follow each terminal and precede the whole text, and no more, so it adds no ambiguity.

use rustc_hash::FxHashSet;

use super::dialects::Notation;
use super::rules::RuleText;
use crate::base::setting::Setting;
use crate::formats::cursor::Spanned;
use crate::formats::dialect::dialect;
use crate::formats::extended::tree::{Count, Node, NodeId};
use crate::formats::extended::{Reader, Token, with_ranges};
use crate::formats::input::Input;

dialect! {
    /// Whether white space may stand there.
    Gaps {
        Spaced = "spaced",
        Unspaced = "unspaced",
    }
}

impl Gaps {
    /// A file for REx that defines no white space has none, if its rules write that out themselves.
    pub fn guess(
        notation: Notation,
        rules: &[RuleText],
        rights: &[Vec<Spanned<Token>>],
        reader: &Reader,
        input: &mut Input,
    ) -> Self {
        if notation != Notation::Rex || rules.iter().any(|rule| rule.defines_space) {
            return Gaps::Spaced;
        }
        let tree = &reader.tree;
        let is_blank = |node: NodeId| match &tree[node] {
            Node::Text(text) => text.trim().is_empty(),
            Node::Class(ranges) => {
                ranges.iter().all(|it| it.0.is_whitespace() && it.1.is_whitespace())
            }
            _ => false,
        };
        let has_space = |node: NodeId| match &tree[node] {
            Node::Text(text) => &**text == " ",
            Node::Class(ranges) => ranges.iter().any(|it| it.1 == ' '),
            _ => false,
        };
        let blank_rules: FxHashSet<&str> = (rules.iter().zip(rights))
            .filter(|(_, right)| leaves(right).all(is_blank) && leaves(right).any(has_space))
            .filter_map(|(rule, _)| rule.name.as_deref())
            .collect();
        let phrases = rules.iter().zip(rights).filter(|(rule, _)| rule.is_phrase());
        if phrases.flat_map(|(_, right)| leaves(right)).any(|node| match tree[node] {
            Node::Name(name) => blank_rules.contains(&tree.names[name]),
            _ => is_blank(node) && has_space(node),
        }) {
            return Gaps::Unspaced;
        }
        let option = input.context.name_of(Setting::Dialect("unspaced"));
        let message = "no rule says what white space is, so any may stand between the tokens";
        input
            .note(rules[0].span.clone(), message)
            .help(format!("{option} allows none, as REx does"));
        Gaps::Spaced
    }
}

fn leaves(right: &[Spanned<Token>]) -> impl Iterator<Item = NodeId> {
    right.iter().filter_map(|token| match token.1 {
        Token::Leaf(node) => Some(node),
        _ => None,
    })
}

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
        let blank = match rules.iter().position(|rule| rule.defines_space) {
            Some(pass) => reader.right_side(rights[pass].clone(), input),
            None => reader.tree.add(Node::Class([('\t', '\n'), ('\r', '\r'), (' ', ' ')].into())),
        };
        let blank = reader.tree.without_outer_repetition(blank);
        let phrases = rules.iter().filter(|rule| rule.is_phrase());
        let phrases =
            phrases.filter_map(|rule| Some(reader.name(rule.name.as_ref()?, rule.span.clone())));
        let phrases: FxHashSet<NodeId> = phrases.collect();
        let mut explicit = rules.iter().zip(rights).filter(|(rule, _)| rule.is_explicit);
        if let Some((rule, _)) = explicit.find(|it| leaves(it.1).any(|it| phrases.contains(&it))) {
            let message = "white space is let in after each rule in this one that is not explicit";
            input.warning(rule.span.clone(), message).help("mark those `/* ws: explicit */` too");
        }
        Self {
            phrases,
            used: rights.iter().flat_map(|right| leaves(right)).collect(),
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
        let rule = rules.iter().find(is_start).filter(|rule| rule.is_phrase())?;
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
