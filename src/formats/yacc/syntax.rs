//! What the lexer and the parser make of a yacc file.

use std::borrow::Cow;

use crate::base::diagnostic::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Symbol(WrittenSymbol<'a>),
    /// A name and the colon after it.
    Head(&'a str),
    Number,
    Code,
    Bar,
    Semicolon,
    DeclareTokens,
    DeclarePrecedence,
    Start,
    Empty,
    Prec,
    OtherDirective,
}

impl Token<'_> {
    pub fn starts_statement(&self) -> bool {
        use Token::{DeclarePrecedence, DeclareTokens, Head, OtherDirective, Start};
        matches!(self, Head(_) | DeclareTokens | DeclarePrecedence | Start | OtherDirective)
    }
}

/// A symbol as it is spelled. To Bison `a`, `'a'` and `"a"` are three symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum WrittenSymbol<'a> {
    Name(&'a str),
    Character(Cow<'a, str>),
    String(Cow<'a, str>),
    /// `%empty`
    Empty,
}

impl WrittenSymbol<'_> {
    pub fn text(&self) -> &str {
        match self {
            WrittenSymbol::Name(name) => name,
            WrittenSymbol::Character(text) | WrittenSymbol::String(text) => text,
            WrittenSymbol::Empty => "",
        }
    }
}

pub struct Element<'a> {
    pub span: Span,
    pub written: WrittenSymbol<'a>,
}

pub struct Alternative<'a> {
    pub span: Span,
    pub elements: Vec<Element<'a>>,
}

pub enum Statement<'a> {
    /// `%token`, where a string is the alias of the symbol before it.
    Tokens(Vec<Element<'a>>),
    Precedence(Vec<Element<'a>>),
    Start(Vec<Element<'a>>),
    Rules(&'a str, Vec<Alternative<'a>>),
    Other,
}
