//! Random automata for the tests that hold one algorithm to another.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::ir::{ClassId, ClassNfa, ClassNfaBuilder, StateId};

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Automata over three classes with empty moves, and `density` moves for each state.
pub fn nfas(most_states: u32, density: usize) -> impl Strategy<Value = ClassNfa> {
    (1..=most_states).prop_flat_map(move |count| {
        let state = || (0..count).prop_map(StateId);
        let class = prop_oneof![8 => (0..3u32).prop_map(ClassId), 1 => Just(ClassId::EMPTY)];
        let moves = vec((state(), class, state()), density * count as usize);
        let ends = (vec(state(), 1..3), vec(state(), 0..=count as usize));
        (moves, ends).prop_map(move |(moves, (starts, finals))| {
            let mut nfa = ClassNfaBuilder::default();
            nfa.add_states(count as usize);
            moves.into_iter().for_each(|(from, class, to)| nfa.add_transition(from, class, to));
            nfa.build(starts, finals)
        })
    })
}
