//! Verdicts, counts, reasons and derivation trees of random programs, against the oracle.

use proptest::prelude::*;

use crate::asking::{VIEWS, ask, decide, goal_text};
use crate::checker::Checker;
use crate::common::seeded;
use crate::model::{Atom, Notation, Program, Substitution};
use crate::oracle::{Instances, words};
use crate::random;

const LONGEST: usize = 4;

/// For a program in which no body atom is larger than its head.
fn agrees_exactly(program: &Program) {
    let (instances, words) = (Instances::new(program, LONGEST), words(0..=LONGEST));
    let (model, endless, counts) =
        (instances.least_model(), instances.greatest_model(), instances.counts());
    for (result, word) in decide(program, "p", &words, &["--count"]).iter().zip(&words) {
        let atom = Atom::new("p", &[word]);
        let (verdict, otherwise) =
            if model.contains(&atom) { ("yes", "infinite") } else { ("no", "0") };
        assert_eq!(result["verdict"], verdict, "{word}");
        assert_eq!(
            result["count"],
            counts.get(&atom).map_or(otherwise.into(), |it| it.to_string()),
            "{word}"
        );
        if verdict == "no" && program.notation != Notation::Cfg {
            let rule = if endless.contains(&atom) { "closed-world" } else { "finite-failure" };
            assert_eq!(result["reason"]["rule"], rule, "{word}");
        }
    }
    let words = words.iter().map(String::as_str).step_by(3);
    let search = ["prove", "--show", "search", "--limit", "40", "--max-steps", "3000"];
    for result in ask(program, &Vec::from_iter(search.into_iter().chain(words))) {
        let atom = Atom::new("p", &[result["word"].as_str().unwrap()]);
        assert_eq!(result["verdict"] == "yes", model.contains(&atom));
        if result["search"]["cut"] == false {
            assert_eq!(result["search"]["refutations"] != 0, model.contains(&atom));
        }
        Checker(program).search(&result["search"], &[atom], |typing| model.contains(typing));
    }
}

/// For any other. The checker vouches for each "yes", and the oracle for each other verdict.
fn finds_the_small_proofs(program: &Program, may_be_unknown: bool) {
    let (model, words) = (Instances::new(program, LONGEST).least_model(), words(0..=3));
    for (result, word) in decide(program, "p", &words, &["--max-steps", "3000"]).iter().zip(&words)
    {
        if result["verdict"] != "yes" && model.contains(&Atom::new("p", &[word])) {
            assert_eq!(ask(program, &["prove", word])[0]["verdict"], "yes", "{word}");
            assert_eq!(result["verdict"], "unknown", "{word}");
        }
        assert!(may_be_unknown || result["verdict"] != "unknown", "{word}");
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn weakly_reducing_systems(program in random::weakly_reducing()) {
        agrees_exactly(&program);
    }

    #[test]
    fn erasing_systems_that_do_not_grow(program in random::erasing(false)) {
        agrees_exactly(&program);
    }

    #[test]
    fn erasing_systems(program in random::erasing(true)) {
        finds_the_small_proofs(&program, true);
    }

    #[test]
    fn systems_whose_lengths_are_related(program in random::with_related_lengths()) {
        let (model, words) = (Instances::new(&program, 6).least_model(), words(0..=6));
        let asked = ["prove"].into_iter().chain(words.iter().map(String::as_str));
        for (result, word) in ask(&program, &Vec::from_iter(asked)).iter().zip(&words) {
            assert_eq!(result["verdict"] == "yes", model.contains(&Atom::new("p", &[word])), "{word}");
            assert_ne!(result["verdict"], "unknown");
        }
    }

    #[test]
    fn regular_systems(program in random::regular(Notation::Efs)) {
        agrees_exactly(&program);
    }

    #[test]
    fn grammars(program in random::regular(Notation::Cfg)) {
        agrees_exactly(&program);
    }

    #[test]
    fn us_programs_that_do_not_grow(program in random::us(false)) {
        agrees_exactly(&program);
    }

    #[test]
    fn us_programs(program in random::us(true)) {
        finds_the_small_proofs(&program, false);
    }

    #[test]
    fn variable_bounded_systems(program in random::variable_bounded()) {
        finds_the_small_proofs(&program, true);
    }

    #[test]
    fn unrestricted_systems(program in random::unrestricted()) {
        finds_the_small_proofs(&program, true);
    }

    #[test]
    fn ground_goals_of_several_atoms(
        program in prop_oneof![random::us(false), random::regular(Notation::Cfg), random::weakly_reducing()],
        picks in any::<[prop::sample::Index; 2]>(),
    ) {
        let instances = Instances::new(&program, 3);
        let mut model = Vec::from_iter(instances.least_model());
        model.retain(|atom| atom.size() > 0 || program.notation == Notation::Us);
        let goal = picks.map(|pick| pick.get(&model).clone());
        let (counts, text) = (instances.counts(), goal_text(&goal, program.notation));
        let count = counts.get(&goal[0]).zip(counts.get(&goal[1])).map(|(a, b)| (a * b).to_string());
        for view in VIEWS {
            let result = &ask(&program, &["prove", "--goal", &text, "--count", "--show", view])[0];
            assert_eq!(result["count"], count.as_deref().unwrap_or("infinite"));
            Checker(&program).check(view, &result[view], &goal, &Substitution::new());
        }
    }
}
