//! What the hand-written lexers and the LALRPOP parsers share.
//!
//! A grammar names its terminals as a message would (`"a name"`, ``"`->`"``), so that the list of
//! what was expected is in the user's terms. A lexer records its own errors and goes on.

use std::convert::Infallible;

use lalrpop_util::ParseError;

use super::input::Input;
use crate::base::diagnostic::Span;
use crate::base::text::{either, is_invisible, shortened};

/// A token between its start and its end.
pub type Spanned<T> = (usize, T, usize);

pub type SyntaxError<T> = ParseError<usize, T, Infallible>;

/// A position in the text, for a lexer.
#[derive(Clone)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    #[inline]
    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.offset += character.len_utf8())
    }

    /// Steps over `prefix`, if it comes next.
    #[inline]
    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.offset += if found { prefix.len() } else { 0 };
        found
    }

    #[inline]
    pub fn eat_any(&mut self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.eat(prefix))
    }

    #[inline]
    pub fn take_while(&mut self, mut test: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !test(character)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Steps to the end of the line, and not over it.
    pub fn take_line(&mut self) -> &'a str {
        self.take_while(|character| character != '\n')
    }

    /// Steps past the next `end`, or else to the end of the text. False if there is none.
    pub fn skip_past(&mut self, end: &str) -> bool {
        let found = self.rest().find(end);
        self.offset = found.map_or(self.text.len(), |at| self.offset + at + end.len());
        found.is_some()
    }

    pub fn span_from(&self, start: usize) -> Span {
        start..self.offset
    }

    /// Steps over white space and Prolog's comments, `% …` and `/* … */`.
    pub fn skip_prolog_blanks(&mut self, input: &mut Input) {
        loop {
            self.take_while(char::is_whitespace);
            let start = self.offset;
            if self.eat("%") {
                self.take_line();
            } else if !self.eat("/*") {
                return;
            } else if let Some(length) = self.rest().find("*/") {
                self.offset += length + 2;
            } else {
                input
                    .error(start..start + 2, "this comment is never closed")
                    .help("end it with `*/`");
                self.offset = self.text.len();
            }
        }
    }
}

/// The text from the first thing that no format takes for a comment.
pub fn after_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    loop {
        let block = [("/*", "*/"), ("(*", "*)")].into_iter().find(|ends| rest.starts_with(ends.0));
        let end = match block {
            Some((_, end)) => end,
            None if rest.starts_with(['%', '#', ';']) || rest.starts_with("//") => "\n",
            None => return rest,
        };
        rest = rest.split_once(end).map_or("", |(_, after)| after.trim_start());
    }
}

/// The offset of a line and a column in characters, both from 1, as libraries give them.
pub fn offset_of(text: &str, line: usize, column: usize) -> usize {
    let lines = text.split_inclusive('\n').take(line.saturating_sub(1));
    let start: usize = lines.map(str::len).sum();
    let column = text[start..].char_indices().nth(column.saturating_sub(1));
    column.map_or(text.len(), |(offset, _)| start + offset)
}

/// Records a parser's error as "expected …, found …".
pub fn report<T>(input: &mut Input, error: SyntaxError<T>) {
    let (span, expected) = match error {
        ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
            (start..end, expected)
        }
        ParseError::UnrecognizedEof { location, expected } => (location..location, expected),
        ParseError::ExtraToken { token: (start, _, end) } => (start..end, Vec::new()),
        ParseError::InvalidToken { location } => (location..location, Vec::new()),
    };
    let expected = expected.iter().map(|name| {
        let name = name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name);
        name.replace("\\\"", "\"").replace("\\\\", "\\")
    });
    unexpected(input, span, &either(expected));
}

/// Records that `span` holds something other than `expected`, unless its line has an error already.
pub fn unexpected(input: &mut Input, span: Span, expected: &str) {
    if input.has_error_on_line(span.start) {
        return;
    }
    let (found, rest) = (&input.text[span.clone()], &input.text[span.start..]);
    let description = match found.trim() {
        "" if rest.trim_start().is_empty() => "the end of the file".to_owned(),
        "" => "the end of the line".to_owned(),
        text => format!("`{}`", shortened(text)),
    };
    let message = match expected {
        "" => format!("unexpected {description}"),
        _ => format!("expected {expected}, found {description}"),
    };
    let error = input.error(span, message);
    if let Some(help) = found.chars().take(40).find_map(lookalike_help) {
        error.help(help);
    }
}

/// A quote or dash that word processors put in for a plain one. Unquoted, it is never a symbol.
pub fn is_typographic(character: char) -> bool {
    matches!(character, '\u{2010}'..='\u{2014}' | '−' | '‘'..='‟')
}

/// The plain form of a character that comes from a PDF, a word processor or a wide font.
pub fn plain_form(character: char) -> Option<String> {
    let plain = match character {
        '‘' | '’' | '‚' | '‛' | '′' | '´' => "'",
        '“' | '”' | '„' | '‟' | '″' => "\"",
        '\u{2010}'..='\u{2015}' | '−' => "-",
        '→' | '⟶' | '⇒' | '⟹' | '➔' | '➝' | '\u{F0E0}' | '\u{F0AE}' => "->",
        '←' | '⟵' | '⇐' | '⟸' | '\u{F0DF}' | '\u{F0AC}' => "<-",
        '∣' | '│' | '┃' | '⎮' | '¦' => "|",
        '∗' => "*",
        '…' => "...",
        '。' => ".",
        '、' => ",",
        '！'..='～' => return char::from_u32(character as u32 - 0xFEE0).map(String::from),
        _ => return None,
    };
    Some(plain.to_owned())
}

pub fn is_pasted_arrow(character: char) -> bool {
    !character.is_ascii() && plain_form(character).is_some_and(|plain| plain == "->")
}

/// Names a look-alike character and its plain form.
pub fn lookalike_help(character: char) -> Option<String> {
    let plain = plain_form(character)?;
    Some(format!("`{character}` is U+{:04X}; its plain form is `{plain}`", character as u32))
}

/// Records an error for each typographic or invisible character in unquoted text.
pub fn refuse_pasted_characters(input: &mut Input, span: Span) {
    let text = &input.text[span.clone()];
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return;
    }
    for (offset, character) in text.char_indices() {
        let (start, code) = (span.start + offset, character as u32);
        let here = start..start + character.len_utf8();
        if let Some(plain) = plain_form(character).filter(|_| is_typographic(character)) {
            let message =
                format!("`{character}` (U+{code:04X}) is a typographic form of `{plain}`");
            input.error(here, message).help(format!("write `{plain}`, or quote it as a symbol"));
        } else if is_invisible(character) {
            let help = format!("remove it, or write '\\u{{{code:x}}}' for the symbol");
            input.error(here, format!("U+{code:04X} is an invisible character")).help(help);
        }
    }
}
