//! One finite tree out of a forest.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Forest, Node, Packing};
use crate::base::context::Context;
use crate::base::error::Result;
use crate::query::parsing::grammar::DotId;

/// A parse tree. The root is the first node, and every node comes before its children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub nodes: Vec<TreeNode>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TreeNode {
    /// The rule's position in the grammar.
    pub rule: u32,
    /// The part of the word that the node derives.
    pub span: Range<u32>,
    /// Places in `nodes`: one for each nonterminal of the rule, from left to right.
    pub children: Range<u32>,
}

impl Forest<'_> {
    /// The same tree on every run. Where there is a choice it takes the fewest steps that derive
    /// the same span, then the earliest rule, then the shortest last child.
    pub fn tree(&mut self, context: &Context) -> Result<Tree> {
        let mut meter = context.pass("building a parse tree");
        let mut nodes = vec![TreeNode::default()];
        let mut pending = vec![(0, self.root())];
        let mut chooser = Chooser::default();
        let mut children: Vec<Node> = Vec::new();
        while let Some((place, constituent)) = pending.pop() {
            let mut prefix = chooser.choose(self, constituent, constituent).prefix;
            let rule = self.rule(prefix) as u32;
            while !self.is_leaf(prefix) {
                let packing = chooser.choose(self, prefix, constituent);
                meter.work(chooser.packings.len())?;
                children.extend(packing.last);
                prefix = packing.prefix;
            }
            let (first, end) = (nodes.len(), nodes.len() + children.len());
            meter.memory(self.bytes() + end * size_of::<TreeNode>())?;
            nodes.resize(end, TreeNode::default());
            let span = constituent.start..constituent.end;
            nodes[place] = TreeNode { rule, span, children: first as u32..end as u32 };
            let siblings = pending.len();
            pending.extend((first..end).rev().zip(children.drain(..)));
            // A child with the whole span is next, since the chooser's plan goes on with it.
            pending[siblings..].sort_by_key(|&(_, child)| same_span(child, constituent));
        }
        Ok(Tree { nodes })
    }
}

fn same_span(a: Node, b: Node) -> bool {
    (a.start, a.end) == (b.start, b.end)
}

/// Picks packings so as never to go round a cycle. All nodes of a cycle have one span.
#[derive(Default)]
struct Chooser {
    /// The packings that lead out of the current span, the next one last.
    plan: Vec<Packing>,
    /// The search's queue: each packing with the place of the one that led to it.
    reached: Vec<(Packing, Option<usize>)>,
    seen: FxHashSet<DotId>,
    packings: Vec<Packing>,
}

impl Chooser {
    /// A packing of `node`, which is `constituent` or a prefix of the rule chosen for it.
    fn choose(&mut self, forest: &mut Forest, node: Node, constituent: Node) -> Packing {
        let grammar = forest.grammar;
        if node.start == node.end && node == constituent {
            let rule = grammar.empty_rule(grammar[node.dot].left);
            return forest.by_rule(rule.expect("an empty constituent is nullable"), node);
        }
        if node.start == node.end || !same_span(node, constituent) {
            self.packings.clear();
            forest.packings(node, &mut self.packings);
            return self.packings.pop().expect("every node is in some tree");
        }
        if self.plan.is_empty() {
            self.plan_way_out(forest, node);
        }
        self.plan.pop().expect("a plan has a step")
    }

    /// Searches breadth first for a packing whose halves are both shorter than `from`.
    fn plan_way_out(&mut self, forest: &mut Forest, from: Node) {
        self.reached.clear();
        self.reach(forest, from, None);
        let mut place = 0;
        loop {
            let Packing { prefix, last } = self.reached[place].0;
            let mut halves = [Some(prefix), last].into_iter().flatten();
            match halves.find(|&half| same_span(half, from)) {
                Some(half) if self.seen.insert(half.dot) => self.reach(forest, half, Some(place)),
                Some(_) => {}
                None => break,
            }
            place += 1;
        }
        let way = std::iter::successors(Some(place), |&place| self.reached[place].1);
        self.plan.extend(way.map(|place| self.reached[place].0));
        self.seen.clear();
        // Clearing takes time in proportion to the capacity, which one long search would leave large.
        self.seen.shrink_to(64);
    }

    fn reach(&mut self, forest: &mut Forest, node: Node, through: Option<usize>) {
        self.packings.clear();
        forest.packings(node, &mut self.packings);
        if self.packings.first().is_some_and(|packing| packing.last.is_some()) {
            self.packings.reverse();
        }
        self.reached.extend(self.packings.iter().map(|&packing| (packing, through)));
    }
}
