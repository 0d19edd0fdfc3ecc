//! Runs an automaton on a word, by the set of states that it can be in. This is what a
//! verification holds the subset construction to, so it shares no code with that.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::Result;
use crate::base::context::Meter;
use crate::base::graph::Graph;
use crate::ir::{Nfa, StateId, Symbol, merge_terminals};
use crate::query::parsing::Rejection;

/// A table of this many moves fits the second cache.
const MOST_MOVES_KEPT: usize = 1 << 15;
/// So that clearing the table costs little beside reading the word.
const SYMBOLS_FOR_EACH_MOVE_KEPT: usize = 8;
/// A word seldom has more different symbols than ASCII.
const WIDEST_ROW: usize = 128;

pub fn accepts(
    nfa: &Nfa,
    mut word: impl Iterator<Item = Symbol>,
    meter: &mut Meter,
) -> Result<bool> {
    let (state, unread) = follow_only_path(nfa, &mut word, meter)?;
    let rest: Vec<Symbol> = unread.into_iter().chain(word).collect();
    let (read, states) = run_from(nfa, state, &rest, |_| true, meter, |_, _| Ok(()))?;
    Ok(read == rest.len() && states.iter().any(|&state| nfa.is_final(state)))
}

/// Reads while there is exactly one move to take, as there is in a DFA. Returns the state where that
/// ends, and the symbol that it could not read so.
fn follow_only_path(
    nfa: &Nfa,
    word: &mut impl Iterator<Item = Symbol>,
    meter: &mut Meter,
) -> Result<(StateId, Option<Symbol>)> {
    // Searching a state's moves mispredicts a branch, so those that were taken are kept.
    let wanted = word.size_hint().1.unwrap_or_default() / SYMBOLS_FOR_EACH_MOVE_KEPT;
    let mut kept = vec![None; wanted.min(MOST_MOVES_KEPT).next_power_of_two()];
    let row = if kept.len() > 1 { nfa.alphabet.symbol_count().min(WIDEST_ROW) } else { 0 };
    let (mut state, mask) = (nfa.start, kept.len() - 1);
    for symbol in word {
        meter.work(1)?;

        let place = state.index().wrapping_mul(row).wrapping_add(symbol.code() as usize);
        state = match &mut kept[place & mask] {
            Some((key, target)) if *key == (state, symbol) => *target,
            slot => {
                let moves = nfa.moves_from(state).iter();
                let open =
                    moves.filter(|it| it.label.terminal().is_none_or(|it| it.contains(symbol)));
                match open.exactly_one() {
                    Ok(only) if only.label.terminal().is_some() => {
                        slot.insert(((state, symbol), only.target)).1
                    }
                    _ => return Ok((state, Some(symbol))),
                }
            }
        };
    }
    Ok((state, None))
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
    visit: impl FnMut(&[StateId], &mut Meter) -> Result<()>,
) -> Result<(usize, Vec<StateId>)> {
    run_from(nfa, nfa.start, word, is_live, meter, visit)
}

fn run_from(
    nfa: &Nfa,
    start: StateId,
    word: &[Symbol],
    is_live: impl Fn(StateId) -> bool,
    meter: &mut Meter,
    mut visit: impl FnMut(&[StateId], &mut Meter) -> Result<()>,
) -> Result<(usize, Vec<StateId>)> {
    let mut is_current = FixedBitSet::with_capacity(nfa.state_count());
    let (mut current, mut next) = (Vec::new(), Vec::new());
    let mut pending = vec![start];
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
