//! Minimising partial DFAs, in linear time without a cycle and in O(m log n) with one.

mod acyclic;
mod fingerprints;
mod hopcroft;
mod partition;

use crate::ir::{Dfa, DfaBuilder, StateId, Transition};

/// The minimal DFA of the same language.
pub fn minimise(dfa: Dfa) -> Dfa {
    let blocks = acyclic::equivalent_states(&dfa).unwrap_or_else(|| {
        fingerprints::equivalent_states(&dfa).unwrap_or_else(|guess| hopcroft::refine(&dfa, &guess))
    });
    quotient(dfa, &blocks)
}

/// A partition of the states: for each, the state that stands for its block.
type Blocks = Vec<StateId>;

/// Whether two states agree in finality, and lead into the same blocks by the same classes.
#[inline]
fn look_alike(dfa: &Dfa, blocks: &[StateId], a: StateId, b: StateId) -> bool {
    let (from_a, from_b) = (dfa.transitions_from(a), dfa.transitions_from(b));
    let same = |(x, y): (&Transition, &Transition)| {
        x.class == y.class && blocks[x.target.index()] == blocks[y.target.index()]
    };
    dfa.is_final(a) == dfa.is_final(b)
        && from_a.len() == from_b.len()
        && from_a.iter().zip(from_b).all(same)
}

/// One state for each block. Breadth-first order is the order of the states' least words, so
/// blocks in the order of their first states are in breadth-first order too.
fn quotient(dfa: Dfa, blocks: &[StateId]) -> Dfa {
    if dfa.states().eq(blocks.iter().copied()) {
        return dfa;
    }
    const UNNUMBERED: StateId = StateId(u32::MAX);
    let mut numbers = vec![UNNUMBERED; dfa.state_count()];
    let mut first_states: Vec<StateId> = Vec::new();
    for (state, block) in dfa.states().zip(blocks) {
        if numbers[block.index()] == UNNUMBERED {
            numbers[block.index()] = StateId::new(first_states.len());
            first_states.push(state);
        }
        numbers[state.index()] = numbers[block.index()];
    }
    let mut minimal = DfaBuilder::default();
    for state in first_states {
        for step in dfa.transitions_from(state) {
            minimal.add_transition(step.class, numbers[step.target.index()]);
        }
        minimal.end_state(dfa.is_final(state));
    }
    minimal.build()
}
