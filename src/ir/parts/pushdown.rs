//! The parts that only a pushdown automaton has.

use std::fmt;

use serde::Serialize;

use super::Terminal;

/// When a pushdown automaton that has read the whole word accepts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Acceptance {
    /// When its state is final, whatever is on the stack.
    FinalState,
    /// When its stack is empty, whatever the state.
    EmptyStack,
}

/// How the runs of a pushdown automaton begin and end.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Stack {
    /// The one symbol that the stack holds at first.
    pub bottom: String,
    /// When a run accepts.
    pub acceptance: Acceptance,
}

/// A transition of a pushdown automaton. Each of its three strings can be empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct StackMove {
    /// The name of the state that it leaves.
    pub from: String,
    /// What it reads, one symbol after another.
    pub read: Vec<Terminal>,
    /// What it takes off the stack, top first.
    pub pop: Vec<String>,
    /// What it then puts there, top first.
    pub push: Vec<String>,
    /// The name of the state that it enters.
    pub to: String,
}

impl fmt::Display for Acceptance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Acceptance::FinalState => "final state",
            Acceptance::EmptyStack => "empty stack",
        })
    }
}

impl Stack {
    /// A stack that starts as `bottom`.
    pub fn new(bottom: impl Into<String>, acceptance: Acceptance) -> Self {
        Self { bottom: bottom.into(), acceptance }
    }
}

impl StackMove {
    /// A move that reads nothing and leaves the stack alone.
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        let (read, pop, push) = Default::default();
        Self { from: from.into(), read, pop, push, to: to.into() }
    }

    /// This move, reading these symbols or ranges in turn.
    pub fn reading(self, symbols: impl IntoIterator<Item: Into<Terminal>>) -> Self {
        Self { read: symbols.into_iter().map(Into::into).collect(), ..self }
    }

    /// This move, popping these symbols. The top comes first.
    pub fn popping(self, symbols: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { pop: symbols.into_iter().map(Into::into).collect(), ..self }
    }

    /// This move, pushing these symbols. The top comes first.
    pub fn pushing(self, symbols: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { push: symbols.into_iter().map(Into::into).collect(), ..self }
    }
}
