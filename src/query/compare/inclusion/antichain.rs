//! The search for a word of one automaton that another lacks, by antichains (De Wulf and others, 2006).
//!
//! It follows pairs of a state of the inner automaton and the subset of the outer one that the same
//! word reaches. A word that refutes a pair also refutes that state with any smaller subset, so a pair
//! is dropped if such a one has been kept. The search goes level by level, and so what stands in for a
//! pair is never reached by a longer word.

use rustc_hash::FxHashSet;

use super::blocks::{Bitmap, Block, members};
use super::lazy_dfa::{LazyDfa, NO_STATE};
use super::simulation::Simulation;
use super::{LOOKUP, Progress, Sides};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassNfa, Groups, StateId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    state: StateId,
    subset: StateId,
}

pub struct Antichains<'a> {
    inner: &'a ClassNfa,
    outer: LazyDfa<'a>,
    /// For each length that is done, the pairs that were kept, sorted by state.
    levels: Groups<Pair>,
    /// The pairs of this length that are yet to be judged. The smallest subsets are last, and are
    /// taken first because they stand in for the most.
    waiting: Vec<Pair>,
    kept: Vec<Pair>,
    /// The pairs that are one symbol longer.
    next: Vec<Pair>,
    seen: FxHashSet<Pair>,
    /// For each inner state, the subsets that it was kept with, each after its [`signature`].
    chains: Vec<Vec<(u64, StateId)>>,
    /// The members of the subset at hand.
    members: Bitmap,
}

impl<'a> Antichains<'a> {
    pub fn new(Sides { inner, outer }: Sides<'a>) -> Self {
        let (members, outer) = (Bitmap::new(outer.state_count()), LazyDfa::new(outer));
        let subset = outer.start;
        let waiting: Vec<Pair> = inner.starts.iter().map(|&state| Pair { state, subset }).collect();
        Self {
            inner,
            outer,
            levels: Groups::default(),
            seen: waiting.iter().copied().collect(),
            waiting,
            kept: Vec::new(),
            next: Vec::new(),
            chains: vec![Vec::new(); inner.state_count()],
            members,
        }
    }

    /// No shorter word refutes the inclusion.
    pub fn depth(&self) -> usize {
        self.levels.key_count()
    }

    /// Judges the waiting pairs of one subset. `guide` is a search from the other end that has been
    /// refuted; with it, only the pairs on the way of a shortest witness are kept. Once this one is
    /// refuted, a shortest witness has [`Antichains::depth`] symbols.
    pub fn step(
        &mut self,
        simulation: Option<&Simulation>,
        guide: Option<&Antichains>,
        meter: &mut Meter,
    ) -> Result<Progress> {
        let Some(&Pair { subset, .. }) = self.waiting.last() else {
            return Ok(Progress::Exhausted);
        };
        let others = self.waiting.iter().rposition(|pair| pair.subset != subset);
        let first = others.map_or(0, |last| last + 1);
        let states = self.outer.subsets.get(subset);
        if !self.outer.is_final(subset)
            && self.waiting[first..].iter().any(|pair| self.inner.is_final(pair.state))
        {
            return Ok(Progress::Refuted);
        }

        let (already_kept, own_signature) = (self.kept.len(), signature(states));
        let mut work = LOOKUP + 2 * states.len();
        // The guide has not finished the level at which it was refuted.
        let guide = guide.filter(|_| self.depth() > 0).map(|it| (it, it.depth() - self.depth()));
        self.members.reset(states.iter().copied());
        for pair in self.waiting.drain(first..) {
            let chain = &mut self.chains[pair.state.index()];
            // The newest subsets are the most like this one.
            let is_covered = chain.iter().rev().any(|&(other_signature, other)| {
                work += 1;
                other_signature & !own_signature == 0 && {
                    let smaller = self.outer.subsets.get(other);
                    let shared =
                        smaller.iter().take_while(|&&it| self.members.includes(it)).count();
                    work += 4 + shared;
                    shared == smaller.len()
                }
            });
            let is_needless = is_covered
                || simulation.is_some_and(|it| it.is_matched(pair.state, members(states)))
                || guide.is_some_and(|(it, rest)| {
                    !it.completes(rest, pair.state, &self.members, &mut work)
                });
            if !is_needless {
                chain.push((own_signature, subset));
                self.kept.push(pair);
            }
        }

        if self.kept.len() > already_kept {
            work += self.follow(subset, already_kept);
        }
        if self.waiting.is_empty() {
            work += self.end_level();
        }
        meter.states(self.outer.subsets.len() - 1)?;
        // A pair is in the hash table, and at most in a level and a chain besides.
        meter.memory(self.outer.bytes() + 5 * size_of::<Pair>() * self.seen.len())?;
        Ok(Progress::Worked(work))
    }

    /// Adds the successors of the kept pairs from `first` on, which share `subset`. Returns the work.
    fn follow(&mut self, subset: StateId, first: usize) -> usize {
        let mut work = 0;
        let row = self.outer.row(subset, &mut work);
        for pair in &self.kept[first..] {
            let moves = self.inner.transitions_from(pair.state);
            for step in moves {
                let place = row.binary_search_by_key(&step.class, |it| it.class);
                let subset = place.map_or(NO_STATE, |place| row[place].target);
                let next = Pair { state: step.target, subset };
                if self.seen.insert(next) {
                    self.next.push(next);
                }
            }
            work += LOOKUP * moves.len();
        }
        work
    }

    /// Returns the work.
    fn end_level(&mut self) -> usize {
        self.kept.sort_unstable_by_key(|pair| (pair.state, pair.subset));
        self.levels.push_group(self.kept.drain(..));
        std::mem::swap(&mut self.waiting, &mut self.next);
        let size = |pair: &Pair| std::cmp::Reverse(self.outer.subsets.size(pair.subset));
        self.waiting.sort_unstable_by_key(|pair| (size(pair), pair.subset, pair.state));
        2 * LOOKUP * self.waiting.len()
    }

    /// Whether a word of `length` symbols, read from the other end, is accepted from the inner `state`
    /// and from none of the `outer` states. This is exact for the rest of a shortest witness.
    pub fn completes(
        &self,
        length: usize,
        state: StateId,
        outer: &Bitmap,
        work: &mut usize,
    ) -> bool {
        let level = self.levels.get(length);
        let from_state = &level[level.partition_point(|pair| pair.state < state)..];
        from_state.iter().take_while(|pair| pair.state == state).any(|pair| {
            self.outer.subsets.get(pair.subset).iter().all(|&block| {
                *work += 2;
                !outer.meets(block)
            })
        })
    }
}

/// A set folded into one word. A subset's bits are among those of its superset.
fn signature(set: &[Block]) -> u64 {
    set.iter().fold(0, |bits, block| bits | block.bits)
}
