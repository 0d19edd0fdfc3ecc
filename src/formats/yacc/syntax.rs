//! What the lexer and the parser make of a yacc file.

use std::borrow::Cow;

use crate::base::diagnostic::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Symbol(WrittenSymbol<'a>),
    /// A name and the colon after it.
    Head(&'a str),
    /// Whether it is zero, which as a token's number is the end of the input.
    Number(bool),
    Code,
    Bar,
    Semicolon,
    DeclareTokens,
    /// Whether it also declares an associativity.
    DeclarePrecedence(bool),
    /// `%default-prec` if true, and else `%no-default-prec`.
    DefaultPrecedence(bool),
    DeclareNonterminals,
    Start,
    Empty,
    Prec,
    OtherDirective,
}

impl Token<'_> {
    pub fn starts_statement(&self) -> bool {
        use Token::{DeclareNonterminals, DeclarePrecedence, DeclareTokens};
        matches!(self, Token::Head(_) | Token::Start | Token::OtherDirective)
            || matches!(self, Token::DefaultPrecedence(_))
            || matches!(self, DeclareTokens | DeclarePrecedence(_) | DeclareNonterminals)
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

impl<'a> WrittenSymbol<'a> {
    pub fn name(&self) -> Option<&'a str> {
        if let WrittenSymbol::Name(name) = *self { Some(name) } else { None }
    }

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
    /// What follows `%prec`.
    pub precedences: Vec<Element<'a>>,
}

pub enum Part<'a> {
    Element(Element<'a>),
    Precedence(Element<'a>),
    Action,
}

impl<'a> Alternative<'a> {
    pub fn new(span: Span, parts: Vec<Part<'a>>) -> Self {
        let (mut elements, mut precedences) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                Part::Element(element) => elements.push(element),
                Part::Precedence(element) => precedences.push(element),
                Part::Action => {}
            }
        }
        Self { span, elements, precedences }
    }
}

pub enum Declared<'a> {
    Symbol(WrittenSymbol<'a>),
    Number { is_zero: bool },
}

impl<'a> Declared<'a> {
    pub fn symbol(&self) -> Option<&WrittenSymbol<'a>> {
        if let Declared::Symbol(symbol) = self { Some(symbol) } else { None }
    }

    pub fn name(&self) -> Option<&'a str> {
        self.symbol()?.name()
    }
}

pub enum Statement<'a> {
    /// `%token`, where a string is the alias of the symbol before it.
    Tokens(Vec<Declared<'a>>),
    /// A level, after whether it has an associativity.
    Precedence(bool, Vec<Declared<'a>>),
    /// Whether a rule without `%prec` has the precedence of its last token.
    DefaultPrecedence(bool),
    Nonterminals(Vec<Declared<'a>>),
    Start(Vec<Element<'a>>),
    Rules(&'a str, Vec<Alternative<'a>>),
    Other,
}
