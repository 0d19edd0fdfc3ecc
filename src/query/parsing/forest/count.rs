//! The number of trees in a forest.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigUint;

use super::node_map::NodeMap;
use super::{Forest, Node, Packing};
use crate::base::context::{Context, Meter};
use crate::base::error::Result;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Finite(BigUint),
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Count::Finite(count) => count.fmt(out),
            Count::Infinite => out.write_str("infinite"),
        }
    }
}

/// Squaring at each of a few dozen rules gives a number that fits in memory and takes days to
/// compute, so a multiplication costs one step for this many products of two 64-bit digits.
const DIGIT_PRODUCTS_PER_STEP: u64 = 1 << 14;
/// Multiplications below this size are free: their number is polynomial in the word.
const FREE_DIGIT_PRODUCTS: u64 = 1 << 20;

/// A node's count. Most are small, and a large one is often handed up unchanged.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Number {
    Small(u32),
    /// A place in `Numbers::large`.
    Large(u32),
}

const ONE: Number = Number::Small(1);

/// A node whose children are being counted.
struct Visit {
    node: Node,
    /// Where its packings, and the counts of their halves, begin on their stacks.
    packings: usize,
    factors: usize,
}

impl Forest<'_> {
    /// Depth first: a node's count is the sum over its packings of the product of their halves.
    pub fn count(&mut self, context: &Context) -> Result<Count> {
        let mut meter = context.pass("counting parse trees");
        let mut numbers = Numbers::default();
        // `None` while a node is being visited. To meet it again then is to find a cycle.
        let mut counts: NodeMap<Option<Number>> = NodeMap::new(self.length);
        let mut packings: Vec<Packing> = Vec::new();
        let mut factors: Vec<Number> = Vec::new();
        let mut visits: Vec<Visit> = Vec::new();
        let mut wanted = Some(self.root());
        loop {
            match wanted.and_then(|node| self.counted_as(node)) {
                None => factors.push(ONE),
                Some(node) => match counts.get(node) {
                    Some(&Some(count)) => factors.push(count),
                    Some(None) => return Ok(Count::Infinite),
                    None => {
                        counts.get_or_default(node);
                        let factors = factors.len();
                        visits.push(Visit { node, packings: packings.len(), factors });
                        self.packings(node, &mut packings);
                    }
                },
            }
            wanted = loop {
                let Some(visit) = visits.last() else {
                    return Ok(Count::Finite(numbers.get(factors[0]).into_owned()));
                };
                let counted = factors.len() - visit.factors;
                if let Some(packing) = packings.get(visit.packings + counted / 2) {
                    break if counted.is_multiple_of(2) {
                        Some(packing.prefix)
                    } else {
                        packing.last
                    };
                }
                let count = numbers.sum_of_products(&factors[visit.factors..], &mut meter)?;
                *counts.get_or_default(visit.node) = Some(count);
                packings.truncate(visit.packings);
                factors.truncate(visit.factors);
                factors.push(count);
                visits.pop();
                let stacks = size_of_val(&*packings) + size_of_val(&*visits);
                meter.memory(self.bytes() + counts.bytes() + stacks + numbers.bytes)?;
            };
        }
    }

    /// The node under which the count of `node` is kept, or `None` if that count is 1. Nodes that
    /// plainly have the same count share one.
    #[inline]
    fn counted_as(&self, node: Node) -> Option<Node> {
        if self.is_leaf(node) {
            return None;
        }
        let node = self.only_constituent(node).unwrap_or(node);
        // The empty word has the same trees at every position.
        Some(if node.start == node.end { Node { start: 0, end: 0, ..node } } else { node })
    }
}

#[derive(Default)]
struct Numbers {
    large: Vec<BigUint>,
    bytes: usize,
}

impl Numbers {
    fn get(&self, number: Number) -> Cow<'_, BigUint> {
        match number {
            Number::Small(value) => Cow::Owned(value.into()),
            Number::Large(place) => Cow::Borrowed(&self.large[place as usize]),
        }
    }

    /// `factors[0] * factors[1] + factors[2] * factors[3] + …`
    fn sum_of_products(&mut self, factors: &[Number], meter: &mut Meter) -> Result<Number> {
        if let [ONE, only] | [only, ONE] = *factors {
            return Ok(only);
        }
        meter.work(factors.len())?;
        let (mut small, mut large) = (0u128, BigUint::ZERO);
        for &pair in factors.as_chunks().0 {
            match pair {
                [Number::Small(a), Number::Small(b)] => small += u128::from(a) * u128::from(b),
                [a, b] => {
                    let (a, b) = (self.get(a), self.get(b));
                    let products = (a.bits() / 64).saturating_mul(b.bits() / 64);
                    if products >= FREE_DIGIT_PRODUCTS {
                        meter.add_steps(products / DIGIT_PRODUCTS_PER_STEP)?;
                    }
                    meter.work(products.max(1).try_into().unwrap_or(usize::MAX))?;
                    large += &*a * &*b;
                }
            }
        }
        if let (Ok(small), 0) = (u32::try_from(small), large.bits()) {
            return Ok(Number::Small(small));
        }
        large += small;
        self.bytes += size_of::<BigUint>() + (large.bits() / 8) as usize;
        self.large.push(large);
        Ok(Number::Large(self.large.len() as u32 - 1))
    }
}
