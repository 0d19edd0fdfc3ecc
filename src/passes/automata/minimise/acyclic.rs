//! The equivalent states of a DFA without a cycle, in one pass from its last states to its first.

use super::{Blocks, look_alike};
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::{NumberTable, mix};
use crate::ir::{Dfa, StateId};

const UNKNOWN: StateId = StateId(u32::MAX);

/// `order` is topological.
pub fn equivalent_states(dfa: &Dfa, order: &[StateId], meter: &mut Meter) -> Result<Blocks> {
    let mut blocks = vec![UNKNOWN; dfa.state_count()];
    let mut register = NumberTable::default();
    let mut batch: Vec<(StateId, u32)> = Vec::new();
    let mut waiting = order;
    while !waiting.is_empty() {
        // States that do not wait for each other are looked up together, so their cache misses overlap.
        let next = waiting.iter().rev().take(NumberTable::BATCH);
        batch.extend(next.map_while(|&state| Some((state, hash(dfa, &blocks, state)?))));
        waiting = &waiting[..waiting.len() - batch.len()];
        meter.work(batch.len())?;
        register.prefetch(batch.iter().map(|&(_, hash)| hash));
        for (state, hash) in batch.drain(..) {
            let is_match = |known| look_alike(dfa, &blocks, state, StateId(known));
            blocks[state.index()] = StateId(register.find_or_insert(hash, state.0, is_match));
        }
    }
    Ok(blocks)
}

/// The same for states that look alike. `None` if the block of a target is not known yet.
#[inline]
fn hash(dfa: &Dfa, blocks: &[StateId], state: StateId) -> Option<u32> {
    let mut hash = u64::from(dfa.is_final(state)) << 63;
    for step in dfa.transitions_from(state) {
        let block = Some(blocks[step.target.index()]).filter(|&block| block != UNKNOWN)?;
        hash = mix(hash ^ (u64::from(step.class.0) << 32 | u64::from(block.0)));
    }
    Some((hash >> 32) as u32)
}
