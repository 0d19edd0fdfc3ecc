//! Random automata.

use efsc::{Form, Format};
use proptest::collection::btree_set;
use proptest::prelude::*;

use crate::common::seeded;
use crate::machine::Machine;
use crate::stages::{check_every_form, machine, parse};

pub fn nfas(most_states: usize) -> impl Strategy<Value = Machine> {
    (1..=most_states).prop_flat_map(|count| {
        let symbol = proptest::option::weighted(0.85, prop_oneof![Just('a'), Just('b')]);
        let arcs = btree_set((0..count, symbol, 0..count), count..=3 * count);
        (arcs, btree_set(0..count, 0..=count.div_ceil(2)))
            .prop_map(|(arcs, finals)| Machine { arcs, finals })
    })
}

/// The same language with `padding` more states, on a chain of moves that read nothing.
fn padded(nfa: &Machine, padding: usize) -> Machine {
    let arcs = nfa.arcs.iter().map(|&(from, symbol, to)| (from + padding, symbol, to + padding));
    Machine {
        arcs: arcs.chain((0..padding).map(|state| (state, None, state + 1))).collect(),
        finals: nfa.finals.iter().map(|state| state + padding).collect(),
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_form_keeps_the_language(nfa in nfas(8)) {
        prop_assert_eq!(check_every_form(&parse(&nfa.to_att(), Format::Att)), nfa.minimal());
    }

    /// The number of states decides how subsets are stored.
    #[test]
    fn the_minimal_dfa_is_the_same_at_any_size(nfa in nfas(16), padding in 0..1400usize) {
        let language = parse(&padded(&nfa, padding).to_att(), Format::Att);
        prop_assert_eq!(machine(&language, Form::MinDfa), nfa.minimal());
    }
}

#[test]
fn states_that_differ_only_in_a_missing_arc_stay_apart() {
    for back_to_start in ["", "3 0 c\n"] {
        let att = format!("0 1 a\n0 2 b\n1 3 a\n2 3 a\n2 3 b\n{back_to_start}3\n");
        assert_eq!(machine(&parse(&att, Format::Att), Form::MinDfa).states().len(), 4);
    }
}

#[test]
fn states_that_only_a_long_word_tells_apart_stay_apart() {
    const LENGTH: usize = 3000;
    let arcs = (0..2 * LENGTH).map(|state| (state, Some('a'), (state + 1) % (2 * LENGTH)));
    let twice_round = Machine { arcs: arcs.collect(), finals: [0, LENGTH].into() };
    let minimal = machine(&parse(&twice_round.to_att(), Format::Att), Form::MinDfa);
    assert_eq!((minimal.states().len(), minimal.finals), (LENGTH, [0].into()));
}
