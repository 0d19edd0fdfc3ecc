//! A grammar's right side with groups and repetitions, as it is written or drawn.

use std::rc::Rc;

use super::tree::Count;
use crate::ir::{NameId, Terminal};

/// Only [`raise`](super::raise) nests these, and it bounds their depth. So a walk may recurse.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    Name(NameId),
    Terminal(Terminal),
    /// No part is a sequence. Without parts, this is the empty word.
    Sequence(Rc<[Expression]>),
    /// No alternative is a choice.
    Choice(Rc<[Expression]>),
    Repeat(Rc<Expression>, Count),
}

impl Expression {
    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        parts.into_iter().for_each(|part| flat.extend_from_slice(part.parts()));
        if let [only] = &flat[..] { only.clone() } else { Self::Sequence(flat.into()) }
    }

    pub fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        alternatives.into_iter().for_each(|it| flat.extend_from_slice(it.alternatives()));
        if let [only] = &flat[..] { only.clone() } else { Self::Choice(flat.into()) }
    }

    pub fn repeated(self, count: Count) -> Self {
        if count == Count::exactly(1) { self } else { Self::Repeat(Rc::new(self), count) }
    }

    /// What it is a sequence of, which may be itself alone.
    pub fn parts(&self) -> &[Self] {
        if let Self::Sequence(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// What it is a choice of, which may be itself alone.
    pub fn alternatives(&self) -> &[Self] {
        if let Self::Choice(all) = self { all } else { std::slice::from_ref(self) }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Name(_) | Self::Terminal(_) => &[],
            Self::Sequence(children) | Self::Choice(children) => children,
            Self::Repeat(item, _) => std::slice::from_ref(item),
        }
    }

    pub fn is_empty_word(&self) -> bool {
        self.parts().is_empty()
    }

    /// The characters that it is one of, if it is a character or a range.
    pub fn as_range(&self) -> Option<Terminal> {
        match *self {
            Self::Terminal(terminal) if terminal.first.as_char().is_some() => Some(terminal),
            _ => None,
        }
    }

    pub fn as_char(&self) -> Option<char> {
        self.as_range()?.as_single()?.as_char()
    }

    /// `a` for `A | a`, which is what a letter in a caseless string stands for.
    pub fn as_caseless_letter(&self) -> Option<char> {
        let [upper, lower] = self.alternatives() else { return None };
        let lower = lower.as_char().filter(char::is_ascii_lowercase)?;
        (upper.as_char()? == lower.to_ascii_uppercase()).then_some(lower)
    }

    /// The number of its names, terminals and operators.
    pub fn size(&self) -> usize {
        self.children().iter().map(Self::size).fold(1, usize::saturating_add)
    }

    pub fn depth(&self) -> usize {
        self.children().iter().map(Self::depth).max().map_or(0, |deepest| deepest + 1)
    }

    /// The names in it, with repeats.
    pub fn names(&self) -> impl Iterator<Item = NameId> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    &Self::Name(name) => return Some(name),
                    other => pending.extend(other.children()),
                }
            }
        })
    }
}

/// A sequence with its characters joined into strings, which may be `caseless` too.
pub fn pieces(
    parts: &[Expression],
    fits_string: impl Fn(char) -> bool,
    caseless: bool,
) -> Vec<Piece<'_>> {
    let exact = |part: &Expression| part.as_char().filter(|&it| fits_string(it));
    let either_case = |part: &Expression| {
        part.as_caseless_letter().or_else(|| exact(part).filter(|it| !it.is_alphabetic()))
    };
    let (mut pieces, mut rest) = (Vec::new(), parts);
    while let Some(first) = rest.first() {
        let text: String = rest.iter().map_while(exact).collect();
        let loose: String = rest.iter().take_while(|_| caseless).map_while(either_case).collect();
        let lengths = [&text, &loose].map(|it| it.chars().count());
        let (piece, length) = match lengths {
            [exact, longer] if longer > exact => (Piece::Caseless(loose), longer),
            [0, _] => (Piece::Other(first), 1),
            [exact, _] => (Piece::Text(text), exact),
        };
        pieces.push(piece);
        rest = &rest[length..];
    }
    pieces
}

pub enum Piece<'a> {
    Text(String),
    /// Its letters are in lower case, and match in either.
    Caseless(String),
    Other(&'a Expression),
}
