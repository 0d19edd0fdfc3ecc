//! The equivalent states of a DFA without a cycle, in one pass from its last states to its first.

use super::{Blocks, look_alike};
use crate::ir::{Dfa, StateId};
use crate::passes::automata::interner::{NumberTable, hash_words};

/// `None` if there is a cycle.
pub fn equivalent_states(dfa: &Dfa) -> Option<Blocks> {
    let order = topological_order(dfa)?;
    let mut blocks = vec![Dfa::START; dfa.state_count()];
    let mut register = NumberTable::with_capacity(0);
    for &state in order.iter().rev() {
        let moves = (dfa.transitions_from(state).iter())
            .map(|step| u64::from(step.class.0) << 32 | u64::from(blocks[step.target.index()].0));
        let hash = hash_words(moves) ^ u32::from(dfa.is_final(state));
        let is_match = |known| look_alike(dfa, &blocks, state, StateId(known));
        blocks[state.index()] = StateId(register.find_or_insert(hash, state.0, is_match));
    }
    Some(blocks)
}

/// Kahn's algorithm.
fn topological_order(dfa: &Dfa) -> Option<Vec<StateId>> {
    let mut entering = vec![0u32; dfa.state_count()];
    dfa.transitions().iter().for_each(|step| entering[step.target.index()] += 1);
    if entering[Dfa::START.index()] > 0 {
        return None;
    }
    let mut order = vec![Dfa::START];
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        for step in dfa.transitions_from(state) {
            entering[step.target.index()] -= 1;
            if entering[step.target.index()] == 0 {
                order.push(step.target);
            }
        }
        done += 1;
    }
    (order.len() == dfa.state_count()).then_some(order)
}
