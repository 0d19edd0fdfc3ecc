//! Of which states of an original each state of a copy could be a part.
//!
//! However often a state is split, by the moves into it or by those out of it, its parts have only
//! moves that it has. So an origin must answer all the moves of a part, forwards and backwards. This
//! spreads from the starts, and between unrelated automata it leaves a state without origin at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::matching::Likeness;
use super::{LOOKUP, Progress, Sides, moves, targets};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassNfa, StateId};
use crate::query::compare::Side;

pub struct Origins<'a> {
    /// The side of the copy: the first is the inner automaton.
    side: Side,
    /// The copy and the original, and then their mirror images.
    automata: [[&'a ClassNfa; 2]; 2],
    /// For each state of the copy, sorted. A state that has not been reached has none, and might have any.
    origins: Vec<Vec<StateId>>,
    count: usize,
    /// The states whose neighbours have not heard of their last loss, each after its number of
    /// origins. Those with the fewest go first, since they rule out the most.
    pending: BinaryHeap<Reverse<(usize, StateId)>>,
}

impl<'a> Origins<'a> {
    pub fn new(forward: Sides<'a>, backward: Sides<'a>, side: Side) -> Self {
        let automata = [forward, backward].map(|Sides { inner, outer }| match side {
            Side::First => [inner, outer],
            Side::Second => [outer, inner],
        });
        Self { side, automata, origins: Vec::new(), count: 0, pending: BinaryHeap::new() }
    }

    /// Each move of the copy is followed once in each direction, at the least.
    pub fn least_work(&self) -> usize {
        let [copy, _] = self.automata[0];
        copy.transitions.values().len().saturating_mul(2 * LOOKUP)
    }

    /// Leaves `part` only origins among the sorted `possible`, and returns whether it has any.
    fn restrict(&mut self, part: StateId, possible: &[StateId]) -> bool {
        let [copy, original] = self.automata[0];
        let origins = &mut self.origins[part.index()];
        let before = origins.len();
        if origins.is_empty() {
            origins.extend(
                possible.iter().filter(|&&it| original.is_final(it) || !copy.is_final(part)),
            );
        } else {
            origins.retain(|origin| possible.binary_search(origin).is_ok());
        }
        if origins.len() != before {
            self.count = self.count + origins.len() - before;
            self.pending.push(Reverse((origins.len(), part)));
        }
        !origins.is_empty()
    }

    fn begin(&mut self) -> Progress {
        let [copy, original] = self.automata[0];
        self.origins = vec![Vec::new(); copy.state_count()];
        let mut starts = original.starts.clone();
        starts.sort_unstable();
        if copy.starts.iter().all(|&start| self.restrict(start, &starts)) {
            Progress::Worked(copy.state_count() + self.count)
        } else {
            Progress::Refuted
        }
    }
}

impl Likeness for Origins<'_> {
    fn prepare(&mut self, meter: &mut Meter) -> Result<Progress> {
        let [copy, original] = self.automata[0];
        if self.origins.len() < copy.state_count() {
            let pairs = copy.starts.len().saturating_mul(original.starts.len());
            meter.memory(pairs.saturating_mul(size_of::<StateId>()))?;
            return Ok(self.begin());
        }
        let Some(Reverse((count, part))) = self.pending.pop() else {
            return Ok(Progress::Exhausted);
        };
        let mut work = LOOKUP;
        if count > self.origins[part.index()].len() {
            return Ok(Progress::Worked(work));
        }
        for [copy, original] in self.automata {
            let answers = moves(original, &self.origins[part.index()]);
            work += LOOKUP * answers.len();
            for alike in copy.transitions_from(part).chunk_by(|a, b| a.class == b.class) {
                let possible = targets(&answers, alike[0].class);
                for step in alike {
                    work += LOOKUP * (1 + self.origins[step.target.index()].len()) + possible.len();
                    if !self.restrict(step.target, &possible) {
                        return Ok(Progress::Refuted);
                    }
                    meter.memory(self.count * size_of::<StateId>())?;
                    meter.work(possible.len())?;
                }
            }
        }
        Ok(Progress::Worked(work))
    }

    fn narrow(&self, state: StateId, outer: &mut Vec<StateId>) {
        outer.retain(|&other| {
            let [part, origin] =
                if self.side == Side::First { [state, other] } else { [other, state] };
            self.origins[part.index()].binary_search(&origin).is_ok()
        });
    }
}
