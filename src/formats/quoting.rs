//! Backslash escapes: how the native formats and messages spell awkward characters.

use std::borrow::Cow;
use std::fmt::Write;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use super::syntax::Cursor;

/// A character that shows as nothing, steers a terminal, or is not allowed in XML.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}' | '\u{FEFF}' | '\u{FDD0}'..='\u{FDEF}')
        || character as u32 & 0xFFFE == 0xFFFE
}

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

/// Appends `\n`, `\t`, `\r` or `\u{…}`.
pub fn push_escape(out: &mut String, character: char) {
    match character {
        '\n' => out.push_str("\\n"),
        '\t' => out.push_str("\\t"),
        '\r' => out.push_str("\\r"),
        _ => push_code_point(out, character),
    }
}

pub fn push_code_point(out: &mut String, character: char) {
    let _ = write!(out, "\\u{{{:x}}}", character as u32);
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

/// `text` with its invisible characters escaped, so that it is safe on a terminal.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_invisible(character) { push_escape(&mut out, character) } else { out.push(character) }
    }
    Cow::Owned(out)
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

/// The character that `text` consists of.
pub fn only_char(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}
