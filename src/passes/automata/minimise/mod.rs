//! Minimising partial DFAs, in linear time without a cycle and in O(m log n) with one.

mod acyclic;
mod fingerprints;
mod hopcroft;
mod partition;

use super::subsets::{Families, Pause, determinise_in_turns, determinise_loosely};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{ClassNfa, Dfa, DfaBuilder, StateId, Transition};

/// The minimal DFA of the same language.
pub fn minimise(dfa: Dfa, meter: &mut Meter) -> Result<Dfa> {
    let blocks = match dfa.topological_order() {
        Some(order) => acyclic::equivalent_states(&dfa, &order, meter)?,
        None => hopcroft::refine(&dfa, fingerprints::guess(&dfa, meter)?, meter)?,
    };
    Ok(quotient(dfa, &blocks))
}

/// The minimal DFA of an automaton over classes.
pub fn minimal_dfa_of(nfa: &ClassNfa, context: &Context) -> Result<Dfa> {
    minimal_dfa_in_turns(nfa, context, &mut |_| Ok(()))
}

/// The same, with pauses in the subset construction for other work.
pub fn minimal_dfa_in_turns(nfa: &ClassNfa, context: &Context, pause: &mut Pause) -> Result<Dfa> {
    minimise(determinise_in_turns(nfa, context, pause)?, &mut context.silent_pass("minimisation"))
}

/// The minimal DFA if that is not much larger than `nfa`, and otherwise `nfa`.
pub fn minimal_if_small(nfa: ClassNfa, context: &Context) -> Result<ClassNfa> {
    if_small(nfa, context, minimal_dfa_of)
}

/// [`minimal_if_small`], which gets further by leaving dominated states out of the subsets.
pub fn minimal_if_small_given(
    nfa: ClassNfa,
    families: &Families,
    context: &Context,
) -> Result<ClassNfa> {
    if_small(nfa, context, |nfa, context| {
        let dfa = determinise_loosely(nfa, families, context)?;
        minimise(dfa, &mut context.silent_pass("minimisation"))
    })
}

fn if_small(
    nfa: ClassNfa,
    context: &Context,
    minimal: impl FnOnce(&ClassNfa, &Context) -> Result<Dfa>,
) -> Result<ClassNfa> {
    let dfa = context.within(states_worth_trying(&nfa), |context| minimal(&nfa, context))?;
    Ok(dfa.filter(|dfa| dfa.state_count() <= 2 * nfa.state_count()).map_or(nfa, ClassNfa::from))
}

/// How far to determinise `nfa` where its DFA is only a chance of something smaller. A failed try
/// then costs a few times the work on `nfa` itself, or next to nothing if that is small.
pub fn states_worth_trying(nfa: &ClassNfa) -> usize {
    4 * nfa.state_count() + 1024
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

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use proptest::prelude::*;

    use super::*;
    use crate::ir::ClassNfaBuilder;
    use crate::passes::automata::samples::{nfas, seeded};
    use crate::passes::automata::subsets::determinise;

    /// Moore's algorithm, as plainly as it can be written.
    fn plainly_minimised(dfa: &Dfa) -> Dfa {
        let mut blocks = vec![Dfa::START; dfa.state_count()];
        loop {
            let row = |state| {
                let moves = dfa.transitions_from(state).iter();
                let moves = moves.map(|step| (step.class, blocks[step.target.index()]));
                (dfa.is_final(state), moves.collect_vec())
            };
            let rows = dfa.states().map(row).collect_vec();
            let first_like = |row| StateId::new(rows.iter().position(|it| it == row).unwrap());
            let finer = rows.iter().map(first_like).collect_vec();
            if finer == blocks {
                return quotient(dfa.clone(), &blocks);
            }
            blocks = finer;
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn hopcroft_and_fingerprints_agree_with_moore(nfa in nfas(12, 3)) {
            let dfa = determinise(&nfa, &Context::default()).unwrap();
            let expected = plainly_minimised(&dfa);
            let one_block = vec![Dfa::START; dfa.state_count()];
            let meter = &mut Context::default().pass("test");
            let blocks = hopcroft::refine(&dfa, one_block, meter).unwrap();
            prop_assert_eq!(&quotient(dfa.clone(), &blocks), &expected);
            prop_assert_eq!(minimise(dfa, meter).unwrap(), expected);
        }

        #[test]
        fn the_acyclic_pass_agrees_with_moore(nfa in nfas(14, 5)) {
            let mut forwards = ClassNfaBuilder::default();
            forwards.add_states(nfa.state_count());
            for (source, step) in nfa.all_transitions().filter(|(from, step)| *from < step.target) {
                forwards.add_transition(source, step.class, step.target);
            }
            let nfa = forwards.build(vec![StateId(0)], nfa.finals.ones().map(StateId::new));
            let dfa = determinise(&nfa, &Context::default()).unwrap();
            let (order, context) = (dfa.topological_order().unwrap(), Context::default());
            let blocks = acyclic::equivalent_states(&dfa, &order, &mut context.pass("test")).unwrap();
            prop_assert_eq!(quotient(dfa.clone(), &blocks), plainly_minimised(&dfa));
        }
    }
}
