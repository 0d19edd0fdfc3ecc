//! The subset construction: with bit sets for a small automaton, with sorted lists for a large one.

mod bit_sets;
mod bits;
mod dominance;
mod lists;
mod nested;
mod simulation;
mod singletons;
mod successors;

pub use self::dominance::Families;
use self::dominance::Pruner;
pub use self::lists::Subsets;
use super::empty_moves::Listed;
use super::trim::{keep_only, useful_states};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{ClassNfa, Dfa};

/// The most states that an automaton may have for its subsets to be bit sets. A set is then
/// two cache lines; beyond that most sets are sparse, and a list is smaller.
pub const MOST_STATES_IN_BITS: usize = 1024;

/// Is called now and then with the work done since the last call, in units of a few nanoseconds.
/// An error from it ends the construction.
pub type Pause<'a> = dyn FnMut(usize) -> Result<()> + 'a;

/// The DFA whose states are the sets of useful states, closed under empty moves, that words reach.
pub fn determinise(nfa: &ClassNfa, context: &Context) -> Result<Dfa> {
    subsets(nfa, Listed::All, None, context, &mut |_| Ok(()))
}

/// A DFA that may be smaller than that of [`determinise`], for one that is to be minimised. It pauses
/// for other work.
pub fn determinise_in_turns(nfa: &ClassNfa, context: &Context, pause: &mut Pause) -> Result<Dfa> {
    subsets(nfa, Listed::Important, None, context, pause)
}

/// A DFA that may be smaller still, since its sets have no dominated states.
pub fn determinise_loosely(nfa: &ClassNfa, families: &Families, context: &Context) -> Result<Dfa> {
    subsets(nfa, Listed::Important, Some(families), context, &mut |_| Ok(()))
}

fn subsets(
    nfa: &ClassNfa,
    listed: Listed,
    families: Option<&Families>,
    context: &Context,
    pause: &mut Pause,
) -> Result<Dfa> {
    let meter = &mut context.pass("subset construction");
    // Without dead states in the sets, only the empty set is dead.
    let useful = useful_states(nfa);
    let (nfa, families) = (&*keep_only(nfa, &useful), families.map(|it| it.restricted(&useful)));
    if nfa.starts.is_empty() {
        return Ok(Dfa::of_empty_language());
    }

    if nfa.is_deterministic() {
        return singletons::subsets(nfa, meter, pause);
    }
    if nfa.state_count() > MOST_STATES_IN_BITS {
        let pruner = families.map(|families| Pruner::new(nfa, families)).unwrap_or_default();
        return nested::subsets(nfa, listed, pruner, meter, pause);
    }
    let construction = match nfa.state_count().div_ceil(64) {
        1 => bit_sets::subsets::<1>,
        2 => bit_sets::subsets::<2>,
        3 => bit_sets::subsets::<3>,
        4 => bit_sets::subsets::<4>,
        5..=8 => bit_sets::subsets::<8>,
        _ => bit_sets::subsets::<{ MOST_STATES_IN_BITS / 64 }>,
    };
    construction(nfa, listed, &families.unwrap_or_default(), meter, pause)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::ir::{ClassId, ClassNfaBuilder, DfaBuilder, StateId};
    use crate::passes::automata::minimise::minimise;
    use crate::passes::automata::samples::{nfas, seeded};
    use crate::passes::automata::trim::{restrict, trim};

    /// Each set expanded from all its states, unless there are too many sets.
    fn plainly_determinised(nfa: &ClassNfa, context: &Context) -> Option<Dfa> {
        let (mut subsets, mut dfa) = (Subsets::new(nfa, Listed::All), DfaBuilder::default());
        let meter = &mut context.pass("test");
        subsets.number(&nfa.starts);
        while dfa.state_count() < subsets.sets.len() {
            let next = StateId::new(dfa.state_count());
            let is_final = subsets.expand(next, meter, |class, to| dfa.add_transition(class, to));
            dfa.end_state(is_final.unwrap());
            meter.states(subsets.sets.len()).ok()?;
        }
        Some(dfa.build())
    }

    /// Automata in which some states loop on every class, as those of searches do.
    fn searches() -> impl Strategy<Value = ClassNfa> {
        (nfas(20, 2), any::<prop::sample::Index>()).prop_map(|(nfa, other)| {
            let mut search = ClassNfaBuilder::default();
            search.add_states(nfa.state_count());
            nfa.all_transitions()
                .for_each(|(from, it)| search.add_transition(from, it.class, it.target));
            for state in [nfa.starts[0], StateId::new(other.index(nfa.state_count()))] {
                (0..3).for_each(|class| search.add_transition(state, ClassId(class), state));
            }
            search.build(nfa.starts.clone(), nfa.finals.ones().map(StateId::new))
        })
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn every_construction_agrees_with_the_plain_one(
            nfa in prop_oneof![nfas(12, 3), nfas(40, 4), nfas(1500, 2), searches(), searches()],
        ) {
            let mut context = Context::default();
            context.limits.max_states = 10_000;
            let useful = trim(&nfa);
            prop_assume!(!useful.starts.is_empty());
            let meter = &mut context.pass("test");
            let mut on_lists =
                |listed, pruner| nested::subsets(&useful, listed, pruner, meter, &mut |_| Ok(()));

            let plain = plainly_determinised(&useful, &context);
            prop_assert_eq!(&determinise(&nfa, &context).ok(), &plain);
            prop_assert_eq!(&on_lists(Listed::All, Pruner::default()).ok(), &plain);
            if let Some(plain) = plain {
                let reversed = (0..plain.state_count()).rev().map(StateId::new).collect::<Vec<_>>();
                prop_assert_eq!(&determinise(&restrict(&plain, &reversed), &context).unwrap(), &plain);
                let pruned = on_lists(Listed::Important, Pruner::new(&useful, Families::default()));
                let loose = determinise_loosely(&nfa, &Families::default(), &context);
                let minimal = minimise(plain, meter).unwrap();
                prop_assert_eq!(&minimise(pruned.unwrap(), meter).unwrap(), &minimal);
                prop_assert_eq!(&minimise(loose.unwrap(), meter).unwrap(), &minimal);
            }
        }
    }
}
