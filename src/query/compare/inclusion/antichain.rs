//! The search for a word of one automaton that another lacks, by antichains (De Wulf and others, 2006).
//!
//! It follows pairs of a state of the inner automaton and the subset of the outer one that the same
//! word reaches. A word that refutes a pair also refutes that state with any smaller subset, so a pair
//! is dropped if such a one has been kept. The search goes level by level, and so what stands in for a
//! pair is never reached by a longer word.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::Sides;
use super::simulation::Simulation;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassNfa, Groups, StateId, Transition};
use crate::passes::automata::{Listed, Subsets};

/// The number of the empty subset.
const NO_STATE: StateId = StateId(0);
/// The work of looking something up in a hash table.
const LOOKUP: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    state: StateId,
    subset: StateId,
}

pub enum Progress {
    /// It did this much work, and has more to do.
    Worked(usize),
    /// No pair is left, so the inclusion holds.
    Exhausted,
    /// A shortest word that refutes the inclusion has [`Antichains::depth`] symbols.
    Refuted,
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
    /// The members of the subset at hand. Clear between steps.
    members: FixedBitSet,
}

impl<'a> Antichains<'a> {
    pub fn new(Sides { inner, outer }: Sides<'a>) -> Self {
        let mut subsets = Subsets::new(outer, Listed::All);
        subsets.number(&[]);
        let subset = subsets.number(&outer.starts);
        let waiting: Vec<Pair> = inner.starts.iter().map(|&state| Pair { state, subset }).collect();
        Self {
            inner,
            outer: LazyDfa { nfa: outer, subsets, rows: Vec::new(), transitions: Vec::new() },
            levels: Groups::default(),
            seen: waiting.iter().copied().collect(),
            waiting,
            kept: Vec::new(),
            next: Vec::new(),
            chains: vec![Vec::new(); inner.state_count()],
            members: FixedBitSet::with_capacity(outer.state_count()),
        }
    }

    /// No shorter word refutes the inclusion.
    pub fn depth(&self) -> usize {
        self.levels.key_count()
    }

    /// Judges the waiting pairs of one subset. `guide` is a search from the other end that has been
    /// refuted; with it, only the pairs on the way of a shortest witness are kept.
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
        let states = self.outer.subsets.sets.get(subset);
        if !states.iter().any(|&state| self.outer.nfa.is_final(state))
            && self.waiting[first..].iter().any(|pair| self.inner.is_final(pair.state))
        {
            return Ok(Progress::Refuted);
        }

        let (already_kept, own_signature) = (self.kept.len(), signature(states));
        let mut work = LOOKUP + 2 * states.len();
        // The guide has not finished the level at which it was refuted.
        let guide = guide.filter(|_| self.depth() > 0).map(|it| (it, it.depth() - self.depth()));
        states.iter().for_each(|state| self.members.insert(state.index()));
        for pair in self.waiting.drain(first..) {
            let chain = &mut self.chains[pair.state.index()];
            // The newest subsets are the most like this one.
            let is_covered = chain.iter().rev().any(|&(other_signature, other)| {
                work += 1;
                other_signature & !own_signature == 0 && {
                    let smaller = self.outer.subsets.sets.get(other);
                    let shared = smaller.iter().take_while(|it| self.members[it.index()]).count();
                    work += 4 + shared;
                    shared == smaller.len()
                }
            });
            let is_needless = is_covered
                || simulation.is_some_and(|it| it.is_matched(pair.state, states))
                || guide
                    .is_some_and(|(it, rest)| !it.completes(rest, pair.state, states, &mut work));
            if !is_needless {
                chain.push((own_signature, subset));
                self.kept.push(pair);
            }
        }
        states.iter().for_each(|state| self.members.remove(state.index()));

        if self.kept.len() > already_kept {
            work += self.follow(subset, already_kept, meter)?;
        }
        if self.waiting.is_empty() {
            work += self.end_level();
        }
        meter.states(self.outer.subsets.sets.len() - 1)?;
        // A pair is in the hash table, and at most in a level and a chain besides.
        meter.memory(self.outer.bytes() + 5 * size_of::<Pair>() * self.seen.len())?;
        Ok(Progress::Worked(work))
    }

    /// Adds the successors of the kept pairs from `first` on, which share `subset`. Returns the work.
    fn follow(&mut self, subset: StateId, first: usize, meter: &mut Meter) -> Result<usize> {
        let mut work = 0;
        let row = self.outer.row(subset, &mut work, meter)?;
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
        Ok(work)
    }

    /// Returns the work.
    fn end_level(&mut self) -> usize {
        self.kept.sort_unstable_by_key(|pair| (pair.state, pair.subset));
        self.levels.push_group(self.kept.drain(..));
        std::mem::swap(&mut self.waiting, &mut self.next);
        let sets = &self.outer.subsets.sets;
        let size = |pair: &Pair| std::cmp::Reverse(sets.get(pair.subset).len());
        self.waiting.sort_unstable_by_key(|pair| (size(pair), pair.subset, pair.state));
        2 * LOOKUP * self.waiting.len()
    }

    /// Whether a word of `length` symbols, read from the other end, is accepted from the inner `state`
    /// and from none of the sorted `outer` states. This is exact for the rest of a shortest witness.
    pub fn completes(
        &self,
        length: usize,
        state: StateId,
        outer: &[StateId],
        work: &mut usize,
    ) -> bool {
        let level = self.levels.get(length);
        let from_state = &level[level.partition_point(|pair| pair.state < state)..];
        from_state.iter().take_while(|pair| pair.state == state).any(|pair| {
            let own = self.outer.subsets.sets.get(pair.subset);
            let (few, many) = if own.len() < outer.len() { (own, outer) } else { (outer, own) };
            few.iter().all(|state| {
                *work += 4;
                many.binary_search(state).is_err()
            })
        })
    }
}

/// A set folded into one word. A subset's bits are among those of its superset.
fn signature(states: &[StateId]) -> u64 {
    states.iter().fold(0, |bits, state| bits | 1 << (state.index() % 64))
}

/// The subset construction, done for the subsets that are asked for, and once for each.
struct LazyDfa<'a> {
    nfa: &'a ClassNfa,
    subsets: Subsets<'a>,
    /// Where in `transitions` those of each expanded subset are.
    rows: Vec<Option<Range<usize>>>,
    transitions: Vec<Transition>,
}

impl LazyDfa<'_> {
    fn row(
        &mut self,
        subset: StateId,
        work: &mut usize,
        meter: &mut Meter,
    ) -> Result<&[Transition]> {
        let Self { subsets, rows, transitions, .. } = self;
        rows.resize(subsets.sets.len(), None);
        if let Some(row) = rows[subset.index()].clone() {
            return Ok(&transitions[row]);
        }
        let first = transitions.len();
        subsets.expand(subset, meter, |class, target| {
            transitions.push(Transition { class, target })
        })?;
        rows[subset.index()] = Some(first..transitions.len());
        *work += std::mem::take(&mut subsets.work);
        Ok(&transitions[first..])
    }

    fn bytes(&self) -> usize {
        self.subsets.sets.bytes() + size_of_val(&*self.rows) + size_of_val(&*self.transitions)
    }
}
