//! The operations, and their names.

use std::fmt;

/// A way to make a language of others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// The words of any of the languages.
    Union,
    /// The words of all of them.
    Intersect,
    /// The words of the first that are in none of the others.
    Minus,
    /// A word of each, one after another.
    Concat,
    /// The words over the language's alphabet that are not in it.
    Complement,
    /// Each word backwards.
    Reverse,
    /// Any number of words, one after another.
    Star,
}

/// Each operation with its name and a few words about it, in the order of the variants.
const OPERATIONS: [(Operation, &str, &str); 7] = [
    (Operation::Union, "union", "the words of any"),
    (Operation::Intersect, "intersect", "the words of all"),
    (Operation::Minus, "minus", "the words of the first that no other has"),
    (Operation::Concat, "concat", "a word of each, one after another"),
    (Operation::Complement, "complement", "the other words over its alphabet"),
    (Operation::Reverse, "reverse", "each word backwards"),
    (Operation::Star, "star", "any number of words, one after another"),
];

impl Operation {
    /// Every operation.
    pub fn all() -> impl Iterator<Item = Operation> + Clone {
        OPERATIONS.iter().map(|entry| entry.0)
    }

    /// Its name, such as `intersect`.
    pub fn name(self) -> &'static str {
        OPERATIONS[self as usize].1
    }

    /// The operation that has this [name](Operation::name).
    pub fn from_name(name: &str) -> Option<Operation> {
        Operation::all().find(|operation| operation.name() == name)
    }

    /// A few words about it.
    pub fn description(self) -> &'static str {
        OPERATIONS[self as usize].2
    }

    /// Whether it takes one language. The others take two or more.
    pub(crate) fn is_unary(self) -> bool {
        matches!(self, Operation::Complement | Operation::Reverse | Operation::Star)
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
