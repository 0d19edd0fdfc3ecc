//! The tokens of a `.cfg` file, a line at a time.

use std::borrow::Cow;

use super::spelling::{Apostrophes, Spelling};
use super::syntax::{Token, is_prime};
use crate::base::diagnostic::Span;
use crate::formats::cursor::{Cursor, Spanned, continues_line, is_blank, is_name_character};
use crate::formats::dialect::Escapes;
use crate::formats::input::Input;
use crate::formats::lookalikes::refuse_pasted_characters;
use crate::formats::quoting::{read_escape, read_quoted};

pub const ARROWS: [&str; 10] = ["->", "→", "::=", "-->", "⟶", "–>", "—>", "−>", "‐>", "‑>"];

pub struct Lexer<'a> {
    cursor: Cursor<'a>,
    spelling: Spelling,
    /// The comments that follow an alternative, each from its `#`.
    pub remarks: Vec<Span>,
    /// A token that was read while looking for the end of the line before it.
    next_line: Option<Spanned<Token<'a>>>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, spelling: Spelling) -> Self {
        Self { cursor: Cursor::new(text), spelling, remarks: Vec::new(), next_line: None }
    }

    /// The tokens of the next line and of those that continue it. Empty at the end of the file.
    pub fn line(&mut self, input: &mut Input) -> Vec<Spanned<Token<'a>>> {
        let mut tokens: Vec<Spanned<Token>> = self.next_line.take().into_iter().collect();
        let mut at_line_start = tokens.is_empty();
        loop {
            at_line_start |= self.cursor.take_while(char::is_whitespace).contains('\n');
            let start = self.cursor.offset;
            let previous = tokens.last().filter(|_| !at_line_start);
            match self.cursor.peek() {
                None => return tokens,
                Some('#') if self.comment(previous, input) => continue,
                Some('/') if at_line_start && self.cursor.eat("//") => {
                    self.cursor.take_line();
                    continue;
                }
                Some('\\') if continues_line(self.cursor.rest()) => {
                    self.cursor.take_line();
                    self.cursor.bump();
                    if self.cursor.rest().trim_start_matches(is_blank).starts_with('#') {
                        self.cursor.take_line();
                    }
                    // Blank lines after the backslash do not end the rule.
                    self.cursor.take_while(char::is_whitespace);
                    continue;
                }
                Some(_) => {}
            }
            let Some(token) = self.token(previous.map(|token| &token.1), input) else { continue };
            let starts_rule = at_line_start && self.starts_rule(&token, start, &tokens);
            // An arrow at the start of a line gives the rule above another alternative.
            let repeats_arrow = at_line_start && token == Token::Arrow && tokens.len() > 1;
            let token = if repeats_arrow { Token::Bar } else { token };
            let token = (start, token, self.cursor.offset);
            if starts_rule {
                self.next_line = Some(token);
                return tokens;
            }
            tokens.push(token);
            at_line_start = false;
        }
    }

    /// Whether `token`, the first of its line, ends the rule that `above` holds.
    fn starts_rule(&self, token: &Token, start: usize, above: &[Spanned<Token>]) -> bool {
        let Some((_, last, _)) = above.last() else { return false };
        let (before, after) = self.cursor.text.split_at(start);
        let line = after.lines().next().unwrap_or_default();
        let follows_bar = *last == Token::Bar
            && before.ends_with(is_blank)
            && !line.contains(['→', '⟶', '>', '=', ':'])
            && *token != Token::Start;
        !matches!(token, Token::Bar | Token::Arrow) && !follows_bar
    }

    /// Steps over the comment that the `#` at the cursor starts, if it starts one.
    fn comment(&mut self, previous: Option<&Spanned<Token>>, input: &mut Input) -> bool {
        let here = self.cursor.offset..self.cursor.offset + 1;
        if let Some((_, previous, end)) = previous {
            let after = &self.cursor.rest()[1..];
            let stands_alone = after.chars().next().is_none_or(|c| c.is_whitespace() || c == '|');
            let starts_alternative = matches!(previous, Token::Arrow | Token::Bar);
            if !stands_alone
                || (!starts_alternative && (*end == here.start || after.starts_with('|')))
            {
                return false;
            }
            let comment = after.trim_start_matches(is_blank);
            if starts_alternative {
                input.error(here, "this `#` could be a symbol or the start of a comment").help(
                    "write '#' for the symbol, or `ε # …` for an empty alternative and a comment",
                );
            } else if comment.is_empty() || comment.starts_with(['\n', '|']) {
                let warning = input.warning(here, "this `#` is read as the start of a comment");
                warning.help("write '#' for the symbol");
            } else {
                let length = self.cursor.clone().take_line().len();
                self.remarks.push(here.start..here.start + length);
            }
        }
        self.cursor.take_line();
        true
    }

    fn token(&mut self, previous: Option<&Token>, input: &mut Input) -> Option<Token<'a>> {
        let start = self.cursor.offset;
        if previous.is_none() && self.cursor.eat("%") {
            self.cursor.take_while(is_blank);
            if self.cursor.take_while(char::is_alphabetic) == "start" {
                return Some(Token::Start);
            }
            let error = input.error(self.cursor.span_from(start), "expected `%start`");
            error.help("a comment starts with `#`");
            self.cursor.take_line();
            return None;
        }
        let after_quote = matches!(previous, Some(Token::Quoted(_)));
        Some(match self.cursor.peek()? {
            quote @ ('\'' | '"') => Token::Quoted(self.quoted(quote, input)),
            _ if self.cursor.eat_any(&ARROWS) => Token::Arrow,
            _ if self.cursor.eat_any(&["|", "∣"]) => Token::Bar,
            _ if after_quote && self.cursor.eat("..") => Token::Dots,
            _ => Token::Run(self.run(input)),
        })
    }

    fn run(&mut self, input: &mut Input) -> &'a str {
        let start = self.cursor.offset;
        let mut unchecked = start;
        let mut after_name = false;
        loop {
            let word = self.cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
            after_name |= !word.is_empty();
            let (rest, Some(character)) = (self.cursor.rest(), self.cursor.peek()) else { break };
            let opens_quote = character == '\'' && self.spelling.apostrophes == Apostrophes::Quote;
            let prime = after_name && is_prime(character) && !opens_quote;
            let ends = character.is_whitespace()
                || (matches!(character, '|' | '∣' | '"' | '\'') && !prime)
                || continues_line(rest)
                || ARROWS.iter().any(|arrow| rest.starts_with(arrow));
            if ends {
                break;
            }
            if prime {
                refuse_pasted_characters(input, self.cursor.span_from(unchecked));
                unchecked = self.cursor.offset + character.len_utf8();
            }
            after_name = prime || is_name_character(character);
            self.cursor.bump();
        }
        refuse_pasted_characters(input, self.cursor.span_from(unchecked));
        &self.cursor.text[start..self.cursor.offset]
    }

    fn quoted(&mut self, quote: char, input: &mut Input) -> Cow<'a, str> {
        let start = self.cursor.offset;
        self.cursor.bump();
        let text = if self.spelling.escapes == Escapes::Off {
            Cow::Borrowed(self.cursor.take_while(|it| it != quote && it != '\n'))
        } else if let Some(text) = self.only_escapes(quote) {
            Cow::Owned(text)
        } else {
            self.text_with_backslashes(quote)
        };
        if !self.cursor.eat_char(quote) {
            let error = input.error(self.cursor.span_from(start), "this quote is never closed");
            error.help(format!("end the terminal with `{quote}` on the same line"));
        }
        text
    }

    /// NLTK has no escapes, so `'\times'` keeps its backslash. `'\t'`, with nothing else, is a tab.
    fn only_escapes(&mut self, quote: char) -> Option<String> {
        let mut ahead = self.cursor.clone();
        let mut text = String::new();
        while ahead.eat("\\") {
            text.push(read_escape(&mut ahead)?);
        }
        self.cursor.catch_up_if(ahead.peek() == Some(quote), &ahead).then_some(text)
    }

    /// Here only `\u{…}` is an escape, and a backslash before a quote that more letters follow.
    fn text_with_backslashes(&mut self, quote: char) -> Cow<'a, str> {
        read_quoted(&mut self.cursor, [quote, '\n'], |cursor, text| {
            let inner_quote = cursor.rest().strip_prefix(quote).is_some_and(|after| {
                after.starts_with(|next| is_name_character(next) || next == quote)
            });
            let is_escape = inner_quote || cursor.rest().starts_with("u{");
            text.push(is_escape.then(|| read_escape(cursor)).flatten().unwrap_or('\\'));
        })
    }
}
