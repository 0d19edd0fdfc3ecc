//! A `.cfg` file as it is written, before its runs are given a meaning.

use std::borrow::Cow;

use crate::base::diagnostic::Span;
use crate::base::text::only_char;
use crate::formats::cursor::is_name_character;

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    /// Unquoted characters with no space between them.
    Run(&'a str),
    Quoted(Cow<'a, str>),
    Arrow,
    Bar,
    Dots,
    Start,
}

pub enum Line<'a> {
    Start(&'a str),
    Rules { left: &'a str, span: Span, alternatives: Vec<Alternative<'a>> },
}

pub struct Alternative<'a> {
    /// From the arrow or bar before it.
    pub span: Span,
    pub parts: Vec<Part<'a>>,
}

/// An alternative with its left side.
pub struct WrittenRule<'a> {
    pub left: &'a str,
    pub span: Span,
    pub parts: Vec<Part<'a>>,
    /// It is the first alternative after its left side.
    pub starts_line: bool,
}

pub struct Part<'a> {
    pub span: Span,
    pub kind: PartKind<'a>,
}

pub enum PartKind<'a> {
    Run(&'a str),
    Quoted(Cow<'a, str>),
    /// `None` if its ends are not two characters in order.
    Range(Option<(char, char)>),
}

impl PartKind<'_> {
    pub fn range(first: &str, last: &str) -> Self {
        PartKind::Range(only_char(first).zip(only_char(last)).filter(|(first, last)| first <= last))
    }
}

impl<'a> Part<'a> {
    pub fn run(&self) -> Option<&'a str> {
        match self.kind {
            PartKind::Run(run) => Some(run),
            _ => None,
        }
    }
}

pub fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '’' | '′')
}

/// A nonterminal as NLTK allows it.
pub fn is_nltk_name(run: &str) -> bool {
    run.starts_with(|character| is_name_character(character) || character == '/')
        && !run.starts_with("//")
        && run.chars().all(|character| is_name_character(character) || "/^<>-".contains(character))
}
