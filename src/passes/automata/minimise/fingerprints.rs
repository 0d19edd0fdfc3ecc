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

/// Two rounds pay if they tell apart one state in so many. Otherwise splitting blocks is cheaper.
const LEAST_GAIN: usize = 128;

/// Eight bits for each state, so that few fingerprints meet by chance when they are counted.
const STATES_PER_WORD: usize = 8;

/// The states by their fingerprints after O(log n) rounds. A block's first state stands for it.
pub fn guess(dfa: &Dfa, meter: &mut Meter) -> Result<Blocks> {
    let mut prints: Vec<u64> = dfa.states().map(|state| u64::from(dfa.is_final(state))).collect();
    let mut previous = vec![0; prints.len()];
    let (mut seen, mut distinct) = (vec![0; prints.len().div_ceil(STATES_PER_WORD)], 0);
    for done in (2..=2 * prints.len().ilog2() + 2).step_by(2) {
        for _ in 0..2 {
            std::mem::swap(&mut prints, &mut previous);
            round(dfa, &previous, &mut prints);
        }
        meter.work(prints.len())?;
        let before = std::mem::replace(&mut distinct, roughly_distinct(&prints, &mut seen));
        // The count is a sixteenth short where all differ. Few states are then left to split.
        let nearly_all_differ = distinct >= prints.len() - prints.len() / 8;
        let has_slowed = distinct <= before + prints.len() / LEAST_GAIN;
        if has_slowed && (nearly_all_differ || done >= rounds(dfa)) {
            break;
        }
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
        let moves = dfa.transitions_from(StateId::new(state)).iter();
        *print = moves.fold(previous[state].rotate_left(1), |print, step| {
            let class = (u64::from(step.class.0) + 1) << 32;
            print.wrapping_add(mix(previous[step.target.index()] ^ class))
        });
    }
}

/// A little less than the number of distinct `prints`. `seen` is clear between calls.
fn roughly_distinct(prints: &[u64], seen: &mut [u64]) -> usize {
    for print in prints.iter().copied().map(mix) {
        let word = ((print >> 32) * seen.len() as u64) >> 32;
        seen[word as usize] |= 1 << (print % 64);
    }
    seen.iter_mut().map(|word| std::mem::take(word).count_ones() as usize).sum()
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
