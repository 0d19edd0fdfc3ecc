//! The tokens of a `.us` file, a clause at a time.

use std::borrow::Cow;

use super::syntax::Token;
use crate::formats::comments::skip_prolog_blanks;
use crate::formats::cursor::{Cursor, Spanned, is_name_character};
use crate::formats::input::Input;
use crate::formats::lookalikes::CLAUSE_ARROWS;
use crate::formats::quoting::{control_character, read_code_point, read_quoted};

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
        // Prolog's query, unless `?-` is the name of a predicate.
        let is_query = tokens.is_empty() && !cursor.rest().starts_with("?-(") && cursor.eat("?-");
        let token =
            if is_query { Token::Arrow } else { token(cursor, first, follows_bracket, input) };
        tokens.push((start, token, cursor.offset));
    }
}

fn token<'a>(
    cursor: &mut Cursor<'a>,
    first: char,
    follows_bracket: bool,
    input: &mut Input,
) -> Token<'a> {
    if is_name_character(first) {
        return match cursor.take_while(is_name_character) {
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
        _ if cursor.eat_any(&CLAUSE_ARROWS) => return Token::Arrow,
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
        text += &read_quoted(cursor, ['\'', '\n'], |cursor, text| {
            let backslash = cursor.offset - 1..cursor.offset;
            if let Some(character) = escape(cursor) {
                text.push(character);
            } else if !cursor.eat("\n") {
                input
                    .error(backslash, r"expected an escape of Prolog, such as \n, \\, \' or \x1b\");
            }
        });
        if cursor.eat("''") {
            text.push('\'');
        } else if cursor.eat("'") {
            break;
        } else {
            input.error(cursor.span_from(start), "this quote is never closed");
            return Token::Stop;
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
    match first {
        '0'..='7' | 'x' => {
            let character = read_code_point(cursor, if first == 'x' { 16 } else { 8 }, usize::MAX);
            cursor.eat("\\");
            character
        }
        'u' => read_code_point(cursor, 16, 4),
        'U' => read_code_point(cursor, 16, 8),
        'e' => Some('\x1B'),
        's' => Some(' '),
        '\\' | '\'' | '"' | '`' => Some(first),
        _ => control_character(first),
    }
}
