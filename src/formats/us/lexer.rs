//! The tokens of a `.us` file, a clause at a time.

use std::borrow::Cow;

use super::syntax::Token;
use crate::formats::comments::skip_prolog_blanks;
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::input::Input;

const ARROWS: [&str; 10] = [":-", "<-", "←", "⟵", ":–", ":—", ":−", "<–", "<—", "<−"];

/// Replaces `tokens` with those up to the next full stop. None are left at the end of the file.
pub fn clause<'a>(
    cursor: &mut Cursor<'a>,
    tokens: &mut Vec<Spanned<Token<'a>>>,
    input: &mut Input,
) {
    tokens.clear();
    while tokens.last().is_none_or(|last| last.1 != Token::Stop) {
        skip_prolog_blanks(cursor, input);
        let (start, Some(first)) = (cursor.offset, cursor.peek()) else { return };
        let follows_bracket = tokens.last().is_some_and(|last| last.1 == Token::Close);
        let token = token(cursor, first, follows_bracket, input);
        tokens.push((start, token, cursor.offset));
    }
}

fn token<'a>(
    cursor: &mut Cursor<'a>,
    first: char,
    follows_bracket: bool,
    input: &mut Input,
) -> Token<'a> {
    if first.is_alphanumeric() || first == '_' {
        return match cursor.take_while(|next| next.is_alphanumeric() || next == '_') {
            "0" => Token::Zero,
            name if first.is_uppercase() || first == '_' => Token::Variable(name),
            _ if first.is_numeric() => Token::Stray,
            name => Token::Name(Cow::Borrowed(name)),
        };
    }
    if !follows_bracket && is_symbol_character(first) {
        let mut ahead = cursor.clone();
        let name = ahead.take_while(is_symbol_character);
        if ahead.peek() == Some('(') {
            *cursor = ahead;
            return Token::Name(Cow::Borrowed(name));
        }
    }
    match first {
        '\'' => return quoted(cursor, input),
        '(' | ')' | ',' | '.' => {}
        _ if cursor.eat_any(&ARROWS) => return Token::Arrow,
        _ => {}
    }
    cursor.bump();
    match first {
        '(' => Token::Open,
        ')' => Token::Close,
        ',' => Token::Comma,
        '.' => Token::Stop,
        _ => Token::Stray,
    }
}

/// Prolog makes atoms of these without quotes, as in `+(X)`.
fn is_symbol_character(character: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(character)
}

fn quoted<'a>(cursor: &mut Cursor<'a>, input: &mut Input) -> Token<'a> {
    let start = cursor.offset;
    cursor.bump();
    let mut text = String::new();
    loop {
        text.push_str(cursor.take_while(|next| !matches!(next, '\'' | '\\' | '\n')));
        let here = cursor.offset;
        if cursor.eat("''") {
            text.push('\'');
        } else if cursor.eat("'") {
            break;
        } else if !cursor.eat("\\") {
            input.error(start..here, "this quote is never closed");
            return Token::Stop;
        } else if let Some(character) = escape(cursor) {
            text.push(character);
        } else if !cursor.eat("\n") {
            input.error(
                here..here + 1,
                r"expected an escape of Prolog, such as \n, \\, \' or \x1b\",
            );
        }
    }
    if text.is_empty() {
        input.error(cursor.span_from(start), "a name cannot be empty");
        return Token::Stray;
    }
    Token::Name(Cow::Owned(text))
}

/// Reads what follows a backslash in a quoted atom.
fn escape(cursor: &mut Cursor) -> Option<char> {
    let first = cursor.peek().filter(|&first| first != '\n')?;
    if !first.is_digit(8) {
        cursor.bump();
    }
    let (radix, most_digits) = match first {
        '0'..='7' => (8, usize::MAX),
        'x' => (16, usize::MAX),
        'u' => (16, 4),
        'U' => (16, 8),
        '\\' | '\'' | '"' | '`' => return Some(first),
        _ => {
            return "abtnvfres"
                .find(first)
                .and_then(|at| "\x07\x08\t\n\x0B\x0C\r\x1B ".chars().nth(at));
        }
    };
    let mut room = 0..most_digits;
    let digits = cursor.take_while(|digit| digit.is_digit(radix) && room.next().is_some());
    if most_digits == usize::MAX {
        cursor.eat("\\");
    }
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
