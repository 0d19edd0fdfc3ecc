//! Counting the clauses of a plan without writing them.
//!
//! A count walks the plan depth first. It guesses a choice for each node that has none, and repairs
//! a choice that would make a pattern contain itself. So a plan that has been counted to the end
//! is finite, and writing it gives exactly the clauses that were counted.

use itertools::iproduct;

use super::guess::GuessLimits;
use super::plan::{Choice, Decision, NeededEnds, NodeId, Plan, Subplan, Subproblem};
use super::size::Size;
use crate::ir::NameId;
use crate::passes::grammar::effort::Attempt;

/// A guessed part whose patterns are on average longer than this gets a predicate. Written in
/// place, parts could double the length of a head at every level. Hill climbing may undo it.
const LONGEST_GUESSED: f64 = 64.0;

/// Tells one walk over the plan from another, so that no marks need clearing.
pub(super) type Walk = u32;

/// What the walks have found out about one node.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// The size of the node's patterns, as of the last walk that finished it.
    pub size: Size,
    pub entered: Walk,
    pub finished: Walk,
    /// The last walk that took the node as a predicate.
    pub named: Walk,
    was_guessed: bool,
    /// The clauses of a join as it was guessed, while the other way is being counted.
    other_way: Option<f32>,
}

pub(super) struct ClauseCounter<'a, 'c> {
    pub plan: Plan<'a, 'c>,
    pub marks: Vec<Mark>,
    pub walk: Walk,
    /// The nodes that the last walk finished, each after those that it is written with.
    pub order: Vec<NodeId>,
    /// The predicates that the last walk found.
    pub predicates: Vec<NodeId>,
    /// The earlier decisions of the nodes that were changed or repaired, for [`Self::undo`].
    pub replaced: Vec<(NodeId, Option<Decision>)>,
    /// The predicates that every walk starts from.
    pub roots: Vec<NodeId>,
    /// Whether the predicate of a nonterminal that is only called counts too.
    pub counts_callees: bool,
    pub guess_limits: GuessLimits,
    /// Each node that is being counted, and how many of its children are done.
    stack: Vec<(NodeId, usize)>,
}

impl<'a, 'c> ClauseCounter<'a, 'c> {
    pub fn new(plan: Plan<'a, 'c>, guess_limits: GuessLimits) -> Self {
        let (marks, order, predicates, replaced, stack) = Default::default();
        Self {
            plan,
            marks,
            walk: 0,
            order,
            predicates,
            replaced,
            roots: vec![Plan::ROOT],
            counts_callees: true,
            guess_limits,
            stack,
        }
    }

    /// From now on counts the predicates of some nonterminals, without those that they only call.
    pub fn focus_on(&mut self, group: impl Iterator<Item = NameId>) {
        let plan = &mut self.plan;
        let root = |name: NameId| {
            plan.whole(plan.resolve(plan.forms.languages[name.index()]), NeededEnds::BOTH)
        };
        (self.roots, self.counts_callees) = (group.map(root).collect(), false);
    }

    /// Adds to the roots their languages with a constant at one end, which is how callers use them.
    pub fn add_ends(&mut self) {
        for (root, needs) in iproduct!(self.roots.clone(), [NeededEnds::LEFT, NeededEnds::RIGHT]) {
            if let Subproblem::Whole(language, _) = self.plan.subproblem(root) {
                self.roots.push(self.plan.whole(language, needs));
            }
        }
    }

    /// From now on counts all that the start needs.
    pub fn focus_on_start(&mut self) {
        self.focus_on([self.plan.forms.structure.start].into_iter());
        self.counts_callees = true;
    }

    /// Goes on with another plan. Its root is the start.
    pub fn replace_plan(&mut self, subplan: Subplan) {
        self.plan.replace_by(subplan);
        self.marks.clear();
        self.replaced.clear();
        (self.roots, self.counts_callees) = (vec![Plan::ROOT], true);
    }

    /// Takes back the replaced decisions of some nodes, and forgets those of the others.
    pub fn undo(&mut self, is_undone: impl Fn(NodeId) -> bool) {
        for (node, decision) in self.replaced.drain(..).rev().filter(|(node, _)| is_undone(*node)) {
            self.plan.decisions[node.index()] = decision;
        }
    }

    /// The size of the whole plan, or of a part of it that costs more than `bound` already.
    pub fn total(&mut self, bound: f64) -> Attempt<Size> {
        loop {
            let replaced = self.replaced.len();
            self.begin_walk();
            (0..self.roots.len()).for_each(|root| self.name(self.roots[root]));
            let total = self.count_predicates(bound, &|_| None, &|_| false)?;
            // After a repair the total still includes what the old decision needed, so count again.
            if self.replaced.len() == replaced {
                return Ok(total);
            }
        }
    }

    pub fn size_of_roots(&self) -> Size {
        self.roots.iter().map(|root| self.marks[root.index()].size).sum()
    }

    pub fn begin_walk(&mut self) {
        self.walk += 1;
        self.order.clear();
        self.predicates.clear();
    }

    fn name(&mut self, predicate: NodeId) {
        self.marks.resize(self.plan.decisions.len(), Mark::default());
        if std::mem::replace(&mut self.marks[predicate.index()].named, self.walk) != self.walk {
            self.predicates.push(predicate);
        }
    }

