//! The parts of a yacc file that are C: actions, comments and the escapes of literals.

use std::borrow::Cow;

use crate::formats::cursor::{Cursor, is_name_character};
use crate::formats::quoting::{control_character, read_code_point, read_quoted};

/// Whether the code is Go, which has strings in backquotes. Java's `package` ends in `;`.
pub fn is_go(text: &str) -> bool {
    let mut names = text.lines().filter_map(|line| {
        line.trim_start_matches(|c: char| c.is_whitespace() || "%{".contains(c))
            .strip_prefix("package ")
    });
    names.any(|name| name.trim().chars().all(is_name_character))
}

/// Steps from inside `{` to past its `}`. False if there is none.
pub fn skip_braced(cursor: &mut Cursor, is_go: bool) -> bool {
    let mut depth = 1usize;
    while depth > 0 {
        if cursor.eat_any(&["{", "<%"]) {
            depth += 1;
        } else if cursor.eat_any(&["}", "%>"]) {
            depth -= 1;
        } else if !skip_one(cursor, is_go) {
            return false;
        }
    }
    true
}

/// Steps from inside `%{` to past its `%}`. False if there is none.
pub fn skip_prologue(cursor: &mut Cursor, is_go: bool) -> bool {
    while !cursor.eat("%}") {
        if !skip_one(cursor, is_go) {
            return false;
        }
    }
    true
}

/// Steps over a comment, a literal, a word or one character. False at the end of the file.
fn skip_one(cursor: &mut Cursor, is_go: bool) -> bool {
    let word = cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
    if word.starts_with(|c: char| c.is_ascii_digit()) {
        // C++ has 1'000.
        cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '\'');
    } else if matches!(word, "R" | "LR" | "uR" | "UR" | "u8R") && cursor.eat("\"") {
        let delimiter = cursor.take_while(|c| c != '(' && c != '\n');
        return cursor.skip_past(&format!("){delimiter}\""));
    }
    if !word.is_empty() {
        return true;
    }
    if cursor.eat("/*") {
        return cursor.skip_past("*/");
    }
    if cursor.eat("//") {
        while cursor.take_line().ends_with('\\') && cursor.eat("\n") {}
        return true;
    }
    match cursor.bump() {
        None => return false,
        Some('"') => _ = quoted(cursor, '"'),
        Some('`') if is_go => return cursor.skip_past("`"),
        // A quote that is not closed within the length of `'\U0010FFFF'` is one of Rust's
        // lifetimes or OCaml's primes, and opens nothing.
        Some('\'') => {
            let near = &cursor.text[..cursor.text.floor_char_boundary(cursor.offset + 12)];
            let mut ahead = Cursor { text: near, offset: cursor.offset };
            if quoted(&mut ahead, '\'').is_some() {
                cursor.offset = ahead.offset;
            }
        }
        Some(_) => {}
    }
    true
}

/// The text from inside a literal to its closing quote, if that is on the line.
pub fn quoted<'a>(cursor: &mut Cursor<'a>, quote: char) -> Option<&'a str> {
    let start = cursor.offset;
    read_quoted(cursor, [quote, '\n'], |cursor, _| _ = cursor.bump());
    let text = &cursor.text[start..cursor.offset];
    cursor.eat_char(quote).then_some(text)
}

/// A literal's text without C's escapes, unless one of them is not valid.
pub fn unescape(literal: &str) -> Option<Cow<'_, str>> {
    if !literal.contains('\\') {
        return Some(Cow::Borrowed(literal));
    }
    let mut cursor = Cursor::new(literal);
    let mut text = String::new();
    let mut bytes = Vec::new();
    while let Some(mut character) = cursor.bump() {
        if character == '\\' {
            let is_byte = cursor.peek().is_some_and(|next| next == 'x' || next.is_digit(8));
            character = escape(&mut cursor)?;
            if is_byte && let Ok(byte) = u8::try_from(character) {
                bytes.push(byte);
                continue;
            }
        }
        push_bytes(&mut text, &mut bytes);
        text.push(character);
    }
    push_bytes(&mut text, &mut bytes);
    Some(Cow::Owned(text))
}

/// A run of escaped bytes is UTF-8 if it can be, and else Latin-1.
fn push_bytes(text: &mut String, bytes: &mut Vec<u8>) {
    match std::str::from_utf8(bytes) {
        Ok(decoded) => text.push_str(decoded),
        Err(_) => text.extend(bytes.iter().map(|&byte| char::from(byte))),
    }
    bytes.clear();
}

fn escape(cursor: &mut Cursor) -> Option<char> {
    if cursor.peek()?.is_digit(8) {
        return read_code_point(cursor, 8, 3);
    }
    match cursor.bump()? {
        'x' => read_code_point(cursor, 16, usize::MAX),
        'u' => read_code_point(cursor, 16, 4),
        'U' => read_code_point(cursor, 16, 8),
        itself @ ('\\' | '\'' | '"' | '?') => Some(itself),
        letter => control_character(letter),
    }
}
