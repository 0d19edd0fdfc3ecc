//! The subset construction on an automaton that is deterministic already, which only renumbers it.

use super::Pause;
use super::lists::{WORK_PER_SET, WORK_PER_STATE};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassNfa, Dfa, DfaBuilder, StateId};

/// The start of `nfa` reaches all its states.
pub fn subsets(nfa: &ClassNfa, meter: &mut Meter, pause: &mut Pause) -> Result<Dfa> {
    /// The states between two pauses, which then cost next to nothing.
    const BATCH: usize = 64;
    let (state_count, move_count) = (nfa.state_count(), nfa.transitions.values().len());
    let mut dfa = DfaBuilder::with_capacity(state_count, move_count);
    let mut numbers = vec![u32::MAX; state_count];
    let (mut queue, mut met) = (vec![nfa.starts[0]; state_count + 1], 1);
    numbers[nfa.starts[0].index()] = 0;
    for first in (0..state_count).step_by(BATCH) {
        let mut moves = 0;
        for position in first..state_count.min(first + BATCH) {
            let state = queue[position];
            for step in nfa.transitions_from(state) {
                // Whether a target is new is as good as random, so there is no branch on it: each
                // is put at the end of the queue, and only a new one stays there.
                let number = &mut numbers[step.target.index()];
                *number = met.min(*number);
                queue[met as usize] = step.target;
                met += u32::from(*number == met);
                dfa.add_transition(step.class, StateId(*number));
                moves += 1;
            }
            dfa.end_state(nfa.is_final(state));
        }
        pause(moves * (WORK_PER_SET + WORK_PER_STATE))?;
        meter.work(moves)?;
        meter.states(met as usize)?;
        meter.memory(dfa.bytes() + size_of_val(&*numbers) + size_of_val(&*queue))?;
    }
    Ok(dfa.build())
}
