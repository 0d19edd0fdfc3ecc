//! The lexemes of BNF in which all but names and bars is a terminal, as generators of text read it.

use super::lexer::{self, Lexeme};
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::dialect::Escapes;
use crate::formats::input::Input;
use crate::formats::word::Split;

/// White space counts, except around a bar and at either end of a line. A line that starts with `#`
/// is a comment.
pub fn lexemes<'a>(escapes: Escapes, input: &Input<'a>) -> Vec<Spanned<Lexeme<'a>>> {
    let (mut cursor, mut lexemes) = (Cursor::new(input.text), Vec::new());
    loop {
        cursor.take_while(char::is_whitespace);
        let start = cursor.offset;
        if cursor.peek().is_none() {
            return lexemes;
        } else if cursor.eat("#") {
            cursor.take_line();
            continue;
        } else if let Some(name) = lexer::head(&mut cursor, false) {
            lexemes.push((start, Lexeme::Head(name), cursor.offset));
        }
        let offset = cursor.offset;
        cursor.take_line();
        let line = Cursor { text: &input.text[..cursor.offset], offset };
        push_line(line, escapes, input.options.split == Some(Split::Tokens), &mut lexemes);
    }
}

fn push_line<'a>(
    mut line: Cursor<'a>,
    escapes: Escapes,
    has_tokens: bool,
    lexemes: &mut Vec<Spanned<Lexeme<'a>>>,
) {
    line.take_while(char::is_whitespace);
    while line.peek().is_some() {
        let start = line.offset;
        if line.eat("|") {
            lexemes.push((start, Lexeme::Bar, line.offset));
            line.take_while(char::is_whitespace);
        } else if let Some(name) = lexer::name(&mut line) {
            lexemes.push((start, Lexeme::Name(name), line.offset));
        } else if !line.take_while(char::is_whitespace).is_empty() {
            if !has_tokens && line.peek().is_some_and(|next| next != '|') {
                lexemes.push((start, Lexeme::Sign(&line.text[start..line.offset]), line.offset));
            }
        } else {
            while line.peek().is_some_and(|next| next != '|' && !next.is_whitespace())
                && lexer::name(&mut line.clone()).is_none()
            {
                if line.bump() == Some('\\') && escapes == Escapes::On {
                    line.bump();
                }
            }
            lexemes.push((start, Lexeme::Sign(&line.text[start..line.offset]), line.offset));
        }
    }
}
