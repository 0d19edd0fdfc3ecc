//! The subset construction on sorted lists, where a set inherits the moves of a set inside it.
//!
//! In a search for keywords, each set is an earlier one, its *base*, with a few more states. It then
//! goes where the base goes, except by the classes that those few read. For a trie, the bases are
//! Aho and Corasick's failure links.

use std::collections::VecDeque;

use itertools::Itertools;

use super::Pause;
use super::dominance::Pruner;
use super::lists::{WORK_PER_SET, WORK_PER_STATE};
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::ListInterner;
use crate::ir::{ClassId, ClassNfa, Dfa, DfaBuilder, StateId, Transition};
use crate::passes::automata::empty_moves::{Closures, Listed};
use crate::passes::automata::scratch::Buckets;

/// The sets whose moves are fetched together, and the most states of theirs. Moves that are fetched
/// further ahead would leave the cache again before they are used.
const BATCH: usize = 64;
const MOST_STATES_FETCHED: usize = 512;

pub fn subsets(
    nfa: &ClassNfa,
    listed: Listed,
    pruner: Pruner,
    meter: &mut Meter,
    pause: &mut Pause,
) -> Result<Dfa> {
    let mut construction = Construction {
        nfa,
        has_empty_moves: nfa.has_empty_moves(),
        closures: Closures::new(nfa, listed),
        pruner,
        sets: ListInterner::new(nfa.state_count()),
        bases: VecDeque::new(),
        dfa: DfaBuilder::default(),
        inherited: VecDeque::new(),
        scratch: Vec::new(),
        work: 0,
    };
    let mut start = construction.closures.of(&nfa.starts).to_vec();
    construction.pruner.prune(&mut start);
    construction.sets.intern(&start);
    let mut targets = Buckets::default();
    while construction.dfa.state_count() < construction.sets.len() {
        if construction.dfa.state_count().is_multiple_of(BATCH) {
            pause(std::mem::take(&mut construction.work))?;
            construction.prefetch();
        }
        let earlier_work = construction.work;
        construction.expand_next(&mut targets);
        meter.work(construction.work - earlier_work)?;
        meter.states(construction.sets.len())?;
        meter.memory(construction.sets.bytes() + construction.dfa.bytes())?;
    }
    Ok(construction.dfa.build())
}

struct Construction<'a> {
    nfa: &'a ClassNfa,
    has_empty_moves: bool,
    closures: Closures<'a>,
    pruner: Pruner,
    /// The sets met so far. Those that `dfa` does not have yet are the queue.
    sets: ListInterner<StateId>,
    /// Those sets of the queue that have a base, each with that base.
    bases: VecDeque<(StateId, StateId)>,
    dfa: DfaBuilder,
    /// The moves of the present set's base, by the classes that are yet to come.
    inherited: VecDeque<Transition>,
    scratch: Vec<StateId>,
    /// In the units of a [`Pause`], since the last one.
    work: usize,
}

impl Construction<'_> {
    fn expand_next(&mut self, targets: &mut Buckets) {
        let (nfa, source) = (self.nfa, StateId::new(self.dfa.state_count()));
        let set = self.sets.get(source);
        // Most states of a list of words are alone and have no choice to make.
        if let [only] = *set
            && let moves = nfa.transitions_from(only)
            && !self.has_empty_moves
            && moves.is_sorted_by(|a, b| a.class < b.class)
        {
            for step in moves {
                self.dfa.add_transition(step.class, self.sets.intern(&[step.target]));
            }
            self.work += moves.len() * (WORK_PER_SET + WORK_PER_STATE);
            return self.dfa.end_state(nfa.is_final(only));
        }
        let is_final = set.iter().any(|&state| nfa.is_final(state));
        let base = self.bases.pop_front_if(|(set, _)| *set == source).map(|(_, base)| base);
        self.inherited.extend(base.map_or(&[][..], |base| self.dfa.transitions_from(base)));
        self.work = self.work.saturating_add(self.inherited.len());
        let mut in_base = base.map_or(&[][..], |base| self.sets.get(base)).iter().peekable();
        for &state in set.iter().filter(|state| in_base.next_if_eq(state).is_none()) {
            nfa.symbol_moves(state).iter().for_each(|step| targets.push(step.class, step.target));
        }
        targets.drain(|class, targets| {
            self.inherit_moves_before(class);
            let inherited = self.inherited.pop_front_if(|step| step.class == class);
            let target = self.successor(source, targets, inherited.map(|step| step.target));
            self.dfa.add_transition(class, target);
        });
        self.inherit_moves_before(ClassId::EMPTY);
        self.dfa.end_state(is_final);
    }

    #[inline]
    fn inherit_moves_before(&mut self, class: ClassId) {
        while let Some(step) = self.inherited.pop_front_if(|step| step.class < class) {
            self.dfa.add_transition(step.class, step.target);
        }
    }

    /// The number of the set that has the closure of `targets` and the set `inherited`.
    #[inline]
    fn successor(
        &mut self,
        source: StateId,
        targets: &[StateId],
        inherited: Option<StateId>,
    ) -> StateId {
        let Self { closures, pruner, sets, scratch: set, .. } = self;
        set.clear();
        match inherited {
            None => set.extend_from_slice(closures.of(targets)),
            Some(more) => set.extend(closures.of(targets).iter().merge(sets.get(more)).dedup()),
        }
        let states = targets.len().max(set.len()) + closures.visited();
        self.work = self.work.saturating_add(WORK_PER_SET + WORK_PER_STATE * states);
        pruner.prune(set);
        let fresh = StateId::new(sets.len());
        let number = sets.intern(set);
        if number == fresh && set.len() > 1 {
            // Both have lower numbers, so their moves will be there in time.
            let inside =
                inherited.into_iter().chain([source]).filter(|&it| is_inside(sets.get(it), set));
            self.bases.extend(inside.max_by_key(|&it| sets.get(it).len()).map(|it| (number, it)));
        }
        number
    }

    /// Where sets are small, as for a word list, the time goes into cache misses. Reading ahead in the
    /// queue lets them overlap: first those for where the moves are, then those for the moves.
    fn prefetch(&self) {
        let first = self.dfa.state_count();
        let states = self.sets.concatenated(first..self.sets.len().min(first + BATCH));
        let moves =
            states.iter().take(MOST_STATES_FETCHED).map(|&it| self.nfa.transitions_from(it));
        std::hint::black_box(moves.clone().map(<[_]>::len).sum::<usize>());
        self.sets.prefetch_singletons(moves.filter_map(|it| it.first()).map(|step| step.target));
    }
}

/// Whether one sorted list is a proper part of another.
fn is_inside(part: &[StateId], whole: &[StateId]) -> bool {
    let mut rest = whole.iter();
    part.len() < whole.len() && part.iter().all(|state| rest.find(|&it| it >= state) == Some(state))
}
