//! The equivalent states of a DFA without a cycle, in one pass from its last states to its first.

use super::{Blocks, look_alike};
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::{NumberTable, hash_words};
use crate::ir::{Dfa, StateId};

/// `order` is topological.
pub fn equivalent_states(dfa: &Dfa, order: &[StateId], meter: &mut Meter) -> Result<Blocks> {
    let mut blocks = vec![Dfa::START; dfa.state_count()];
    let mut register = NumberTable::default();
    for &state in order.iter().rev() {
        let moves = (dfa.transitions_from(state).iter())
            .map(|step| u64::from(step.class.0) << 32 | u64::from(blocks[step.target.index()].0));
        let hash = hash_words(moves) ^ u32::from(dfa.is_final(state));
        let is_match = |known| look_alike(dfa, &blocks, state, StateId(known));
        blocks[state.index()] = StateId(register.find_or_insert(hash, state.0, is_match));
        meter.work(1)?;
    }
    Ok(blocks)
}
