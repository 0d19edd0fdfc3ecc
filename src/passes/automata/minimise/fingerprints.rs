//! Moore's algorithm on hashes, with its result checked exactly.
//!
//! After k rounds a state's fingerprint is a hash of the words of up to k symbols that it accepts.
//! Equivalent states always share a fingerprint. So if the states that share one also look alike,
//! they are exactly the equivalent ones, whatever collisions there were. A round is one sweep over
//! the transitions, far cheaper than splitting blocks, and short words tell most states apart.

use super::{Blocks, look_alike};
use crate::ir::{Dfa, StateId};
use crate::passes::automata::interner::{NumberTable, mix};

/// How often O(log n) more rounds are tried.
const ATTEMPTS: usize = 3;

/// The equivalent states; or else, as the error, a partition that separates no equivalent states.
pub fn equivalent_states(dfa: &Dfa) -> Result<Blocks, Blocks> {
    let mut prints: Vec<u64> = dfa.states().map(|state| u64::from(dfa.is_final(state))).collect();
    let mut previous = vec![0; prints.len()];
    let mut blocks = Blocks::new();
    for _ in 0..ATTEMPTS {
        for _ in 0..=dfa.state_count().ilog2() {
            std::mem::swap(&mut prints, &mut previous);
            round(dfa, &previous, &mut prints);
        }
        blocks = blocks_of(&prints);
        let fits = |(state, &block)| state == block || look_alike(dfa, &blocks, state, block);
        if dfa.states().zip(&blocks).all(fits) {
            return Ok(blocks);
        }
        // With most states still together, the words that tell them apart are long.
        let block_count =
            dfa.states().zip(&blocks).filter(|&(state, &block)| state == block).count();
        if block_count < dfa.state_count() / 16 {
            break;
        }
    }
    Err(blocks)
}

fn round(dfa: &Dfa, previous: &[u64], prints: &mut [u64]) {
    for ((state, print), &own) in dfa.states().zip(prints).zip(previous) {
        let moves = dfa
            .transitions_from(state)
            .iter()
            .map(|step| mix(previous[step.target.index()] ^ (u64::from(step.class.0) + 1) << 32));
        *print = moves.fold(own.rotate_left(1), u64::wrapping_add);
    }
}

fn blocks_of(prints: &[u64]) -> Blocks {
    let hash = |&print: &u64| (mix(print) >> 32) as u32;
    let mut table = NumberTable::with_capacity(prints.len());
    let mut blocks = Blocks::with_capacity(prints.len());
    for batch in prints.chunks(128) {
        table.prefetch(batch.iter().map(hash));
        for print in batch {
            let is_match = |known: u32| prints[known as usize] == *print;
            blocks.push(StateId(table.find_or_insert(hash(print), blocks.len() as u32, is_match)));
        }
    }
    blocks
}
