//! Sets of characters as the W3C writes them: `[a-z_]`, `[^#x0-#x1F"]`.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::escapes;
use super::tree::{NodeId, Tree};
use crate::base::diagnostic::Span;
use crate::formats::cursor::Cursor;
use crate::formats::dialect::Escapes;
use crate::formats::input::Input;
use crate::formats::lookalikes::typographic_help;

const SHORTHANDS: [(&str, &[(char, char)]); 3] = [
    ("\\d", &[('0', '9')]),
    ("\\s", &[('\t', '\r'), (' ', ' ')]),
    ("\\w", &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
];

/// The inside of the `[a-zA-Z_]` that `text` starts with. No notation has another use for that.
pub fn plain_ranges(text: &str) -> Option<&str> {
    let mut cursor = Cursor::new(text.strip_prefix('[')?);
    let inside = cursor.take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'));
    let ranges = inside.trim_matches('_').as_bytes();
    let is_range = |range: &[u8]| matches!(*range, [first, b'-', last] if first < last);
    (cursor.eat("]") && !ranges.is_empty() && ranges.chunks(3).all(is_range)).then_some(inside)
}

/// The set whose text between the brackets is `inside`.
pub fn read(
    inside: &str,
    span: Span,
    escapes: Escapes,
    tree: &mut Tree,
    input: &mut Input,
) -> NodeId {
    let mut cursor = Cursor::new(inside);
    let is_negated = inside.len() > 1 && cursor.eat("^");
    let mut ranges = Vec::new();
    let member = |cursor: &mut Cursor, input: &mut Input| {
        let is_escape = escapes == Escapes::On && cursor.eat("\\");
        if is_escape { escapes::escape(cursor, span.clone(), input) } else { plain_member(cursor) }
    };
    loop {
        if escapes == Escapes::On
            && let Some((_, members)) = SHORTHANDS.iter().find(|it| cursor.eat(it.0))
        {
            ranges.extend(*members);
            continue;
        }
        let Some(first) = member(&mut cursor, input) else { break };
        let is_range = cursor.rest().len() > 1 && cursor.eat("-");
        let last = if is_range { member(&mut cursor, input).unwrap_or(first) } else { first };
        ranges.extend(characters_between(first, last, span.clone(), input));
    }
    let mut class = ClassUnicode::new(ranges.iter().map(|&(a, b)| ClassUnicodeRange::new(a, b)));
    if is_negated {
        class.negate();
    }
    check(inside, span, escapes, input);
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

fn plain_member(cursor: &mut Cursor) -> Option<u32> {
    let mut ahead = cursor.clone();
    let digits = if ahead.eat("#x") { ahead.take_while(|c| c.is_ascii_hexdigit()) } else { "" };
    if digits.is_empty() {
        return cursor.bump().map(|c| if c == '\u{A0}' { ' ' } else { c } as u32);
    }
    *cursor = ahead;
    Some(u32::from_str_radix(digits, 16).unwrap_or(u32::MAX))
}

fn check(inside: &str, span: Span, escapes: Escapes, input: &mut Input) {
    if inside.is_empty() {
        input.error(span, "these brackets are empty");
    } else if let Some(help) = typographic_help(inside) {
        let error = input.error(span, "this set has a typographic character");
        error.help(help + ", and #xN stands for the character itself");
    } else if let Some(escape) = likely_escape(inside).filter(|_| escapes == Escapes::Off) {
        escapes::warn(escape, span, input);
    } else if let Some(sign) = foreign_sign(inside) {
        let message = format!("each character of `{sign}` is read as a member of this set");
        input.warning(span, message).help("a set is written as `[a-z0-9_-]`");
    } else if resembles_name(inside) {
        let note = input.note(span, format!("`[{inside}]` is read as any one of its letters"));
        note.help(format!("if `{inside}` is an optional token, write `{inside}?`"));
    }
}

/// What other notations would take for a range, a separator or an escape.
fn foreign_sign(inside: &str) -> Option<&'static str> {
    let separates = |sign: &&str| {
        inside.split_once(sign).is_some_and(|(before, after)| {
            before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)
        })
    };
    let escape = Some("\\p{").filter(|escape| inside.contains(escape));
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

/// In a set, a backslash is also suspect before a sign of regular expressions, or a second time.
/// Before a quote or a slash it is what JSON's and Turtle's grammars mean.
fn likely_escape(inside: &str) -> Option<&str> {
    let pairs = || inside.match_indices('\\').filter_map(|(at, _)| inside.get(at..at + 2));
    let before_sign =
        || pairs().find(|it| it[1..].starts_with(|next| "-.*+?()[{}|^$".contains(next)));
    let repeated = || pairs().next().filter(|_| inside.matches('\\').nth(1).is_some());
    escapes::likely_escape(inside).or_else(before_sign).or_else(repeated)
}
