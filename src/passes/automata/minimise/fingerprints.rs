//! Moore's algorithm on hashes: a guess at the equivalent states that separates none of them.
//!
//! After k rounds a state's fingerprint is a hash of the words of up to k symbols that it accepts.
//! A round is one sweep over the transitions, far cheaper than splitting blocks, and short words
//! tell most states apart. A collision, like a word that is too long, only leaves states together.

use super::Blocks;
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::{NumberTable, mix};
use crate::ir::{Dfa, StateId};

/// The states by their fingerprints after O(log n) rounds. A block's first state stands for it.
pub fn guess(dfa: &Dfa, meter: &mut Meter) -> Result<Blocks> {
    let mut prints: Vec<u64> = dfa.states().map(|state| u64::from(dfa.is_final(state))).collect();
    let mut previous = vec![0; prints.len()];
    for _ in 0..rounds(dfa) {
        std::mem::swap(&mut prints, &mut previous);
        round(dfa, &previous, &mut prints);
        meter.work(prints.len())?;
    }
    drop(previous);
    Ok(blocks_of(&prints))
}

/// Somewhat more than the length that words need for there to be as many of them as states.
fn rounds(dfa: &Dfa) -> u32 {
    let branching = dfa.transitions.values().len().div_ceil(dfa.state_count()).max(2);
    dfa.state_count().ilog(branching) * 3 / 2 + 2
}

fn round(dfa: &Dfa, previous: &[u64], prints: &mut [u64]) {
    for (state, print) in prints.iter_mut().enumerate() {
        *print = previous[state].rotate_left(1);
        for step in dfa.transitions_from(StateId::new(state)) {
            let class = (u64::from(step.class.0) + 1) << 32;
            *print = print.wrapping_add(mix(previous[step.target.index()] ^ class));
        }
    }
}

fn blocks_of(prints: &[u64]) -> Blocks {
    let hash = |&print: &u64| (mix(print) >> 32) as u32;
    let mut table = NumberTable::with_capacity(prints.len());
    let mut blocks = Blocks::with_capacity(prints.len());
    for batch in prints.chunks(NumberTable::BATCH) {
        table.prefetch(batch.iter().map(hash));
        for print in batch {
            let is_match = |known: u32| prints[known as usize] == *print;
            blocks.push(StateId(table.find_or_insert(hash(print), blocks.len() as u32, is_match)));
        }
    }
    blocks
}
