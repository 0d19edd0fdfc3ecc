//! Finite trees out of a forest.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Forest, Node, Packing};
use crate::base::context::{Context, Meter};
use crate::base::error::Result;
use crate::query::parsing::grammar::DotId;
use crate::query::parsing::tree::{Tree, TreeNode};

impl Forest<'_> {
    /// See [`Parser::trees`](crate::query::parsing::Parser::trees). They are the same on every run.
    ///
    /// Where there is a choice, the first takes the fewest steps that derive the same span, then
    /// the earliest rule, then the shortest last child. Each later tree departs from the one before
    /// it at the last choice that has a packing left, and goes on as the first would. So it is
    /// finite even if the forest has a cycle.
    pub fn trees(
        &mut self,
        most: usize,
        leaves: &FixedBitSet,
        context: &Context,
    ) -> Result<Vec<Tree>> {
        let mut meter = context.pass("building a parse tree");
        let (mut trees, mut odometer, mut bytes) = (Vec::new(), Odometer::default(), 0);
        loop {
            let turning = (most > 1).then_some(&mut odometer);
            let tree = self.tree(turning, leaves, bytes, &mut meter)?;
            bytes += tree.bytes() + size_of::<Tree>();
            trees.push(tree);
            if trees.len() >= most || !odometer.advance() {
                return Ok(trees);
            }
        }
    }

    /// Goes from the root down and from right to left, which is the reverse of postorder.
    fn tree(
        &mut self,
        mut odometer: Option<&mut Odometer>,
        leaves: &FixedBitSet,
        bytes_held: usize,
        meter: &mut Meter,
    ) -> Result<Tree> {
        let (mut nodes, mut chooser) = (Vec::new(), Chooser::default());
        let mut pending = vec![(self.root(), false)];
        while let Some((constituent, is_in_leaf)) = pending.pop() {
            let is_in_leaf =
                is_in_leaf || leaves.contains(self.grammar[constituent.dot].left.index());
            let (siblings, mut node) = (pending.len(), constituent);
            while !self.is_leaf(node) {
                let mut packing = chooser.choose(self, node, constituent);
                if !is_in_leaf && let Some(odometer) = &mut odometer {
                    packing = chooser.vary(self, node, packing, odometer);
                }
                meter.work(chooser.packings.len())?;
                pending.extend(packing.last.map(|child| (child, is_in_leaf)));
                node = packing.prefix;
            }
            pending[siblings..].reverse();
            let (start, end) = (constituent.start, constituent.end);
            nodes.push(TreeNode { rule: self.rule(node) as u32, start, end, first: 0 });
            meter.memory(self.bytes() + bytes_held + size_of_val(&*nodes))?;
        }
        nodes.reverse();
        Ok(Tree::link(nodes, self.grammar))
    }
}

/// The choices that make one tree, in the order in which they come up.
#[derive(Default)]
struct Odometer {
    /// For each, the number of the packing that is taken, and how many there are.
    choices: Vec<(usize, usize)>,
    /// How many of them the tree under construction has made.
    made: usize,
}

impl Odometer {
    /// Which of `count` packings to take next.
    fn read(&mut self, count: usize) -> usize {
        if self.made == self.choices.len() {
            self.choices.push((0, count));
        }
        self.made += 1;
        self.choices[self.made - 1].0
    }

    /// Moves on to the next tree, if there is one.
    fn advance(&mut self) -> bool {
        self.made = 0;
        while self.choices.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
        self.choices.last_mut().map(|(taken, _)| *taken += 1).is_some()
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

    /// The packing of `node` that the odometer asks for, where `preferred` has the number 0.
    fn vary(
        &mut self,
        forest: &mut Forest,
        node: Node,
        preferred: Packing,
        odometer: &mut Odometer,
    ) -> Packing {
        self.packings.clear();
        forest.packings(node, &mut self.packings);
        self.packings.retain(|&other| other != preferred);
        if self.packings.is_empty() {
            return preferred;
        }
        let Some(other) = odometer.read(self.packings.len() + 1).checked_sub(1) else {
            return preferred;
        };
        self.plan.clear();
        self.packings[other]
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
