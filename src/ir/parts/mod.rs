//! The parts of a language as plain values, for looking at one and for building one.
//!
//! [`Language::rules`](crate::Language::rules), [`clauses`](crate::Language::clauses),
//! [`states`](crate::Language::states) and [`moves`](crate::Language::moves) give them, and the
//! builders take them. They serialise as in efsc's JSON format.

mod pushdown;

use serde::Serialize;

pub use pushdown::{Acceptance, Stack, StackMove};

/// What one position of a word may hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Terminal {
    /// One symbol: a character, or a token of several.
    Symbol(String),
    /// Any character from the first to the last.
    Range(char, char),
}

/// One element of a rule's right side.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Item {
    /// A nonterminal, by its name.
    Nonterminal(String),
    /// A symbol or a range.
    #[serde(untagged)]
    Terminal(Terminal),
}

/// A rule of a grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Rule {
    /// The nonterminal that it defines.
    pub left: String,
    /// What that derives. An empty rule has nothing here.
    pub right: Vec<Item>,
    /// Whether efsc made `left` up, as it does for a repetition. Parse trees leave it out.
    #[serde(skip)]
    pub is_helper: bool,
}

/// A rule of a grammar of type 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Production {
    /// What it rewrites: at least one item, and no range.
    pub left: Vec<Item>,
    /// What that becomes.
    pub right: Vec<Item>,
}

/// One element of an atom's argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Piece {
    /// A variable of the clause, by its name.
    Variable(String),
    /// A symbol or, in the head of an EFS's clause, a range.
    #[serde(untagged)]
    Terminal(Terminal),
}

/// A predicate with its arguments.
///
/// In a US program `p(f(g(X)))` has the one argument `f g X`, and `p(f(0))` has `f`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Atom {
    /// The predicate's name.
    pub predicate: String,
    /// Each is a string of symbols and variables.
    pub arguments: Vec<Vec<Piece>>,
}

/// `where X: term`
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Typing {
    /// The variable's name.
    pub variable: String,
    /// The unary predicate that has to hold of it.
    #[serde(rename = "type")]
    pub predicate: String,
}

/// A clause of an EFS or a US program.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Clause {
    /// What it concludes.
    pub head: Atom,
    /// What it needs. A fact has nothing here.
    pub body: Vec<Atom>,
    /// The types of its variables.
    pub types: Vec<Typing>,
}

/// A state of an automaton.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct State {
    /// No other state has this name.
    pub name: String,
    /// Whether runs begin here.
    pub is_start: bool,
    /// Whether a run that ends here accepts.
    pub is_final: bool,
}

/// A transition of an automaton.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Move {
    /// The name of the state that it leaves.
    pub from: String,
    /// What it reads. An empty move reads nothing.
    pub symbol: Option<Terminal>,
    /// The name of the state that it enters.
    pub to: String,
}

impl From<char> for Terminal {
    fn from(character: char) -> Self {
        Terminal::Symbol(character.into())
    }
}

impl From<&str> for Terminal {
    fn from(symbol: &str) -> Self {
        Terminal::Symbol(symbol.into())
    }
}

impl From<std::ops::RangeInclusive<char>> for Terminal {
    fn from(range: std::ops::RangeInclusive<char>) -> Self {
        Terminal::Range(*range.start(), *range.end())
    }
}

impl Item {
    /// The nonterminal of this name.
    pub fn nonterminal(name: impl Into<String>) -> Self {
        Item::Nonterminal(name.into())
    }

    /// `'a'`, the token `"begin"`, or the range `'a'..='z'`.
    pub fn terminal(terminal: impl Into<Terminal>) -> Self {
        Item::Terminal(terminal.into())
    }
}

impl Piece {
    /// The variable of this name.
    pub fn variable(name: impl Into<String>) -> Self {
        Piece::Variable(name.into())
    }

    /// `'a'`, the token `"begin"`, or the range `'a'..='z'`.
    pub fn terminal(terminal: impl Into<Terminal>) -> Self {
        Piece::Terminal(terminal.into())
    }
}

impl Rule {
    /// `left -> right`
    pub fn new(left: impl Into<String>, right: impl IntoIterator<Item = Item>) -> Self {
        Self { left: left.into(), right: right.into_iter().collect(), is_helper: false }
    }
}

impl Production {
    /// `left -> right`
    pub fn new(
        left: impl IntoIterator<Item = Item>,
        right: impl IntoIterator<Item = Item>,
    ) -> Self {
        Self { left: left.into_iter().collect(), right: right.into_iter().collect() }
    }
}

impl Atom {
    /// `predicate(arguments)`
    pub fn new(
        predicate: impl Into<String>,
        arguments: impl IntoIterator<Item = Vec<Piece>>,
    ) -> Self {
        Self { predicate: predicate.into(), arguments: arguments.into_iter().collect() }
    }
}

impl Clause {
    /// `head <- body`
    pub fn new(head: Atom, body: impl IntoIterator<Item = Atom>) -> Self {
        Self { head, body: body.into_iter().collect(), types: Vec::new() }
    }

    /// This clause `where variable: predicate`.
    pub fn typed(mut self, variable: impl Into<String>, predicate: impl Into<String>) -> Self {
        self.types.push(Typing { variable: variable.into(), predicate: predicate.into() });
        self
    }
}

impl State {
    /// A state that is neither a start nor final.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), is_start: false, is_final: false }
    }

    /// This state as a start.
    pub fn starting(self) -> Self {
        Self { is_start: true, ..self }
    }

    /// This state as a final one.
    pub fn accepting(self) -> Self {
        Self { is_final: true, ..self }
    }
}

impl Move {
    /// A move that reads `'a'`, the token `"begin"`, or any of the range `'a'..='z'`.
    pub fn new(
        from: impl Into<String>,
        symbol: impl Into<Terminal>,
        to: impl Into<String>,
    ) -> Self {
        Self { symbol: Some(symbol.into()), ..Self::empty(from, to) }
    }

    /// A move that reads nothing.
    pub fn empty(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self { from: from.into(), symbol: None, to: to.into() }
    }
}
