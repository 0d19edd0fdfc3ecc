//! The subset construction on sorted lists of states.

use super::Pause;
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::ListInterner;
use crate::ir::{ClassId, ClassNfa, Dfa, DfaBuilder, StateId};
use crate::passes::automata::empty_moves::{Closures, Listed};
use crate::passes::automata::scratch::Buckets;

/// The sets whose moves are fetched together, and the most states of theirs. Moves that are fetched
/// further ahead would leave the cache again before they are used.
const BATCH: usize = 64;
const MOST_STATES_FETCHED: usize = 512;

/// A successor costs a look-up in a hash table, and each of its states is gathered, sorted and hashed.
const WORK_PER_SET: usize = 16;
const WORK_PER_STATE: usize = 3;

/// An automaton's subsets, numbered as they are met. The caller chooses which of them to expand.
pub struct Subsets<'a> {
    nfa: &'a ClassNfa,
    closures: Closures<'a>,
    targets: Buckets,
    pub sets: ListInterner<StateId>,
    /// The work of all expansions since this was last taken, in the units of a [`Pause`].
    pub work: usize,
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a ClassNfa, listed: Listed) -> Self {
        let (closures, sets) = (Closures::new(nfa, listed), ListInterner::new(nfa.state_count()));
        Self { nfa, closures, targets: Buckets::default(), sets, work: 0 }
    }

    /// The number of the closure of `states`.
    pub fn number(&mut self, states: &[StateId]) -> StateId {
        self.sets.intern(self.closures.of(states))
    }

    /// Gives the successors of `subset` in the order of their classes, and returns whether it is
    /// final.
    #[inline]
    pub fn expand(
        &mut self,
        subset: StateId,
        meter: &mut Meter,
        mut give: impl FnMut(ClassId, StateId),
    ) -> Result<bool> {
        let Self { nfa, closures, targets, sets, .. } = self;
        let (mut is_final, mut work) = (false, 0);
        for &state in sets.get(subset) {
            is_final |= nfa.is_final(state);
            nfa.symbol_moves(state).iter().for_each(|step| targets.push(step.class, step.target));
        }
        targets.drain(|class, targets| {
            give(class, sets.intern(closures.of(targets)));
            work += WORK_PER_SET + WORK_PER_STATE * (targets.len() + closures.visited());
        });
        self.work = self.work.saturating_add(work);
        meter.work(work).map(|()| is_final)
    }
}

pub fn subsets(
    nfa: &ClassNfa,
    listed: Listed,
    meter: &mut Meter,
    pause: &mut Pause,
) -> Result<Dfa> {
    let (mut subsets, mut dfa) = (Subsets::new(nfa, listed), DfaBuilder::default());
    subsets.number(&nfa.starts);
    while dfa.state_count() < subsets.sets.len() {
        if dfa.state_count().is_multiple_of(BATCH) {
            pause(std::mem::take(&mut subsets.work))?;
            prefetch(nfa, &subsets.sets, dfa.state_count());
        }
        let next = StateId::new(dfa.state_count());
        let is_final = subsets.expand(next, meter, |class, to| dfa.add_transition(class, to))?;
        dfa.end_state(is_final);
        meter.states(subsets.sets.len())?;
        meter.memory(subsets.sets.bytes() + dfa.bytes())?;
    }
    Ok(dfa.build())
}

/// Where sets are small, as for a DFA or a word list, the time goes into cache misses. Reading ahead
/// in the queue lets them overlap: first those for where the moves are, then those for the moves.
fn prefetch(nfa: &ClassNfa, sets: &ListInterner<StateId>, first: usize) {
    let states = sets.concatenated(first..sets.len().min(first + BATCH));
    let moves = states.iter().take(MOST_STATES_FETCHED).map(|&state| nfa.transitions_from(state));
    std::hint::black_box(moves.clone().map(<[_]>::len).sum::<usize>());
    sets.prefetch_singletons(moves.filter_map(|moves| moves.first()).map(|step| step.target));
}
