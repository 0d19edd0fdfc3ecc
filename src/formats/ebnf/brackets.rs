//! Whether `[…]` is a set of characters, as the W3C has it, or an option, as everybody else has.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::formats::cursor::{Cursor, is_blank, is_name_character};
use crate::formats::extended::class::plain_ranges;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Set,
    Option,
    /// It could be both, so the file's other brackets decide.
    Either,
}

/// `inside` runs from the `[` that `rest` starts with to the first `]`. `defined` has the last word
/// of each rule's name.
pub fn classify(inside: &str, rest: &str, defined: &FxHashSet<&str>, is_iso: bool) -> Bracket {
    let content = inside.trim();
    let mut words = content.split(|c| !is_name_character(c) && c != '-');
    let is_quoted = |quote| content.strip_prefix(quote).is_some_and(|rest| rest.contains(quote));
    let is_phrase = content.contains(char::is_whitespace) || content.contains([',', '|']);
    let is_word = content.chars().all(is_name_character);
    if is_iso && (content.is_empty() || is_iso_term(&rest[1..], defined)) {
        Bracket::Option
    } else if inside.starts_with('^') || plain_ranges(rest).is_some() {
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

/// Whether `text` starts as an expression, and that has a string or a rule's name in it.
fn is_iso_term(text: &str, defined: &FxHashSet<&str>) -> bool {
    let mut cursor = Cursor::new(text);
    let mut starts_item = true;
    loop {
        let word = cursor.take_while(|c| is_name_character(c) || c == '-');
        let ends_item = |cursor: &Cursor| {
            cursor.rest().starts_with(|next| is_blank(next) || "]|,)}-*+?".contains(next))
        };
        let mut sides = word.split('-').filter(|side| !side.is_empty()).peekable();
        let is_difference = sides.peek().is_some() && sides.all(|side| defined.contains(side));
        if (defined.contains(word) || is_difference) && ends_item(&cursor) {
            // In `[+-e]` or `[-e]`, a letter that happens to name a rule is a member.
            return starts_item && !word.starts_with('-');
        }
        match cursor.bump() {
            Some(quote @ ('"' | '\'' | '`')) if starts_item && matches!(word, "" | "-") => {
                cursor.take_while(|next| next != quote && next != '\n');
                return cursor.eat_char(quote) && ends_item(&cursor);
            }
            Some('(' | '{' | '|' | ',' | ' ' | '\t') => starts_item = true,
            Some('#' | ')' | '}' | '*') => starts_item = false,
            _ => return false,
        }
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
