//! Dropping the states that no accepted word passes through, and numbering the rest.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::scratch::StateSet;
use crate::base::graph::reachable;
use crate::ir::{ClassNfa, Groups, StateId, Transition};

/// The automaton of the useful states, in their order. The empty language has none.
pub fn trim(nfa: &ClassNfa) -> Cow<'_, ClassNfa> {
    keep_only(nfa, &useful_states(nfa))
}

/// The automaton of the states `kept`, in their order.
pub fn keep_only<'a>(nfa: &'a ClassNfa, kept: &FixedBitSet) -> Cow<'a, ClassNfa> {
    if kept.is_full() {
        return Cow::Borrowed(nfa);
    }
    Cow::Owned(restrict(nfa, &kept.ones().map(StateId::new).collect::<Vec<_>>()))
}

/// The states on some path from a start to a final state.
pub fn useful_states(nfa: &ClassNfa) -> FixedBitSet {
    let mut useful = reachable_states(nfa);
    useful.intersect_with(&live_states(nfa));
    useful
}

fn reachable_states(nfa: &ClassNfa) -> FixedBitSet {
    let targets = |state| nfa.transitions_from(state).iter().map(|step| step.target);
    // Where states are numbered as they were reached, one sweep finds them all.
    let mut entered = FixedBitSet::with_capacity(nfa.state_count());
    nfa.starts.iter().for_each(|start| entered.insert(start.index()));
    for state in nfa.states() {
        if !entered[state.index()] {
            return reachable(nfa.state_count(), nfa.starts.iter().copied(), targets);
        }
        targets(state).for_each(|target| entered.insert(target.index()));
    }
    entered
}

/// The states from which a final state can be reached.
fn live_states(nfa: &ClassNfa) -> FixedBitSet {
    // Most moves lead to greater numbers, so one sweep from the end leaves few states in doubt,
    // and only their moves have to be turned round.
    let mut live = nfa.finals.clone();
    for state in nfa.states().rev() {
        if nfa.transitions_from(state).iter().any(|step| live[step.target.index()]) {
            live.insert(state.index());
        }
    }
    if live.is_full() {
        return live;
    }
    let in_doubt: Vec<StateId> = live.zeroes().map(StateId::new).collect();
    let entering = in_doubt.iter().flat_map(|&source| {
        nfa.transitions_from(source).iter().map(move |step| (step.target.index(), source))
    });
    let sources = Groups::new(nfa.state_count(), entering);
    reachable(nfa.state_count(), live.ones().map(StateId::new), |state| {
        sources.get(state.index()).iter().copied()
    })
}

/// The states that the starts reach, breadth first with classes taken in order.
pub fn breadth_first(nfa: &ClassNfa) -> StateSet {
    let mut order = StateSet::new(nfa.state_count());
    order.reset(nfa.starts.iter().copied());
    order.close(|order, state| {
        nfa.transitions_from(state).iter().for_each(|step| order.insert(step.target));
    });
    order
}

/// The automaton of the states `kept`, each numbered by its position there.
pub fn restrict(nfa: &ClassNfa, kept: &[StateId]) -> ClassNfa {
    let mut numbers: Vec<Option<StateId>> = vec![None; nfa.state_count()];
    for (number, state) in kept.iter().enumerate() {
        numbers[state.index()] = Some(StateId::new(number));
    }
    let mut finals = FixedBitSet::with_capacity(kept.len());
    let (mut transitions, mut row) = (Groups::default(), Vec::new());
    for (number, &state) in kept.iter().enumerate() {
        row.extend(nfa.transitions_from(state).iter().filter_map(|step| {
            Some(Transition { class: step.class, target: numbers[step.target.index()]? })
        }));
        row.sort_unstable();
        transitions.push_group(row.drain(..));
        finals.set(number, nfa.is_final(state));
    }
    let starts = nfa.starts.iter().filter_map(|start| numbers[start.index()]).collect();
    ClassNfa { starts, transitions, finals }
}
