//! Which states of a small automaton simulate which.
//!
//! A state accepts every word of a state that it simulates. Adding the simulated states to each
//! subset therefore keeps its language, and makes one subset of all that differ only in them.

use super::bits::Bits;
use super::successors::Rows;
use crate::Result;
use crate::base::budget::Budget;
use crate::base::context::Meter;
use crate::ir::StateId;

/// The operations on sets that are allowed for each pair of states. That is enough for dozens of
/// sweeps over a sparse automaton, and keeps the largest to a fraction of a second.
const STEPS_PER_PAIR: usize = 64;

/// For each state, the states that it simulates, itself among them; or `None` if finding them
/// takes too long.
pub fn simulated<const WORDS: usize>(
    rows: &Rows<WORDS>,
    finals: &Bits<WORDS>,
    class_count: usize,
    meter: &mut Meter,
) -> Result<Option<Vec<Bits<WORDS>>>> {
    let mut budget = Budget::of(STEPS_PER_PAIR * rows.key_count().pow(2));
    let states = (0..rows.key_count()).map(StateId::new);
    let all: Bits<WORDS> = states.clone().collect();
    let not_final = states.clone().filter(|&state| !finals.contains(state)).collect();
    let candidates = |state| if finals.contains(state) { all } else { not_final };
    let mut below: Vec<Bits<WORDS>> = states.clone().map(candidates).collect();
    // For each class, the states that the successors of the state at hand simulate.
    let mut matched = vec![Bits::EMPTY; class_count];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for state in states.clone().rev() {
            let row = rows.get(state.index());
            let mut done = 0;
            for (class, next) in row {
                next.for_each(|target| {
                    matched[class.index()] |= &below[target.index()];
                    done += 1;
                });
            }
            let candidates = below[state.index()];
            candidates.for_each(|other| {
                let is_matched = rows.get(other.index()).iter().all(|(class, next)| {
                    done += 1;
                    next.is_subset(&matched[class.index()])
                });
                if !is_matched {
                    below[state.index()].remove(other);
                    has_changed = true;
                }
            });
            row.iter().for_each(|(class, _)| matched[class.index()] = Bits::EMPTY);
            meter.work(done)?;
            if budget.spend(done).is_err() {
                return Ok(None);
            }
        }
    }
    Ok(Some(below))
}
