//! Regular expressions, with equal subexpressions stored once.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::spelling;
use crate::ir::{Terminal, merge_terminals};

crate::base::id::define_id! {
    /// An expression in an [`Expressions`]. The empty language has none.
    Expr
}

/// How often something is repeated. Without a `most` there is no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    pub least: u32,
    pub most: Option<u32>,
}

/// The greatest count that PCRE takes.
const GREATEST_COUNT: u32 = 65_535;

impl Count {
    pub const ONCE: Count = Count::exactly(1);
    pub const OPTIONAL: Count = Count { least: 0, most: Some(1) };
    pub const ANY: Count = Count { least: 0, most: None };

    pub const fn exactly(times: u32) -> Self {
        Self { least: times, most: Some(times) }
    }

    /// The count of `x{self} x{other}`, unless it is too great to write.
    pub fn plus(self, other: Self) -> Option<Self> {
        self.combine(other, |a, b| a + b)
    }

    /// The count of `(x{self}){outer}`, unless it has gaps or is too great to write.
    pub fn times(self, outer: Self) -> Option<Self> {
        // The gap between k and k + 1 rounds is widest for the least k.
        let rounds = u64::from(outer.least);
        let reach = if rounds == 0 { Some(0) } else { self.most.map(|it| rounds * u64::from(it)) };
        let has_gap = outer.most != Some(outer.least)
            && reach.is_some_and(|reach| (rounds + 1) * u64::from(self.least) > reach + 1);
        self.combine(outer, |a, b| a * b).filter(|_| !has_gap)
    }

    /// The count of `x{self} | x{later}`, where `later` begins no earlier, unless it has a gap.
    pub fn union(self, later: Self) -> Option<Self> {
        let most = self.most.zip(later.most).map(|(a, b)| a.max(b));
        self.most.is_none_or(|end| later.least <= end + 1).then_some(Self { most, ..self })
    }

    fn combine(self, other: Self, operation: impl Fn(u32, u32) -> u32) -> Option<Self> {
        let least = operation(self.least, other.least);
        let most = self.most.zip(other.most).map(|(a, b)| operation(a, b));
        (most.unwrap_or(least) <= GREATEST_COUNT).then_some(Self { least, most })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Any one character of some merged ranges.
    Set(Box<[Terminal]>),
    /// Without factors, the empty word.
    Sequence(Box<[Expr]>),
    Choice(Box<[Expr]>),
    Repeat(Expr, Count),
}

#[derive(Clone, Copy)]
struct Facts {
    is_nullable: bool,
    length: usize,
}

/// The expressions built so far. Their constructors, which simplify, are in [`super::simplify`].
#[derive(Default)]
pub struct Expressions {
    nodes: IndexSet<Node, FxBuildHasher>,
    facts: Vec<Facts>,
}

impl Expressions {
    pub fn node(&self, expr: Expr) -> &Node {
        &self.nodes[expr.index()]
    }

    pub fn is_nullable(&self, expr: Expr) -> bool {
        self.facts[expr.index()].is_nullable
    }

    /// About the bytes of the expression's text. They can be exponential in its nodes.
    pub fn length(&self, expr: Expr) -> usize {
        self.facts[expr.index()].length
    }

    pub fn total_length(&self, exprs: &[Expr]) -> usize {
        exprs.iter().map(|&expr| self.length(expr)).fold(0, usize::saturating_add)
    }

    /// About the memory that the nodes take, each with its parts and its share of the table.
    pub fn bytes(&self) -> usize {
        self.nodes.len() * 128
    }

    pub fn empty_word(&mut self) -> Expr {
        self.add(Node::Sequence(Box::default()))
    }

    pub fn set(&mut self, mut terminals: Vec<Terminal>) -> Expr {
        merge_terminals(&mut terminals);
        self.add(Node::Set(terminals.into()))
    }

    /// The expression of a node as it is.
    pub fn add(&mut self, node: Node) -> Expr {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.facts.push(self.facts_of(&self.nodes[index]));
        }
        Expr::new(index)
    }

    fn facts_of(&self, node: &Node) -> Facts {
        const GROUP: usize = "(?:)".len();
        let (is_nullable, inside, own) = match node {
            Node::Set(ranges) => (false, 0, spelling::set(ranges).len()),
            Node::Sequence(factors) => {
                (factors.iter().all(|&it| self.is_nullable(it)), self.total_length(factors), 0)
            }
            Node::Choice(options) => {
                let is_nullable = options.iter().any(|&it| self.is_nullable(it));
                (is_nullable, self.total_length(options), options.len() - 1 + GROUP)
            }
            &Node::Repeat(body, count) => {
                let is_atom = matches!(self.node(body), Node::Set(_) | Node::Choice(_));
                let own = spelling::count(count).len() + if is_atom { 0 } else { GROUP };
                (count.least == 0 || self.is_nullable(body), self.length(body), own)
            }
        };
        Facts { is_nullable, length: inside.saturating_add(own) }
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    fn holds(count: Count, times: u32) -> bool {
        count.least <= times && count.most.is_none_or(|most| times <= most)
    }

    #[test]
    fn nested_counts_are_joined_exactly_when_they_have_no_gap() {
        let bounds = iproduct!(0..4, [Some(1), Some(2), Some(3), Some(5), None]);
        let counts = bounds.map(|(least, most)| Count { least, most });
        let counts = counts.filter(|&count| holds(count, count.least));
        for (inner, outer) in iproduct!(counts.clone(), counts) {
            let reachable = |total: u32| {
                (0..=40).filter(|&rounds| holds(outer, rounds)).any(|rounds| {
                    rounds * inner.least <= total && total <= rounds * inner.most.unwrap_or(40)
                })
            };
            let totals: Vec<u32> = (0..=40).filter(|&total| reachable(total)).collect();
            match inner.times(outer) {
                Some(joined) => assert!((0..=40).filter(|&it| holds(joined, it)).eq(totals)),
                None => assert!(totals.windows(2).any(|pair| pair[1] > pair[0] + 1)),
            }
        }
    }
}
