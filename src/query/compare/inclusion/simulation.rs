//! Which states of the outer automaton simulate each state of the inner one.
//!
//! A state that can answer every move of another, for ever, accepts all its words. The subset
//! construction has a simulation of its own, but that is within one small automaton and cannot pause.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::Sides;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::StateId;

pub struct Simulation<'a> {
    sides: Sides<'a>,
    /// The same automata reversed, which give each state's predecessors.
    mirrors: Sides<'a>,
    /// For each inner state, the outer states that may still simulate it. The first step fills it.
    above: Vec<FixedBitSet>,
    /// The inner states whose predecessors have not yet heard of their last loss.
    pending: VecDeque<StateId>,
    is_pending: FixedBitSet,
}

impl<'a> Simulation<'a> {
    pub fn new(sides: Sides<'a>, mirrors: Sides<'a>) -> Self {
        let (pending, is_pending) = Default::default();
        Self { sides, mirrors, above: Vec::new(), pending, is_pending }
    }

    /// About the work of visiting each inner state once, which is the least that it takes.
    pub fn least_work(&self) -> usize {
        self.sides.inner.state_count().saturating_mul(self.sides.outer.state_count())
    }

    pub fn is_done(&self) -> bool {
        self.above.len() == self.sides.inner.state_count() && self.pending.is_empty()
    }

    /// Whether one of `outer` simulates `state`, once the simulation is done.
    pub fn is_matched(&self, state: StateId, mut outer: impl Iterator<Item = StateId>) -> bool {
        let above = &self.above[state.index()];
        outer.any(|other| above[other.index()])
    }

    pub fn proves_inclusion(&self) -> bool {
        let Sides { inner, outer } = self.sides;
        self.is_done()
            && inner
                .starts
                .iter()
                .all(|&start| self.is_matched(start, outer.starts.iter().copied()))
    }

    /// Tells the predecessors of one state what can still simulate it. Returns the work.
    pub fn step(&mut self, meter: &mut Meter) -> Result<usize> {
        let Some(state) = self.pending.pop_front() else { return self.begin(meter) };
        self.is_pending.remove(state.index());
        let mut able = FixedBitSet::with_capacity(self.sides.outer.state_count());
        let (words, mut work) = (able.len() / 64 + 1, 0);
        let entering = self.mirrors.inner.transitions_from(state);
        for moves in entering.chunk_by(|a, b| a.class == b.class) {
            able.clear();
            for other in self.above[state.index()].ones() {
                let sources = self.mirrors.outer.targets(StateId::new(other), moves[0].class);
                work += 4 + sources.map(|source| able.insert(source.index())).count();
            }
            for source in moves.iter().map(|step| step.target) {
                let above = &mut self.above[source.index()];
                if !above.is_subset(&able) {
                    above.intersect_with(&able);
                    if !self.is_pending.put(source.index()) {
                        self.pending.push_back(source);
                    }
                }
            }
            work += words * (1 + moves.len());
        }
        Ok(words + work)
    }

    fn begin(&mut self, meter: &mut Meter) -> Result<usize> {
        let Sides { inner, outer } = self.sides;
        meter.memory(self.least_work() / 8)?;
        let mut all = FixedBitSet::with_capacity(outer.state_count());
        all.insert_range(..);
        let candidates = |state| if inner.is_final(state) { &outer.finals } else { &all };
        self.above = inner.states().map(|state| candidates(state).clone()).collect();
        // Losses travel against the moves, and most moves lead to greater numbers.
        self.pending = inner.states().rev().collect();
        self.is_pending = (0..inner.state_count()).collect();
        Ok(self.least_work() / 64)
    }
}
