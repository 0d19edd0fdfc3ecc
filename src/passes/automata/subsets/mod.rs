//! The subset construction: with bit sets for a small automaton, with sorted lists for a large one.

mod bit_sets;
mod bits;
mod lists;
mod simulation;
mod successors;

pub use self::lists::Subsets;
use super::empty_moves::Listed;
use super::trim::trim;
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
    subsets(nfa, Listed::All, context, &mut |_| Ok(()))
}

/// A DFA that may be smaller than that of [`determinise`], for one that is to be minimised.
pub fn determinise_loosely(nfa: &ClassNfa, context: &Context) -> Result<Dfa> {
    determinise_in_turns(nfa, context, &mut |_| Ok(()))
}

/// [`determinise_loosely`], with pauses for other work.
pub fn determinise_in_turns(nfa: &ClassNfa, context: &Context, pause: &mut Pause) -> Result<Dfa> {
    subsets(nfa, Listed::Important, context, pause)
}

fn subsets(nfa: &ClassNfa, listed: Listed, context: &Context, pause: &mut Pause) -> Result<Dfa> {
    let meter = &mut context.pass("subset construction");
    // Without dead states in the sets, only the empty set is dead.
    let nfa = &*trim(nfa);
    if nfa.starts.is_empty() {
        return Ok(Dfa::of_empty_language());
    }

    if nfa.state_count() > MOST_STATES_IN_BITS || nfa.is_deterministic() {
        return lists::subsets(nfa, listed, meter, pause);
    }
    match nfa.state_count().div_ceil(64) {
        1 => bit_sets::subsets::<1>(nfa, listed, meter, pause),
        2 => bit_sets::subsets::<2>(nfa, listed, meter, pause),
        3 => bit_sets::subsets::<3>(nfa, listed, meter, pause),
        4 => bit_sets::subsets::<4>(nfa, listed, meter, pause),
        5..=8 => bit_sets::subsets::<8>(nfa, listed, meter, pause),
        _ => bit_sets::subsets::<{ MOST_STATES_IN_BITS / 64 }>(nfa, listed, meter, pause),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::passes::automata::minimise::minimise;
    use crate::passes::automata::samples::{nfas, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn bit_sets_agree_with_lists(nfa in prop_oneof![nfas(12, 3), nfas(40, 4), nfas(1500, 2)]) {
            let mut context = Context::default();
            context.limits.max_states = 20_000;
            let useful = trim(&nfa);
            prop_assume!(!useful.starts.is_empty());

            let plain = lists::subsets(&useful, Listed::All, &mut context.pass("test"), &mut |_| Ok(())).ok();
            prop_assert_eq!(&determinise(&nfa, &context).ok(), &plain);
            if let Some(plain) = plain {
                let loose = determinise_loosely(&nfa, &context).unwrap();
                let meter = &mut context.pass("test");
                prop_assert_eq!(minimise(loose, meter).unwrap(), minimise(plain, meter).unwrap());
            }
        }
    }
}
