//! Counts the parses that lead to each stack.

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Lead, Ledger, Stack};
use crate::base::budget::{Budget, Exhausted};

/// Whenever one stack is left, its number is a factor of the result and is set aside. So the
/// numbers on the stacks stay small, and the large ones are multiplied only once, at the end.
#[derive(Default)]
pub struct Tally {
    factors: Vec<u64>,
}

impl Tally {
    /// `last` is the value of the stack that has accepted.
    pub fn total(self, last: u64) -> BigUint {
        let factors = self.factors.into_iter().map(BigUint::from);
        factors.tree_reduce(|a, b| a * b).unwrap_or(1u8.into()) * last
    }
}

impl Ledger for Tally {
    type Value = u64;
    type Position = ();
    const STEPS_PER_SYMBOL: usize = 128;
    const START: u64 = 1;

    #[inline]
    fn merged(&mut self, [a, b]: [u64; 2], _: Lead, _: &mut Budget) -> Result<u64, Exhausted> {
        a.checked_add(b).ok_or(Exhausted)
    }

    #[inline]
    fn tidy(&mut self, stacks: &mut [Stack<u64>]) {
        let [Stack { value: value @ 2.., .. }] = stacks else { return };
        let factor = std::mem::replace(value, 1);
        let product = self.factors.pop_if(|last| last.checked_mul(factor).is_some());
        self.factors.push(product.unwrap_or(1) * factor);
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.factors)
    }
}
