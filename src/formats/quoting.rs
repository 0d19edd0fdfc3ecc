//! Backslash escapes: how the native formats and messages spell awkward characters.

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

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

/// Reads what follows a backslash: `n t r \ " '` or `u{…}`. On anything else the cursor stays.
pub fn read_escape(cursor: &mut Cursor) -> Option<char> {
    let mut ahead = cursor.clone();
    let character = match ahead.bump()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        itself @ ('\\' | '"' | '\'') => itself,
        'u' if ahead.eat("{") => {
            let code = u32::from_str_radix(ahead.take_while(|c| c.is_ascii_hexdigit()), 16).ok()?;
            char::from_u32(code).filter(|_| ahead.eat("}"))?
        }
        _ => return None,
    };
    *cursor = ahead;
    Some(character)
}
