//! The tokens of an `.efs` file. Between an atom's brackets nearly every character is a symbol.

use super::syntax::{PartKind, Token, is_reserved};
use crate::base::text::{only_char, suggestion};
use crate::formats::comments::skip_prolog_blanks;
use crate::formats::cursor::{Cursor, Spanned, is_name_character, starts_line};
use crate::formats::input::Input;
use crate::formats::lookalikes::{CLAUSE_ARROWS, refuse_pasted_characters};
use crate::formats::quoting::{read_escape, read_quoted};

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Clauses,
    /// After the `(` at this offset, and inside this many more that should have been quoted.
    Arguments {
        open: usize,
        stray: usize,
    },
    /// The symbols of a directive, up to a full stop or the end of the line.
    List,
}

pub struct Lexer<'a, 'i> {
    cursor: Cursor<'a>,
    mode: Mode,
    input: &'i mut Input<'a>,
}

impl<'a> Iterator for Lexer<'a, '_> {
    type Item = Spanned<Token<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let before = self.cursor.offset;
            skip_prolog_blanks(&mut self.cursor, self.input);
            let start = self.cursor.offset;
            if self.mode == Mode::List && self.cursor.text[before..start].contains('\n') {
                self.mode = Mode::Clauses;
            }
            let token = match (self.mode, self.cursor.peek()) {
                (Mode::Arguments { open, .. }, None) => Some(self.close_unclosed(open)),
                (_, None) => return None,
                (Mode::Clauses, Some(first)) => self.between_atoms(first),
                (Mode::Arguments { open, .. }, Some(_))
                    if self.starts_next_clause(before, open) =>
                {
                    Some(self.close_unclosed(open))
                }
                (_, Some(first)) => self.in_pattern(first),
            };
            if let Some(token) = token {
                return Some((start, token, self.cursor.offset));
            }
        }
    }
}

impl<'a, 'i> Lexer<'a, 'i> {
    pub fn new(input: &'i mut Input<'a>) -> Self {
        Self { cursor: Cursor::new(input.text), mode: Mode::Clauses, input }
    }

