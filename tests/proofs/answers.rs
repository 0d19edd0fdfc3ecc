//! The answers of random goals, against the oracle.

use itertools::Itertools;
use proptest::prelude::*;

use crate::asking::answers;
use crate::common::seeded;
use crate::model::{Atom, Notation, Program, Substitution, word};
use crate::oracle::{Instances, substitutions, words};
use crate::random;

/// The checker vouches for each answer. The list has to be in order and, unless it says that it
/// stopped, to hold every answer with a small proof.
fn lists_the_answers(program: &Program, goal: &[Atom], size: usize, may_stop: bool) {
    const LONGEST: usize = 3;
    let variables = goal.iter().flat_map(Atom::variables).unique().cloned().collect_vec();
    let (listed, ending) = answers(
        program,
        goal,
        &["--max-len", "3", "--max-steps", if may_stop { "20000" } else { "5000000" }],
    );
    let order = |answer: &Substitution| {
        let words = variables.iter().map(|it| (answer[it].len(), word(&answer[it]))).collect_vec();
        (words.iter().map(|(len, _)| len).sum::<usize>(), words)
    };
    assert!(listed.iter().map(order).tuple_windows().all(|(a, b)| a < b), "{listed:?}");
    assert!(listed.iter().flat_map(Substitution::values).all(|value| value.len() <= LONGEST));
    assert!(may_stop || ending != "stopped");
    let model = Instances::new(program, size).least_model();
    for answer in substitutions(&variables, &goal.iter().collect_vec(), program.min_len(), size) {
        let is_due = ending == "complete"
            || (ending == "bounded" && answer.values().all(|it| it.len() <= LONGEST));
        if is_due && goal.iter().all(|atom| model.contains(&atom.apply(&answer))) {
            assert!(listed.contains(&answer), "{answer:?} is missing from a list that is {ending}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn weakly_reducing_systems(program in random::weakly_reducing(), goal in random::goal(Notation::Efs)) {
        let has_repeats = !goal.iter().flat_map(Atom::variables).all_unique();
        lists_the_answers(&program, &goal, 5, has_repeats);
    }

    #[test]
    fn unrestricted_systems(program in random::unrestricted(), goal in random::goal(Notation::Efs)) {
        lists_the_answers(&program, &goal, 4, true);
    }

    #[test]
    fn erasing_systems(program in any::<bool>().prop_flat_map(random::erasing), goal in random::goal(Notation::Efs)) {
        lists_the_answers(&program, &goal, 4, true);
    }

    #[test]
    fn grammars(program in random::regular(Notation::Cfg), goal in random::goal(Notation::Cfg)) {
        lists_the_answers(&program, &goal, 4, false);
    }

    #[test]
    fn us_programs(program in any::<bool>().prop_flat_map(random::us), goal in random::goal(Notation::Us)) {
        lists_the_answers(&program, &goal, 5, true);
    }

    #[test]
    fn translations_in_both_directions(program in random::translation(), given in prop::sample::select(words(1..=3))) {
        for arguments in [[&*given, "T"], ["T", &*given], [&format!("{given}X"), "T"]] {
            lists_the_answers(&program, &[Atom::new("t", &arguments)], 5, false);
        }
    }
}
