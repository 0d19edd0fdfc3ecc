//! Runs an automaton on a word, by the set of states that it can be in. This is what a
//! verification holds the subset construction to, so it shares no code with that.

use fixedbitset::FixedBitSet;

use crate::Result;
use crate::base::context::Meter;
use crate::base::graph::Graph;
use crate::ir::{Nfa, StateId, Symbol, merge_terminals};
use crate::query::parsing::Rejection;

pub fn accepts(nfa: &Nfa, word: &[Symbol], meter: &mut Meter) -> Result<bool> {
    let (read, states) = run(nfa, word, |_| true, meter, |_, _| Ok(()))?;
    Ok(read == word.len() && states.iter().any(|&state| nfa.is_final(state)))
}

/// The states from which a final one can be reached.
pub fn live_states(nfa: &Nfa) -> FixedBitSet {
    let backwards = nfa
        .states()
        .flat_map(|state| nfa.moves_from(state).iter().map(move |step| (step.target, state)));
    Graph::new(nfa.state_count(), backwards).reachable(nfa.finals.ones().map(StateId::new))
}

/// Where a word that is not accepted stops fitting.
pub fn rejection(
    nfa: &Nfa,
    live: &FixedBitSet,
    word: &[Symbol],
    meter: &mut Meter,
) -> Result<Rejection> {
    let (position, states) = run(nfa, word, |state| live[state.index()], meter, |_, _| Ok(()))?;
    let moves = states.iter().flat_map(|&state| nfa.moves_from(state));
    let onward = moves.filter(|step| live[step.target.index()]);
    let mut expected = onward.filter_map(|step| step.label.terminal()).collect();
    merge_terminals(&mut expected);
    Ok(Rejection { position, expected, could_end: states.iter().any(|&it| nfa.is_final(it)) })
}

/// Reads as far as there are states to go to. Returns how far, and the states there. `visit`
/// sees the states at each position on the way.
pub fn run(
    nfa: &Nfa,
    word: &[Symbol],
    is_live: impl Fn(StateId) -> bool,
    meter: &mut Meter,
    mut visit: impl FnMut(&[StateId], &mut Meter) -> Result<()>,
) -> Result<(usize, Vec<StateId>)> {
    let mut is_current = FixedBitSet::with_capacity(nfa.state_count());
    let (mut current, mut next) = (Vec::new(), Vec::new());
    let mut pending = vec![nfa.start];
    // One sweep follows the empty moves and gathers the targets of the next symbol.
    for position in 0..=word.len() {
        let symbol = word.get(position);
        current.clear();
        while let Some(state) = pending.pop() {
            if is_current.put(state.index()) {
                continue;
            }
            current.push(state);
            for step in nfa.moves_from(state) {
                match step.label.terminal() {
                    None => pending.push(step.target),
                    Some(read) if symbol.is_some_and(|&symbol| read.contains(symbol)) => {
                        next.extend(is_live(step.target).then_some(step.target));
                    }
                    Some(_) => {}
                }
            }
        }
        visit(&current, meter)?;
        if next.is_empty() {
            return Ok((position, current));
        }
        meter.work(current.len() + next.len())?;
        current.iter().for_each(|state| is_current.remove(state.index()));
        std::mem::swap(&mut pending, &mut next);
    }
    unreachable!("there is no move after the last symbol")
}
