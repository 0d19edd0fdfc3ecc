//! The subset construction on bit sets.

use super::bits::Bits;
use super::successors::Successors;
use crate::Result;
use crate::context::Meter;
use crate::ir::{ClassId, ClassNfa, Dfa, DfaBuilder, StateId};
use crate::passes::automata::empty_moves::Closures;
use crate::passes::automata::interner::NumberTable;

/// The successors that are worked out before any is looked up, so that the look-ups overlap.
const BATCH: usize = 128;

pub fn subsets<const WORDS: usize>(
    nfa: &ClassNfa,
    mut closures: Closures,
    meter: &mut Meter,
) -> Result<Dfa> {
    let closure: Vec<Bits<WORDS>> =
        nfa.states().map(|state| closures.of(&[state]).iter().copied().collect()).collect();
    let finals: Bits<WORDS> = nfa.finals.ones().map(StateId::new).collect();
    let start: Bits<WORDS> = closures.of(&nfa.starts).iter().copied().collect();
    let mut successors = Successors::new(nfa, &closure, meter)?;

    let mut sets = vec![start];
    let mut table = NumberTable::with_capacity(0);
    table.find_or_insert(start.hash(), 0, |_| false);
    let mut dfa = DfaBuilder::default();
    let mut batch: Vec<(ClassId, u32, Bits<WORDS>)> = Vec::new();
    let mut batch_ends: Vec<usize> = Vec::new();
    while dfa.state_count() < sets.len() {
        batch.clear();
        for set in &sets[dfa.state_count()..] {
            successors.of(set, |class, next| batch.push((class, next.hash(), *next)));
            batch_ends.push(batch.len());
            if batch.len() >= BATCH {
                break;
            }
        }
        table.prefetch(batch.iter().map(|&(_, hash, _)| hash));
        let mut done = 0;
        for end in batch_ends.drain(..) {
            for (class, hash, next) in &batch[done..end] {
                let fresh = sets.len() as u32;
                let target =
                    table.find_or_insert(*hash, fresh, |known| sets[known as usize] == *next);
                if target == fresh {
                    sets.push(*next);
                }
                dfa.add_transition(*class, StateId(target));
            }
            done = end;
            dfa.end_state(sets[dfa.state_count()].meets(&finals));
            meter.states(sets.len())?;
        }
        meter.memory(size_of_val(sets.as_slice()) + table.bytes() + dfa.bytes())?;
    }
    Ok(dfa.build())
}
