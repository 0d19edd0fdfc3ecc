//! What rides on the stacks.

use super::Stack;
use crate::base::budget::{Budget, Exhausted};

/// What is kept of the parses that lead to a stack.
pub trait Ledger {
    type Value: Copy;
    /// A position in the word, or `()` if the ledger has no use for one. Each cell holds one.
    type Position: Position;
    /// The steps that a symbol earns. At that rate the chart would give the same about as soon.
    const STEPS_PER_SYMBOL: usize;
    /// That of the parse that has read nothing.
    const START: Self::Value;

    /// After the rule has derived the word over the span.
    #[inline]
    fn reduced(
        &mut self,
        value: Self::Value,
        _rule: u32,
        _span: [Self::Position; 2],
    ) -> Self::Value {
        value
    }

    /// That of two stacks with the same states, which have just shifted a symbol.
    fn merged(
        &mut self,
        values: [Self::Value; 2],
        lead: Lead,
        budget: &mut Budget,
    ) -> Result<Self::Value, Exhausted>;

    /// Called after each symbol with all the stacks.
    #[inline]
    fn tidy(&mut self, _stacks: &mut [Stack<Self::Value>]) {}

    fn bytes(&self) -> usize {
        0
    }
}

pub trait Position: Copy + Default + Ord {
    fn of(position: u32) -> Self;
}

impl Position for u32 {
    #[inline]
    fn of(position: u32) -> u32 {
        position
    }
}

impl Position for () {
    #[inline]
    fn of(_: u32) {}
}

/// For each of two stacks, whether one of its grammar symbols ends later than that of the other.
pub type Lead = [bool; 2];

/// The ledger of a plain yes or no.
pub struct Verdict;

impl Ledger for Verdict {
    type Value = ();
    type Position = ();
    const STEPS_PER_SYMBOL: usize = 24;
    const START: () = ();

    fn merged(&mut self, _: [(); 2], _: Lead, _: &mut Budget) -> Result<(), Exhausted> {
        Ok(())
    }
}
