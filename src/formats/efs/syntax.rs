//! An `.efs` file as it is written.

use std::ops::Range;

use crate::base::diagnostic::Span;

#[derive(Clone, Debug)]
pub enum Token<'a> {
    Name(&'a str),
    Piece(PartKind<'a>),
    Open,
    Close,
    Comma,
    Stop,
    Colon,
    Arrow,
    Where,
    Start,
    Alphabet,
    Variables,
    Erasing,
    /// Something that fits nowhere, which the parser reports.
    Stray,
}

/// A part of an atom's arguments.
#[derive(Clone, Debug)]
pub enum PartKind<'a> {
    /// Symbols and variables with no space between them.
    Bare(&'a str),
    /// `"…"`: a symbol for each character.
    Characters(Box<str>),
    /// `'…'`: one symbol.
    Symbol(Box<str>),
    Range(char, char),
    /// `ε`
    Empty,
    /// Ends an argument.
    Comma,
}

pub struct Part<'a> {
    pub span: Span,
    pub kind: PartKind<'a>,
}

/// Positions in the one list of all the file's parts.
pub type Parts = Range<usize>;

pub struct Element<'a> {
    pub span: Span,
    pub kind: ElementKind<'a>,
}

pub enum ElementKind<'a> {
    Atom(&'a str, Parts),
    /// `X: term`
    Typing(&'a str, &'a str),
    Arrow,
    Comma,
    Stop,
    Where,
    Start(&'a str),
    Alphabet(Parts),
    Variables(Parts),
    Erasing,
    /// Where the parser met an error.
    Broken,
}

/// The characters that are not symbols unless they are quoted, capitals and white space aside.
pub fn is_reserved(character: char) -> bool {
    matches!(character, '(' | ')' | ',' | '"' | '\'' | '\\' | '%' | 'ε' | 'λ')
}

/// The letters that the papers use as variables.
pub fn is_paper_variable(character: char) -> bool {
    matches!(character, 'w'..='z')
}

/// The variable that `text` starts with, given that it does: a letter and the digits after it.
pub fn leading_variable(text: &str) -> &str {
    let letter = text.chars().next().map_or(0, char::len_utf8);
    &text[..letter + text[letter..].bytes().take_while(u8::is_ascii_digit).count()]
}

/// The shorter variables that `name` could be a slip for: `X1` may have been meant as `X 1`.
/// Only the first few are tried, so that a name with very many digits costs no more.
pub fn shorter_readings(name: &str) -> impl Iterator<Item = &str> {
    name.char_indices().skip(1).take(8).map(|(end, _)| &name[..end])
}
