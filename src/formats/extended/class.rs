//! Sets of characters as the W3C writes them: `[a-z_]`, `[^#x0-#x1F"]`.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::tree::{NodeId, Tree};
use crate::base::diagnostic::Span;
use crate::formats::cursor::Cursor;
use crate::formats::input::Input;
use crate::formats::lookalikes::typographic_help;

/// The inside of the `[a-zA-Z_]` that `text` starts with. No notation has another use for that.
pub fn plain_ranges(text: &str) -> Option<&str> {
    let mut cursor = Cursor::new(text.strip_prefix('[')?);
    let inside = cursor.take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'));
    let ranges = inside.trim_matches('_').as_bytes();
    let is_range = |range: &[u8]| matches!(*range, [first, b'-', last] if first < last);
    (cursor.eat("]") && !ranges.is_empty() && ranges.chunks(3).all(is_range)).then_some(inside)
}

/// The set whose text between the brackets is `inside`.
pub fn read(inside: &str, span: Span, tree: &mut Tree, input: &mut Input) -> NodeId {
    let mut cursor = Cursor::new(inside);
    let is_negated = inside.len() > 1 && cursor.eat("^");
    let mut ranges = Vec::new();
    while let Some(first) = member(&mut cursor) {
        let is_range = cursor.rest().len() > 1 && cursor.eat("-");
        let last = if is_range { member(&mut cursor).unwrap_or(first) } else { first };
        ranges.extend(characters_between(first, last, span.clone(), input));
    }
    let mut class = ClassUnicode::new(ranges.iter().map(|&(a, b)| ClassUnicodeRange::new(a, b)));
    if is_negated {
        class.negate();
    }
    check(inside, span, input);
    tree.class(&class)
}

/// The first and last character from one code point to another, which leaves out the surrogates.
pub fn characters_between(
    first: u32,
    last: u32,
    span: Span,
    input: &mut Input,
) -> Option<(char, char)> {
    if first.max(last) > char::MAX as u32 {
        input.error(span, "this is past U+10FFFF, the last character");
        return None;
    }
    if first > last {
        input.error(span, "this range ends before it starts");
        return None;
    }
    let first = char::from_u32(first).unwrap_or('\u{E000}');
    let last = char::from_u32(last).unwrap_or('\u{D7FF}');
    if first > last {
        input.warning(span, "surrogates are not characters, so this matches nothing");
    }
    (first <= last).then_some((first, last))
}

fn member(cursor: &mut Cursor) -> Option<u32> {
    let mut ahead = cursor.clone();
    let digits = if ahead.eat("#x") { ahead.take_while(|c| c.is_ascii_hexdigit()) } else { "" };
    if digits.is_empty() {
        return cursor.bump().map(|c| if c == '\u{A0}' { ' ' } else { c } as u32);
    }
    *cursor = ahead;
    Some(u32::from_str_radix(digits, 16).unwrap_or(u32::MAX))
}

fn check(inside: &str, span: Span, input: &mut Input) {
    if inside.is_empty() {
        input.error(span, "these brackets are empty");
    } else if let Some(help) = typographic_help(inside) {
        let error = input.error(span, "this set has a typographic character");
        error.help(help + ", and #xN stands for the character itself");
    } else if let Some(sign) = foreign_sign(inside) {
        let message = format!("each character of `{sign}` is read as a member of this set");
        input.warning(span, message).help("a set is written as `[a-z0-9_-]`, with no escapes");
    } else if resembles_name(inside) {
        let note = input.note(span, format!("`[{inside}]` is read as any one of its letters"));
        note.help(format!("if `{inside}` is an optional token, write `{inside}?`"));
    } else {
        warn_of_escapes(inside, span, input);
    }
}

/// What other notations would take for a range, a separator or an escape.
fn foreign_sign(inside: &str) -> Option<&'static str> {
    let separates = |sign: &&str| {
        inside.split_once(sign).is_some_and(|(before, after)| {
            before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)
        })
    };
    let escape = ["\\-", "\\p{"].into_iter().find(|escape| inside.contains(escape));
    escape.or_else(|| ["..", "...", ", ", ",", "|", " | "].into_iter().find(separates))
}

/// Whether a set seems to be an optional name. A true set of letters is sorted, has each in both
/// cases, or has no vowel.
fn resembles_name(inside: &str) -> bool {
    let letters = inside.to_ascii_lowercase();
    let is_paired = letters.chars().all(|letter| letters.matches(letter).nth(1).is_some());
    inside.len() > 2
        && inside.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_')
        && letters.contains(['a', 'e', 'i', 'o', 'u'])
        && !inside.as_bytes().is_sorted()
        && !is_paired
}

/// Neither sets nor strings have escapes, but many people write them all the same.
pub fn warn_of_escapes(text: &str, span: Span, input: &mut Input) {
    let escapes = ["\\n", "\\r", "\\t", "\\d", "\\s", "\\w", "\\x", "\\u", "\\\\"];
    // By itself, `\u` or `\x` is how a grammar spells the start of an escape.
    let is_meant = |escape: &&str| text.contains(escape) && !matches!(text, "\\u" | "\\x");
    if let Some(escape) = escapes.into_iter().find(is_meant) {
        let message =
            format!("`{escape}` is read as two characters: a backslash escapes nothing here");
        input.warning(span, message).help("a line feed is #xA, a tab #x9");
    }
}
