//! The subset construction on sorted lists of states.

use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassNfa, Dfa, DfaBuilder, StateId};
use crate::passes::automata::empty_moves::{Closures, Listed};
use crate::passes::automata::interner::ListInterner;
use crate::passes::automata::scratch::Buckets;

/// The sets whose moves are fetched together.
const BATCH: usize = 64;
const MOST_STATES_FETCHED: usize = 512;

pub fn subsets(nfa: &ClassNfa, listed: Listed, meter: &mut Meter) -> Result<Dfa> {
    let mut closures = Closures::new(nfa, listed);
    let mut sets = ListInterner::new(nfa.state_count());
    let mut targets = Buckets::default();
    let mut dfa = DfaBuilder::default();
    sets.intern(closures.of(&nfa.starts));
    while dfa.state_count() < sets.len() {
        if dfa.state_count().is_multiple_of(BATCH) {
            prefetch(nfa, &sets, dfa.state_count());
        }
        let mut is_final = false;
        for &state in sets.get(StateId::new(dfa.state_count())) {
            is_final |= nfa.is_final(state);
            nfa.symbol_moves(state).iter().for_each(|step| targets.push(step.class, step.target));
        }
        targets
            .drain(|class, targets| dfa.add_transition(class, sets.intern(closures.of(targets))));
        dfa.end_state(is_final);
        meter.states(sets.len())?;
        meter.memory(sets.bytes() + dfa.bytes())?;
    }
    Ok(dfa.build())
}

/// Where sets are small, as for a DFA or a word list, the time goes into cache misses. Reading ahead
/// in the queue lets them overlap: first those for where the moves are, then those for the moves.
fn prefetch(nfa: &ClassNfa, sets: &ListInterner, first: usize) {
    let states = sets.concatenated(first..sets.len().min(first + BATCH));
    let moves = states.iter().take(MOST_STATES_FETCHED).map(|&state| nfa.transitions_from(state));
    std::hint::black_box(moves.clone().map(<[_]>::len).sum::<usize>());
    sets.prefetch_singletons(moves.filter_map(|moves| moves.first()).map(|step| step.target));
}
