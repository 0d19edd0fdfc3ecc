//! A `.us` file as it is written.

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::base::diagnostic::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    Name(Cow<'a, str>),
    Variable(&'a str),
    Zero,
    Open,
    Close,
    Comma,
    Stop,
    Arrow,
    /// Something that fits nowhere, which the parser reports.
    Stray,
}

pub struct Clause<'a> {
    pub head: Term<'a>,
    pub body: Vec<Term<'a>>,
}

pub struct Term<'a> {
    /// From the inside out, so that an atom's predicate is the last.
    pub names: SmallVec<[Cow<'a, str>; 3]>,
    pub end: End<'a>,
    pub end_span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End<'a> {
    Zero,
    Variable(&'a str),
}
