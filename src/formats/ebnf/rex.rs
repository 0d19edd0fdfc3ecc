//! The names of a file with `<?TOKENS?>`, whose two parts may each have a rule of one name.

use rustc_hash::FxHashSet;

use super::lexer::Lexeme;
use super::rules::RuleText;
use crate::formats::extended::tree::{Count, Node, NodeId, Tree};
use crate::formats::input::Input;

/// What `.` stands for, which is XML's characters.
pub fn any_character(tree: &mut Tree) -> NodeId {
    let ranges = [('\t', '\n'), ('\r', '\r'), (' ', '\u{FFFD}'), ('\u{10000}', char::MAX)];
    tree.add(Node::Class(ranges.into()))
}

/// The words of `body` that do not start with another, as `name? ::= body` has them.
pub fn shortest(body: NodeId, tree: &mut Tree) -> NodeId {
    let any = any_character(tree);
    let more = tree.repeat(any, Count::PLUS);
    let longer = tree.sequence(vec![body, more]);
    tree.difference(body, longer)
}

/// The name for the lexical one of two rules that are both called `name`.
pub fn lexical_name(name: &str) -> String {
    format!("{name}^token")
}

/// Such a name means the lexical rule in the lexical part and before a `^`, and else the other.
pub fn separate_names(rules: &mut [RuleText], input: &Input) {
    let names = |is_terminal| -> FxHashSet<String> {
        let part = rules.iter().filter(|rule| rule.is_terminal == is_terminal);
        part.filter_map(|rule| rule.name.clone()).collect()
    };
    let shared = &names(false) & &names(true);
    let mut used = FxHashSet::default();
    for rule in rules.iter_mut() {
        for index in 0..rule.body.len() {
            let Lexeme::Word(word) = rule.body[index].1 else { continue };
            let has_caret = rule.body.get(index + 1).is_some_and(|it| it.1 == Lexeme::Context);
            if shared.contains(word) && (rule.is_terminal || has_caret) {
                rule.body[index].1 = Lexeme::Lexical(word);
            }
            used.insert(word);
        }
        rule.body.retain(|lexeme| lexeme.1 != Lexeme::Context);
    }
    for rule in rules {
        let Some(name) = &rule.name else { continue };
        if rule.defines_space && !used.contains(&**name) && input.options.start != rule.name {
            // Like `@pass`, it needs no nonterminal, which would seem unreachable.
            rule.name = None;
        } else if rule.is_terminal && shared.contains(name) {
            rule.name = Some(lexical_name(name));
        }
    }
}
