//! What the parser generator REx adds to the W3C's notation, in a file with `<?TOKENS?>`.

use rustc_hash::FxHashSet;

use super::lexeme::{Lexeme, invalid};
use super::rules::RuleText;
use crate::formats::cursor::{Cursor, is_name_character};
use crate::formats::extended::tree::{Count, Node, NodeId, Tree};
use crate::formats::input::Input;

/// Steps over what only REx has.
pub fn lexeme(cursor: &mut Cursor) -> Option<Lexeme<'static>> {
    let mut ahead = cursor.clone();
    let lexeme = if ahead.eat_any(&["<<", ">>", "\\\\"]) {
        Lexeme::Preference
    } else if ahead.eat("==") {
        invalid("efsc does not read that characters are equivalent; write both in the rules")
    } else if ahead.eat("^") {
        ahead.take_while(|c| is_name_character(c) || c == '-');
        Lexeme::Context
    } else if ahead.eat("/*") {
        let inside = ahead.take_while(|c| c.is_ascii_lowercase() || " \t:".contains(c));
        let (key, value) = inside.split_once(':').filter(|_| ahead.eat("*/"))?;
        match (key.trim(), value.trim()) {
            ("ws", "explicit") => Lexeme::ExplicitSpace,
            ("ws", "definition") => Lexeme::DefinesSpace,
            _ => return None,
        }
    } else {
        (!ahead.eat("..") && ahead.eat(".")).then_some(Lexeme::AnyCharacter)?
    };
    *cursor = ahead;
    Some(lexeme)
}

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

/// Both parts of the file may have a rule of one name. That name means the lexical rule in the
/// lexical part and before a `^`, and else the other.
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