    /// The size of the predicates found in this walk and of those that they need. One that
    /// `is_paid` is in the result anyway, and is left out.
    pub fn count_predicates(
        &mut self,
        bound: f64,
        known: &impl Fn(NodeId) -> Option<Size>,
        is_paid: &impl Fn(NodeId) -> bool,
    ) -> Attempt<Size> {
        let mut total = Size::default();
        let mut done = 0;
        while let Some(&predicate) = self.predicates.get(done).filter(|_| total.cost() <= bound) {
            done += 1;
            if !is_paid(predicate) {
                total =
                    total + known(predicate).map_or_else(|| self.count(predicate, known), Ok)?;
            }
        }
        Ok(total)
    }

    /// Sizes `root`, and all that it is written with and that is not `known`.
    pub fn count(
        &mut self,
        root: NodeId,
        known: &impl Fn(NodeId) -> Option<Size>,
    ) -> Attempt<Size> {
        self.stack.clear();
        if self.marks[root.index()].finished != self.walk {
            self.enter(root)?;
        }
        while let Some(&(node, done)) = self.stack.last() {
            let children = self.plan.children(node);
            let is_ready = |child: &NodeId| {
                self.marks[child.index()].finished == self.walk || known(*child).is_some()
            };
            let is_variable = self.plan.choice(node) == Some(Choice::Variable);
            let waiting =
                children[done..].iter().position(|child| !is_variable && !is_ready(child));
            let Some(offset) = waiting else {
                self.stack.pop();
                self.finish(node, known)?;
                continue;
            };
            let child = children[done + offset];
            let top = self.stack.len() - 1;
            self.stack[top].1 = done + offset;
            if self.marks[child.index()].entered == self.walk {
                self.break_cycle()?;
            } else {
                self.enter(child)?;
            }
        }
        Ok(self.marks[root.index()].size)
    }

    fn enter(&mut self, node: NodeId) -> Attempt<()> {
        let is_new = self.plan.choice(node).is_none();
        self.marks.resize(self.plan.decisions.len(), Mark::default());
        if is_new {
            let is_free = self
                .plan
                .predicate(node)
                .is_some_and(|predicate| self.marks[predicate.index()].named > 0);
            let guess = if is_free { Choice::Variable } else { self.plan.first_guess(node)? };
            self.plan.decide(node, guess)?;
        }
        self.marks.resize(self.plan.decisions.len(), Mark::default());
        let mark = &mut self.marks[node.index()];
        (mark.entered, mark.was_guessed) = (self.walk, is_new);
        self.stack.push((node, 0));
        Ok(())
    }

    fn finish(&mut self, node: NodeId, known: &impl Fn(NodeId) -> Option<Size>) -> Attempt<()> {
        let children = self.plan.children(node);
        let sizes =
            children.iter().map(|&child| known(child).unwrap_or(self.marks[child.index()].size));
        let steps = 2 + children.len() / 2;
        let size = match self.plan.choice(node) {
            Some(Choice::Join { .. }) => {
                sizes.fold(Size::of_pattern(0), |left, right| left * right)
            }
            Some(Choice::Variable) => {
                if self.counts_callees || !self.plan.calls.contains(node.index()) {
                    self.name(children[0]);
                }
                Size::of_pattern(1)
            }
            Some(Choice::Strings) | None => self.plan.size_of_strings(node),
            Some(_) => sizes.sum(),
        };
        self.plan.algebra.pool.effort.spend(steps)?;
        if self.marks[node.index()].was_guessed {
            let is_large = size.symbols > LONGEST_GUESSED * size.clauses
                || size.clauses > self.guess_limits.most_in_place;
            if is_large && self.plan.choices(node)[0] == Choice::Variable {
                return self.repair(node, Choice::Variable);
            }
            if self.guess_limits.flattens
                && matches!(self.plan.choice(node), Some(Choice::Split(_)))
                && let Some(side) = self.plan.side_to_flatten(node, size.clauses)?
            {
                return self.repair(node, Choice::Flat(side));
            }
        }
        if let Some(Choice::Join { by_end }) = self.plan.choice(node) {
            // Each level of calls multiplies a wrong guess, so a large join is counted both ways.
            let mark = &mut self.marks[node.index()];
            let is_doubtful = mark.was_guessed && size.clauses > self.guess_limits.most_joined;
            let has_lost = mark.other_way.take().is_some_and(|other| other < size.clauses as f32);
            mark.other_way = is_doubtful.then_some(size.clauses as f32);
            if is_doubtful || has_lost {
                return self.repair(node, Choice::Join { by_end: !by_end });
            }
        }
        let mark = &mut self.marks[node.index()];
        (mark.size, mark.finished) = (size, self.walk);
        self.order.push(node);
        Ok(())
    }

    /// Called when a pattern would contain itself. Safe choices alone form no cycle, so the topmost
    /// unsafe choice on the stack is on this one. It is replaced by the safe choice.
    fn break_cycle(&mut self) -> Attempt<()> {
        while let Some((node, _)) = self.stack.pop() {
            self.marks[node.index()].entered = 0;
            if self.plan.choice(node) != Some(self.plan.choices(node)[0]) {
                self.marks[node.index()].other_way = None;
                return self.repair(node, self.plan.choices(node)[0]);
            }
        }
        unreachable!("the forms have no recursion at their ends")
    }

    fn repair(&mut self, node: NodeId, choice: Choice) -> Attempt<()> {
        let replaced = self.plan.decide(node, choice)?;
        self.replaced.push((node, replaced));
        self.enter(node)
    }
}
