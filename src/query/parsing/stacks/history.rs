//! Keeps one parse for each stack, such that the tree is the one that the forest would give first.
//!
//! The forest chooses at each node from the root down. So a parse is out as soon as a rival with
//! the same future makes a better choice at some node of the same name and span.

use std::cmp::Ordering;

use super::pool::{Linked, Pool};
use super::{Lead, Ledger, Stack};
use crate::base::budget::{Budget, Exhausted};
use crate::query::parsing::grammar::{Grammar, Next};
use crate::query::parsing::tree::{Tree, TreeNode};

/// A parse is the list of its reductions, the last one first. That is its tree from the root down
/// and from right to left.
pub struct History<'a> {
    grammar: &'a Grammar,
    /// Until the tree is linked, a node's `first` is the place of the reduction before it.
    nodes: Pool<TreeNode>,
}

impl Linked for TreeNode {
    #[inline]
    fn link(&mut self) -> &mut u32 {
        &mut self.first
    }
}

impl<'a> History<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, nodes: Pool::new(TreeNode { rule: 0, start: 0, end: 0, first: 0 }) }
    }

    pub fn into_tree(self, parse: u32) -> Tree {
        Tree::link(self.nodes.into_list(parse), self.grammar)
    }

    /// Orders two parses whose stacks have the same symbols with the same spans, the better first.
    /// The first nodes in which they differ have the same name and the same end.
    fn order(&self, mut places: [u32; 2], budget: &mut Budget) -> Result<Ordering, Exhausted> {
        // The last nodes before those that are not empty. If any node's way out passes over the
        // difference, it is theirs.
        let mut above = None;
        let [a, b] = loop {
            budget.spend(1)?;
            let [a, b] = places.map(|place| self.nodes[place]);
            if (a.rule, a.start) != (b.rule, b.start) {
                break [a, b];
            }
            above = if a.start < a.end { Some(places) } else { above };
            places = [a.first, b.first];
        };
        if a.start != b.start {
            let order = above.map_or(Ok(Ordering::Equal), |it| self.order_of_ways(it, budget))?;
            return Ok(order.then(b.start.cmp(&a.start)));
        }
        if a.start < a.end {
            return self.order_of_ways(places, budget);
        }
        let end = self.grammar.end_of(a.rule);
        let is_lowest = self.grammar.empty_rule(self.grammar[end].left) == Some(end);
        Ok(if is_lowest { Ordering::Less } else { Ordering::Greater })
    }

    fn order_of_ways(&self, [a, b]: [u32; 2], budget: &mut Budget) -> Result<Ordering, Exhausted> {
        let (a, b) = (self.way_out(a, budget)?, self.way_out(b, budget)?);
        Ok(a.len().cmp(&b.len()).then_with(|| a.cmp(&b)))
    }

    /// The packings from a node that is not empty down to the first whose halves are both shorter,
    /// each as a number by which the forest's chooser would order it.
    fn way_out(&self, mut place: u32, budget: &mut Budget) -> Result<Vec<u32>, Exhausted> {
        let TreeNode { rule, start, first, .. } = self.nodes[place];
        let (mut way, mut dot) = (vec![rule], self.grammar.end_of(rule));
        place = first;
        while let Next::Nonterminal(_) = self.grammar.previous(dot) {
            budget.spend(1)?;
            let child = self.nodes[place];
            way.push(u32::MAX - child.start);
            if child.start == start {
                way.push(child.rule);
                (dot, place) = (self.grammar.end_of(child.rule), child.first);
            } else if child.start == child.end {
                (dot, place) = (dot.retreated(), self.before_subtree(place, budget)?);
            } else {
                break;
            }
        }
        Ok(way)
    }

    fn before_subtree(&self, mut place: u32, budget: &mut Budget) -> Result<u32, Exhausted> {
        let mut owed = 1;
        while owed > 0 {
            budget.spend(1)?;
            owed = owed - 1 + self.grammar.arity(self.nodes[place].rule);
            place = self.nodes[place].first;
        }
        Ok(place)
    }
}

impl Ledger for History<'_> {
    type Value = u32;
    type Position = u32;
    const STEPS_PER_SYMBOL: usize = 128;
    const START: u32 = 0;

    #[inline]
    fn reduced(&mut self, before: u32, rule: u32, [start, end]: [u32; 2]) -> u32 {
        self.nodes.push(TreeNode { rule, start, end, first: before })
    }

    /// Where the stacks' symbols end at different places, a node that is still open has a child
    /// that begins at different places, and the later one wins. The symbol that was just shifted
    /// lies in that child or after it, so this is not the empty last child that the forest avoids.
    /// If each stack leads somewhere, it depends on the future which place counts.
    #[inline]
    fn merged(
        &mut self,
        parses: [u32; 2],
        lead: Lead,
        budget: &mut Budget,
    ) -> Result<u32, Exhausted> {
        match lead {
            [false, false] => Ok(parses[usize::from(self.order(parses, budget)?.is_gt())]),
            [true, false] => Ok(parses[0]),
            [false, true] => Ok(parses[1]),
            [true, true] => Err(Exhausted),
        }
    }

    #[inline]
    fn tidy(&mut self, stacks: &mut [Stack<u32>]) {
        if self.nodes.is_due() {
            self.nodes.sweep(&mut Vec::from_iter(stacks.iter_mut().map(|it| &mut it.value)));
        }
    }

    fn bytes(&self) -> usize {
        self.nodes.bytes()
    }
}
