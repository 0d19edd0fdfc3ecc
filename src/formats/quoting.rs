//! Quoted text with backslash escapes, which is how most formats spell awkward characters.

use std::borrow::Cow;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc, is_nfc_quick};

use super::cursor::Cursor;
use crate::base::text::{is_invisible, push_escape};

/// A character that would not survive in a file: invisible, an unusual space, private, or one
/// that normalization changes or joins to its neighbour.
pub fn needs_escape(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_control();
    }
    is_invisible(character)
        || character.is_whitespace()
        || matches!(character, '\u{D7FC}'..='\u{F8FF}' | '\u{FFFD}' | '\u{E0000}'..)
        || canonical_combining_class(character) != 0
        || is_nfc_quick(std::iter::once(character)) != IsNormalized::Yes
}

/// Whether `text` can stand as it is in a format without escapes: it is safe on a terminal and on one
/// line, and normalization leaves it alone.
pub fn survives_unescaped(text: &str) -> bool {
    !text.contains(is_invisible) && is_nfc(text)
}

/// Appends `text` between two of `quote`, as [`read_escape`] reads it.
pub fn push_quoted(out: &mut String, text: &str, quote: char) {
    out.push(quote);
    for character in text.chars() {
        if character == quote || character == '\\' {
            out.extend(['\\', character]);
        } else if needs_escape(character) {
            push_escape(out, character);
        } else {
            out.push(character);
        }
    }
    out.push(quote);
}

/// Reads the inside of quotes, up to one of `ends` and not over it. The formats differ in their
/// escapes, so after each backslash `escape` reads on and appends what it finds.
pub fn read_quoted<'a, const N: usize>(
    cursor: &mut Cursor<'a>,
    ends: [char; N],
    mut escape: impl FnMut(&mut Cursor<'a>, &mut String),
) -> Cow<'a, str> {
    let is_plain = |character| character != '\\' && !ends.contains(&character);
    let mut text = Cow::Borrowed(cursor.take_while(is_plain));
    while cursor.eat("\\") {
        escape(cursor, text.to_mut());
        text.to_mut().push_str(cursor.take_while(is_plain));
    }
    text
}

/// Reads what follows a backslash: `n t r \ " '` or `u{…}`. On anything else the cursor stays.
pub fn read_escape(cursor: &mut Cursor) -> Option<char> {
    let mut ahead = cursor.clone();
    let character = match ahead.bump()? {
        letter @ ('n' | 't' | 'r') => control_character(letter)?,
        itself @ ('\\' | '"' | '\'') => itself,
        'u' if ahead.eat("{") => {
            read_code_point(&mut ahead, 16, usize::MAX).filter(|_| ahead.eat("}"))?
        }
        _ => return None,
    };
    *cursor = ahead;
    Some(character)
}

/// The character that C writes as a backslash and `letter`. Those run from U+0007 to U+000D.
pub fn control_character(letter: char) -> Option<char> {
    "abtnvfr".find(letter).map(|position| char::from(7 + position as u8))
}

pub fn read_code_point(cursor: &mut Cursor, radix: u32, most_digits: usize) -> Option<char> {
    let mut room = 0..most_digits;
    let digits = cursor.take_while(|digit| digit.is_digit(radix) && room.next().is_some());
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