    fn between_atoms(&mut self, first: char) -> Option<Token<'a>> {
        let start = self.cursor.offset;
        if first.is_alphabetic() {
            let name = self.cursor.take_while(is_name_character);
            let is_keyword = name == "where" && !self.cursor.rest().trim_start().starts_with('(');
            return Some(if is_keyword { Token::Where } else { Token::Name(name) });
        }
        if matches!(first, '<' | ':' | '←' | '⟵') && self.cursor.eat_any(&CLAUSE_ARROWS) {
            return Some(Token::Arrow);
        }
        if first == '?' && starts_line(self.cursor.text, start) && self.cursor.eat("?-") {
            return Some(Token::Arrow);
        }
        self.cursor.bump();
        Some(match first {
            '(' => {
                self.mode = Mode::Arguments { open: start, stray: 0 };
                Token::Open
            }
            ',' => Token::Comma,
            '.' => Token::Stop,
            ':' => Token::Colon,
            '@' => return self.directive(start),
            _ => {
                self.cursor.take_while(|next| next == '>' || is_name_character(next));
                Token::Stray
            }
        })
    }

    fn directive(&mut self, start: usize) -> Option<Token<'a>> {
        let token = match self.cursor.take_while(is_name_character) {
            "start" => return Some(Token::Start),
            "erasing" => return Some(Token::Erasing),
            "alphabet" => Token::Alphabet,
            "variables" => Token::Variables,
            other => {
                let span = self.cursor.span_from(start);
                let error = self
                    .input
                    .error(span, "expected `@start`, `@alphabet`, `@variables` or `@erasing`");
                if let Some(meant) =
                    suggestion(other, ["start", "alphabet", "variables", "erasing"])
                {
                    error.help(format!("did you mean `@{meant}`?"));
                }
                self.cursor.take_line();
                return None;
            }
        };
        self.mode = Mode::List;
        Some(token)
    }

    /// Whether a new line starts here, either with `name(`, which no pattern holds, or after an
    /// error that may have swallowed the `)` for the `(` at `open`.
    fn starts_next_clause(&self, blanks_start: usize, open: usize) -> bool {
        let mut ahead = self.cursor.clone();
        self.cursor.text[blanks_start..self.cursor.offset].contains('\n')
            && (self.input.has_error_on_line(open)
                || (!ahead.take_while(is_name_character).is_empty() && ahead.eat("(")))
    }

    fn close_unclosed(&mut self, open: usize) -> Token<'a> {
        if !self.input.has_error_on_line(open) {
            self.input.error(open..open + 1, "expected a `)` for this `(`");
        }
        self.mode = Mode::Clauses;
        Token::Close
    }

    fn in_pattern(&mut self, first: char) -> Option<Token<'a>> {
        let start = self.cursor.offset;
        if self.mode == Mode::List && is_full_stop(self.cursor.rest()) {
            self.cursor.bump();
            self.mode = Mode::Clauses;
            return Some(Token::Stop);
        }
        if !is_reserved(first) {
            return Some(Token::Piece(self.bare()));
        }
        if matches!(first, '"' | '\'') {
            return Some(Token::Piece(self.quoted_piece(first)));
        }
        self.cursor.bump();
        let (message, help) = match (first, &mut self.mode) {
            (',', Mode::List) => return None,
            (',', _) => return Some(Token::Comma),
            (')', Mode::Arguments { stray: stray @ 1.., .. }) => {
                *stray -= 1;
                return None;
            }
            (')', Mode::Arguments { .. }) => {
                self.mode = Mode::Clauses;
                return Some(Token::Close);
            }
            ('(', Mode::Arguments { stray, .. }) => {
                *stray += 1;
                let help = "is a `)` missing before it? For the symbol, write \"(\"";
                ("expected a symbol, a variable, `,` or `)`, found `(`".to_owned(), help.to_owned())
            }
            ('ε' | 'λ', _) => return Some(Token::Piece(PartKind::Empty)),
            _ => {
                let help = format!("for the symbol, write \"{}\"", first.escape_default());
                (format!("expected a symbol or a variable, found `{first}`"), help)
            }
        };
        self.input.error(self.cursor.span_from(start), message).help(help);
        Some(Token::Piece(PartKind::Bare("")))
    }

    fn bare(&mut self) -> PartKind<'a> {
        let start = self.cursor.offset;
        while let Some(next) = self.cursor.peek() {
            let ends = match next {
                '/' => self.cursor.rest().starts_with("/*"),
                '.' => self.mode == Mode::List && is_full_stop(self.cursor.rest()),
                _ => is_reserved(next) || next.is_whitespace(),
            };
            if ends {
                break;
            }
            self.cursor.bump();
        }
        refuse_pasted_characters(self.input, self.cursor.span_from(start));
        PartKind::Bare(&self.cursor.text[start..self.cursor.offset])
    }

    fn quoted_piece(&mut self, quote: char) -> PartKind<'a> {
        let start = self.cursor.offset;
        let Some(text) = self.quoted(quote) else { return PartKind::Bare("") };
        if text.is_empty() {
            return PartKind::Empty;
        }
        let mut ahead = self.cursor.clone();
        ahead.take_while(char::is_whitespace);
        let has_dots = quote == '\'' && ahead.eat("..");
        ahead.take_while(char::is_whitespace);
        if !has_dots || ahead.peek() != Some('\'') {
            return if quote == '"' { PartKind::Characters(text) } else { PartKind::Symbol(text) };
        }
        self.cursor = ahead;
        let Some(last) = self.quoted(quote) else { return PartKind::Bare("") };
        match only_char(&text).zip(only_char(&last)) {
            Some((first, last)) if first <= last => PartKind::Range(first, last),
            _ => {
                let message = "a range goes from one character to a later one, as in 'a'..'z'";
                self.input.error(self.cursor.span_from(start), message);
                PartKind::Bare("")
            }
        }
    }

    /// The text between two quotes, or `None` after an error.
    fn quoted(&mut self, quote: char) -> Option<Box<str>> {
        let start = self.cursor.offset;
        self.cursor.bump();
        let mut is_sound = true;
        let text = read_quoted(&mut self.cursor, [quote, '\n'], |cursor, text| {
            let Some(character) = read_escape(cursor) else {
                let expected = r#"expected one of the escapes \n \t \r \\ \" \' \u{…}"#;
                self.input.error(cursor.offset - 1..cursor.offset, expected);
                is_sound = false;
                return;
            };
            text.push(character);
        });
        if !self.cursor.eat_char(quote) {
            let error =
                self.input.error(self.cursor.span_from(start), "this quote is never closed");
            error.help(format!("end it on the same line; for the symbol, write \"\\{quote}\""));
            return None;
        }
        is_sound.then(|| text.into())
    }
}

fn is_full_stop(rest: &str) -> bool {
    let mut characters = rest.chars();
    characters.next() == Some('.')
        && characters.next().is_none_or(|next| next.is_whitespace() || next == '%')
}
