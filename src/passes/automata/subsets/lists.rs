//! Subsets as sorted lists of states, built on demand.

use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::ListInterner;
use crate::ir::{ClassId, ClassNfa, StateId};
use crate::passes::automata::empty_moves::{Closures, Listed};
use crate::passes::automata::scratch::Buckets;

/// A successor costs a look-up in a hash table, and each of its states is gathered, sorted and hashed.
pub(super) const WORK_PER_SET: usize = 16;
pub(super) const WORK_PER_STATE: usize = 3;

/// An automaton's subsets, numbered as they are met. The caller chooses which of them to expand.
pub struct Subsets<'a> {
    nfa: &'a ClassNfa,
    closures: Closures<'a>,
    targets: Buckets,
    pub sets: ListInterner<StateId>,
    /// The work of all expansions since this was last taken, in the units of a [`Pause`](super::Pause).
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
