//! Whether `[…]` is a set of characters, as the W3C has it, or an option, as everybody else has.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::formats::cursor::is_name_character;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Set,
    Option,
    /// It could be both, so the file's other brackets decide.
    Either,
}

/// The word before each `=`, `::=`, `:` or arrow, which includes the name of every rule.
pub fn defined_words(text: &str) -> FxHashSet<&str> {
    fn last_word(before: &str) -> &str {
        let before = before.trim_end_matches(':').trim_end();
        &before[before.trim_end_matches(|c| is_name_character(c) || c == '-').len()..]
    }
    let has_colons = !text.contains("::=");
    text.split(|c| matches!(c, '=' | '→' | '⟶') || (c == ':' && has_colons))
        .flat_map(|part| part.split("->"))
        .map(last_word)
        .filter(|word| !word.is_empty())
        .collect()
}

/// `inside` runs to the first `]`.
pub fn classify(inside: &str, defined: &FxHashSet<&str>) -> Bracket {
    let content = inside.trim();
    let mut words = content.split(|c| !is_name_character(c) && c != '-');
    let is_quoted = |quote| content.strip_prefix(quote).is_some_and(|rest| rest.contains(quote));
    let is_phrase = content.contains(char::is_whitespace) || content.contains([',', '|']);
    let is_word = content.chars().all(is_name_character);
    if inside.starts_with('^') {
        Bracket::Set
    } else if defined.contains(content.trim_end_matches(['*', '+', '?']))
        || is_quoted('"')
        || is_quoted('\'')
        || (is_phrase && words.any(|word| word.len() > 1 && defined.contains(word)))
    {
        Bracket::Option
    } else if content.contains("#x")
        || !content.starts_with(may_start_item)
        || lists_characters(content)
    {
        Bracket::Set
    } else if (is_word && !content.chars().all_unique()) || inside.matches(' ').count() > 1 {
        // A set has no reason to list a character twice.
        Bracket::Option
    } else {
        Bracket::Either
    }
}

/// `a-zA-Z_$` or `0123`, which no name is.
fn lists_characters(content: &str) -> bool {
    let ranges = ["a-z", "A-Z", "a-f", "A-F", "0-9", "1-9"];
    let starts_with_range = ranges.iter().any(|it| content.trim_start_matches('_').starts_with(it));
    (starts_with_range && !content.contains(char::is_whitespace))
        || (content.len() > 1 && content.bytes().all(|byte| byte.is_ascii_digit()))
}

fn may_start_item(first: char) -> bool {
    first.is_alphanumeric() || matches!(first, '_' | '(' | '[' | '{' | '"' | '\'' | '<' | '?')
}
