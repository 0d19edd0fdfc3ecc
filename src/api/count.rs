//! A number of words or of proofs.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::query::parsing;

/// A number of words or of proof trees, which can be of any size. It prints as digits, or as
/// `infinite`. In a [`Reply`](crate::Reply) it is `unknown` if a limit stopped the counting.
///
/// It serialises as that text, since it can pass what a JSON number holds exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(pub(super) Option<parsing::Count>);

/// A number of proof trees.
pub type ProofCount = Count;

impl Count {
    /// Whether there is no end to them, as with the proofs through a cycle of unit rules.
    pub fn is_infinite(&self) -> bool {
        self.0 == Some(parsing::Count::Infinite)
    }

    /// Whether the counting came to its end.
    pub fn is_known(&self) -> bool {
        self.0.is_some()
    }

    /// The number, if it is finite and fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.0.as_ref()? {
            parsing::Count::Finite(count) => u64::try_from(count).ok(),
            parsing::Count::Infinite => None,
        }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(count) => count.fmt(out),
            None => out.write_str("unknown"),
        }
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
