//! The cursor of the hand-written lexers, and the classes of characters that they share.

use crate::base::diagnostic::Span;

/// The offset where a token starts, the token, and the offset where it ends.
pub type Spanned<T> = (usize, T, usize);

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
    pub fn eat_char(&mut self, character: char) -> bool {
        self.peek() == Some(character) && self.bump().is_some()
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

    /// Moves up to a clone that has looked `ahead`, if it `found` what it looked for.
    pub fn catch_up_if(&mut self, found: bool, ahead: &Self) -> bool {
        self.offset = if found { ahead.offset } else { self.offset };
        found
    }

    pub fn span_from(&self, start: usize) -> Span {
        start..self.offset
    }
}

/// A letter, a digit or `_`, of which most notations make their names.
#[inline]
pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// White space within a line.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}

/// Whether `rest` starts with a backslash that is the last thing on its line.
pub fn continues_line(rest: &str) -> bool {
    let after = rest.strip_prefix('\\').map(|after| after.trim_start_matches(is_blank));
    after.is_some_and(|after| after.is_empty() || after.starts_with('\n'))
}

/// The offset of a line and a column in characters, both from 1, as libraries give them.
pub fn offset_of(text: &str, line: usize, column: usize) -> usize {
    let lines = text.split_inclusive('\n').take(line.saturating_sub(1));
    let start: usize = lines.map(str::len).sum();
    let column = text[start..].char_indices().nth(column.saturating_sub(1));
    column.map_or(text.len(), |(offset, _)| start + offset)
}

/// Whether `offset` is in the first column.
pub fn starts_line(text: &str, offset: usize) -> bool {
    offset == 0 || text[..offset].ends_with('\n')
}
