//! What Python's `re` takes and the `regex` crate refuses: `\Z`, and a `{` that starts no count.

use std::collections::BTreeSet;

use super::scan::unquoted;
use crate::formats::cursor::Cursor;

/// Stands in for a `{`, and means nothing to the crate.
const STAND_IN: &str = "_";

/// A pattern in the crate's syntax, with every offset kept.
pub struct Respelled {
    pub pattern: String,
    /// The offset of each literal that has to become a `{` again.
    pub braces: BTreeSet<usize>,
}

pub fn respell(original: &str) -> Respelled {
    let (mut pattern, mut braces) = (String::with_capacity(original.len()), BTreeSet::new());
    for (offset, _) in unquoted(original) {
        let rest = &original[offset..];
        let replacement = if rest.starts_with(r"\Z") {
            r"\z"
        } else if rest.strip_prefix('{').is_some_and(|rest| !is_count(rest)) {
            braces.insert(offset);
            STAND_IN
        } else {
            continue;
        };
        pattern.push_str(&original[pattern.len()..offset]);
        pattern.push_str(replacement);
    }
    pattern.push_str(&original[pattern.len()..]);
    Respelled { pattern, braces }
}

/// Whether what follows a `{` makes it a count.
fn is_count(rest: &str) -> bool {
    let mut cursor = Cursor::new(rest);
    let inside = cursor.take_while(|it| it.is_ascii_digit() || it == ',' || it.is_whitespace());
    !inside.trim().is_empty() && inside.matches(',').count() < 2 && cursor.eat("}")
}

/// The crate's spelling of what Python has at `offset`, where the crate has found an error.
pub fn other_spelling(pattern: &str, offset: usize) -> Option<&'static str> {
    let spellings = [
        ("(?", "a", "for ASCII only, write `(?-u:\\w)` or `[[:word:]]`"),
        ("(?", "#", "after `(?x)`, a `#` starts a comment"),
        ("(?", "P=", "`(?P=name)` is a backreference, which is not regular"),
        ("{", ",}", "any number of times is `*`"),
        ("", "[[", "inside a set, write `\\[`"),
        ("", "[]", "inside a set, write `\\[` and `\\]`"),
        ("", "\\0", "a character by its number is `\\x00`"),
        ("", "\\N{", "a character by its number is `\\x{2014}`"),
        ("", "\\b", "the backspace is `\\x08`"),
        ("", "{", "a set of symbols is `[01]`, and the character is `\\{`"),
    ];
    let (before, rest) = pattern.split_at_checked(offset)?;
    let found = spellings.iter().find(|it| before.ends_with(it.0) && rest.starts_with(it.1));
    found.map(|it| it.2)
}

/// How to write what a `{` may have been meant as, given what follows it.
pub fn other_reading(rest: &str) -> Option<&'static str> {
    let mut characters = rest.chars().skip_while(|it| *it == ' ');
    match (characters.next()?, characters.next()) {
        ('0'..='9' | ',', _) => Some("a count is `{2}`, `{2,}` or `{2,5}`"),
        (_, Some(',')) => Some("a set of symbols is `[ab]`"),
        _ => None,
    }
}
