//! The tokens of an ANTLR file.

use super::syntax::{Token, is_token_name};
use crate::base::diagnostic::Span;
use crate::formats::comments::skip_blanks;
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::quoting::read_quoted;

/// These are keywords only between the rules and in their heads.
const KEYWORDS: [&str; 11] = [
    "grammar", "lexer", "parser", "import", "mode", "fragment", "returns", "locals", "throws",
    "catch", "finally",
];
/// A longer sign comes before one that it starts with.
const SIGNS: [&str; 22] = [
    "::", "..", "->", "+=", "=>", ":", ";", ",", "|", "(", ")", "<", ">", "=", "?", "*", "+", ".",
    "~", "@", "#", "}",
];

/// What stopped the lexer.
pub enum Fault {
    NeverClosed(Span, &'static str),
    Unexpected(Span),
}

/// Whether `text` starts with a header such as `parser grammar Name;`.
pub fn starts_grammar(text: &str) -> bool {
    let mut lexer = Lexer::new(text);
    let tokens = std::iter::from_fn(|| lexer.next().ok().flatten().map(|token| token.1));
    let mut tokens = tokens.take(4).skip_while(|it| matches!(it, Token::Fixed("lexer" | "parser")));
    tokens.next() == Some(Token::Fixed("grammar"))
        && matches!(tokens.next(), Some(Token::RuleName(_) | Token::Capitalized(_)))
        && tokens.next() == Some(Token::Fixed(";"))
}

/// The tokens up to the first fault.
pub fn tokens(text: &str) -> (Vec<Spanned<Token<'_>>>, Option<Fault>) {
    let (mut lexer, mut tokens) = (Lexer::new(text), Vec::new());
    loop {
        match lexer.next() {
            Ok(Some(token)) => tokens.push(token),
            last => return (tokens, last.err()),
        }
    }
}

struct Lexer<'a> {
    cursor: Cursor<'a>,
    previous: Option<Token<'a>>,
    /// Between a rule's `:` and its `;`.
    in_body: bool,
    /// In the braces of `options`, `tokens` or `channels`.
    in_list: bool,
    /// In such a rule `[` starts a set, and elsewhere arguments.
    in_lexer_rule: bool,
}

fn is_name_character(character: char) -> bool {
    crate::formats::cursor::is_name_character(character)
        || matches!(character, '·' | '\u{300}'..='\u{36F}' | '\u{3001}'..='\u{D7FF}')
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str) -> Self {
        let cursor = Cursor::new(text);
        Self { cursor, previous: None, in_body: false, in_list: false, in_lexer_rule: false }
    }

    fn next(&mut self) -> Result<Option<Spanned<Token<'a>>>, Fault> {
        skip_blanks(&mut self.cursor, &["//"]).map_err(|it| Fault::NeverClosed(it, "comment"))?;
        let start = self.cursor.offset;
        let Some(character) = self.cursor.peek() else { return Ok(None) };
        let never_closed = |what| Fault::NeverClosed(start..start + 1, what);
        let token = match character {
            '0'..='9' => Token::Number(self.cursor.take_while(|c| c.is_ascii_digit())),
            '\'' => Token::Literal(enclosed(&mut self.cursor, '\'').ok_or(never_closed("quote"))?),
            '[' if self.in_body && self.in_lexer_rule => {
                Token::Set(enclosed(&mut self.cursor, ']').ok_or(never_closed("set"))?)
            }
            '[' => {
                self.skip_code('[', ']').map(|()| Token::Arguments).ok_or(never_closed("`[`"))?
            }
            '{' => self.skip_code('{', '}').map(|()| Token::Action).ok_or(never_closed("`{`"))?,
            _ if is_name_character(character) => self.word(),
            _ => {
                let sign = SIGNS.into_iter().find(|sign| self.cursor.eat(sign));
                Token::Fixed(sign.ok_or(Fault::Unexpected(start..start + character.len_utf8()))?)
            }
        };
        match token {
            Token::Fixed(":") => self.in_body = true,
            Token::Fixed(";") if !self.in_list => self.in_body = false,
            Token::Fixed("options" | "tokens" | "channels") => self.in_list = true,
            Token::Fixed("}") => self.in_list = false,
            _ => {}
        }
        self.previous = Some(token);
        Ok(Some((start, token, self.cursor.offset)))
    }

    fn word(&mut self) -> Token<'a> {
        let word = self.cursor.take_while(is_name_character);
        let mut ahead = self.cursor.clone();
        _ = skip_blanks(&mut ahead, &["//"]);
        let is_part = matches!(self.previous, Some(Token::Fixed("@" | "::" | "throws" | ",")));
        let is_outside = !(self.in_body || self.in_list || is_part);
        let starts_list = match word {
            "options" => is_outside || self.previous == Some(Token::Fixed("(")),
            "tokens" | "channels" => is_outside,
            _ => false,
        };
        if self.cursor.catch_up_if(starts_list && ahead.eat("{"), &ahead) {
            return Token::Fixed(word);
        }
        if is_outside && !matches!(ahead.peek(), Some(':' | ';')) {
            if KEYWORDS.contains(&word) {
                return Token::Fixed(word);
            } else if matches!(word, "public" | "private" | "protected") {
                return Token::Fixed("public");
            }
        }
        if is_outside {
            self.in_lexer_rule = is_token_name(word);
        }
        if is_token_name(word) { Token::Capitalized(word) } else { Token::RuleName(word) }
    }

    /// Steps over code in the target language, from `open` to past its `close`.
    fn skip_code(&mut self, open: char, close: char) -> Option<()> {
        let mut depth = 0usize;
        loop {
            if open == '{' {
                skip_blanks(&mut self.cursor, &["//"]).ok()?;
            }
            // A quote that is not closed on its line is in a `#` comment or is a Rust lifetime.
            let mut ahead = self.cursor.clone();
            let quote = self.cursor.peek().filter(|next| matches!(next, '"' | '\''));
            let is_string = quote.is_some_and(|quote| enclosed(&mut ahead, quote).is_some());
            if self.cursor.catch_up_if(is_string, &ahead) {
                continue;
            }
            match self.cursor.bump()? {
                '\\' => _ = self.cursor.bump(),
                character if character == open => depth += 1,
                character if character == close && depth == 1 => return Some(()),
                character if character == close => depth -= 1,
                _ => {}
            }
        }
    }
}

/// The text between the next character and `close`, if that is on the line.
fn enclosed<'a>(cursor: &mut Cursor<'a>, close: char) -> Option<&'a str> {
    cursor.bump();
    let start = cursor.offset;
    read_quoted(cursor, [close, '\n'], |cursor, _| _ = cursor.bump());
    let text = &cursor.text[start..cursor.offset];
    cursor.eat_char(close).then_some(text)
}
