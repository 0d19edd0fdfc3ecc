//! Words, tuples and rewritings of systems beyond context-free, against the oracle.

use std::collections::BTreeSet;

use efsc::{Comparison, Ending, Form, Format, Language, Options, Question, Verdict, WordList};
use itertools::Itertools;
use proptest::prelude::*;

use crate::common::{efsc, fixture, seeded};
use crate::model::{Program, word};
use crate::oracle::Instances;
use crate::random;

/// The size of the atoms that the oracle knows.
const SIZE: usize = 5;

fn options(start: &str, max_len: Option<usize>, max_steps: u64) -> Options {
    let mut options = Options::default();
    (options.start, options.max_len, options.limits.max_steps) =
        (Some(start.into()), max_len, max_steps);
    options
}

fn parse(text: &str) -> Language {
    Language::parse(text, Format::Efs).unwrap()
}

fn list(language: &Language, options: &Options) -> WordList {
    language.words_with(options).unwrap().into_list().unwrap()
}

fn len(tuple: &str) -> usize {
    tuple.replace('\t', "").len()
}

/// The tuples that have a proof in small atoms.
fn known(program: &Program, start: &str) -> BTreeSet<String> {
    let model = Instances::new(program, SIZE).least_model();
    let atoms = model.iter().filter(|atom| atom.predicate == start);
    atoms.map(|atom| atom.arguments.iter().map(|it| word(it)).join("\t")).collect()
}

/// A list is in order, holds only what the prover does not deny, and misses nothing that it claims.
fn check_list(language: &Language, known: &BTreeSet<String>, start: &str, is_exact: bool) {
    let options = options(start, Some(SIZE), 60_000);
    let list = list(language, &options);
    let key = |tuple: &String| {
        (len(tuple), tuple.split('\t').map(|it| (it.len(), it.to_owned())).collect_vec())
    };
    assert!(list.words.iter().map(key).tuple_windows().all(|(a, b)| a < b), "{list:?}");
    let is_claimed = |tuple: &&String| {
        list.complete || list.complete_up_to.is_some_and(|most| len(tuple) <= most.min(SIZE))
    };
    for tuple in known.iter().filter(is_claimed) {
        assert!(list.words.contains(tuple), "{tuple:?} is missing from {list:?}");
    }
    let prover = language.prover_with(&options).unwrap();
    for tuple in list.words.iter().filter(|tuple| !known.contains(*tuple)).take(5) {
        let arguments = tuple.split('\t').map(|it| if it.is_empty() { "ε" } else { it }).join(", ");
        let verdict = prover.ask(Question::goal(format!("{start}({arguments})"))).unwrap().verdict;
        assert!(!is_exact && verdict != Verdict::No, "{tuple:?}");
    }
}

fn lists_rightly(program: &Program, is_exact: bool) {
    for start in ["p", "t"] {
        let language =
            Language::parse_with(&program.text, Format::Efs, &options(start, None, 1000)).unwrap();
        check_list(&language, &known(program, start), start, is_exact);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn systems_that_do_not_grow(program in prop_oneof![random::weakly_reducing(), random::erasing(false)]) {
        lists_rightly(&program, true);
    }

    #[test]
    fn any_systems(program in prop_oneof![random::unrestricted(), random::erasing(true)]) {
        lists_rightly(&program, false);
    }

    #[test]
    fn generating_systems(program in random::generating()) {
        lists_rightly(&program, false);
    }

    #[test]
    fn the_ordinary_system_lacks_only_the_empty_word(
        (grows, program) in any::<bool>().prop_flat_map(|grows| (Just(grows), random::erasing(grows))),
        start in prop::sample::select(vec!["p", "t"]),
    ) {
        let source = Language::parse_with(&program.text, Format::Efs, &options(start, None, 1000)).unwrap();
        let ordinary = parse(&source.transform(Form::NonErasing).unwrap().to_text(Format::Efs).unwrap());
        assert!(!ordinary.is_erasing());
        let mut known = known(&program, start);
        known.retain(|tuple| !tuple.split('\t').any(str::is_empty));
        // A start without clauses has no arity to go by.
        if ordinary.clauses().any(|clause| clause.head.predicate == start) || !known.is_empty() {
            check_list(&ordinary, &known, start, !grows);
        }
    }

    #[test]
    fn the_erasing_system_has_the_same_words(program in random::weakly_reducing()) {
        let mut options = Options::default();
        options.erasing = true;
        let erasing = parse(&program.text).transform_with(Form::Efs, &options).unwrap();
        let erasing = parse(&erasing.to_text(Format::Efs).unwrap());
        assert!(erasing.is_erasing());
        check_list(&erasing, &known(&program, "p"), "p", true);
    }
}

#[test]
fn the_first_fibonacci_words_are_known_to_be_all() {
    let words = std::iter::successors(Some(("a".to_owned(), "b".to_owned())), |(x, y)| {
        Some((format!("{x}{y}"), x.clone()))
    });
    let expected = words.map(|pair| pair.0).take(20).collect_vec();
    for (text, skipped) in [
        (&*fixture("fibonacci.efs"), 0),
        ("f(X) <- g(X, Y). g(a, ab). g(Y, Y X) <- g(X, Y).", 0),
        ("f(Y) <- g(X, Y). g(a, b). g(X Y, X) <- g(X, Y).", 1),
    ] {
        let mut options = options("f", None, 200_000);
        options.max_count = Some(20 + skipped);
        let mut list = list(&parse(text), &options);
        list.words.retain(|word| word != "b");
        assert_eq!((list.words, list.ending), (expected.clone(), Ending::Bounded), "{text}");
    }
}

#[test]
fn squares_are_listed_and_compared_to_a_great_length() {
    let by_sums = parse("s(X) <- q(X, Y). q(a, a). q(X Y Y a, Y a) <- q(X, Y).");
    let by_odd_numbers = parse("s(X) <- q(X, Y). q(a, aaa). q(X Y, Y aa) <- q(X, Y).");
    let options = options("s", Some(10_000), 400_000);
    let list = list(&by_sums, &options);
    assert!(list.words.iter().map(String::len).eq((1..=100).map(|n| n * n)));
    assert!(list.complete_up_to >= Some(10_000));
    let same = by_sums.compare_with(&by_odd_numbers, &options).unwrap();
    assert!(matches!(same, Comparison::NoDifference { up_to_length: 10_000, limit: None, .. }));

    let with_one_more =
        parse(&format!("{} s({}).", by_sums.to_text(Format::Efs).unwrap(), "a".repeat(5000)));
    let Comparison::Different { word, .. } =
        by_sums.compare_with(&with_one_more, &options).unwrap()
    else {
        panic!()
    };
    assert_eq!(word.len(), 5000);
}

#[test]
fn words_without_a_known_order_are_given_and_said_to_be_so() {
    let run = efsc(&["words", "fixtures/miu.efs", "--limit", "6", "--max-steps", "100000"]);
    assert!(run.stderr.contains("others may be missing between them"), "{}", run.stderr);
    let words = run.expect(3);
    assert!(words.starts_with("MI\nMII\nMIU\nMUI\n") && words.lines().count() == 6, "{words}");
    // Hofstadter's invariant.
    assert!(words.lines().all(|word| word.matches('I').count() % 3 != 0));

    // The plain iterator gives only words that are known to be the next.
    let (miu, options) = (parse(&fixture("miu.efs")), options("t", None, 100_000));
    assert!(miu.words_with(&options).unwrap().flatten().count() < 6);
    let compared = efsc(&["compare", "fixtures/miu.efs", "regex:MI[IU]*", "--max-steps", "100000"]);
    assert!(compared.stderr.contains("a shorter word may"));
    assert_eq!(compared.expect(1), "different\tMUI\tfixtures/miu.efs\n");
}

#[test]
fn translations_are_listed_compared_and_reversed() {
    let copy = "efs:@erasing. t(ε, ε). t(aX, bY) <- t(X, Y).";
    assert_eq!(efsc(&["words", copy, "--limit", "2"]).expect(0), "ε\tε\na\tb\n");
    let shorter = "efs:t(a, b). t(aa, bb). t(aaa, bb).";
    assert_eq!(
        efsc(&["compare", copy, shorter, "--ignore-empty"]).expect(1),
        format!("different\taaa\tbb\t{shorter}\n")
    );
    assert_eq!(
        efsc(&["compare", shorter, "efs:t(aa, bb). t(aaa, bb). t(a, b)."]).expect(0),
        "equal\n"
    );
    assert!(efsc(&["compare", copy, "regex:a"]).stderr.contains("arity 2 and the second 1"));
    assert_eq!(efsc(&["translate", shorter, "--reverse", "bb"]).expect(0), "bb\taa\nbb\taaa\n");
    let json = efsc(&["translate", copy, "--reverse", "bb", "--format", "json"]).json();
    assert_eq!(
        (&json["results"][0]["target"], &json["results"][0]["sources"][0]["source"]),
        (&"bb".into(), &"aa".into())
    );
    assert_eq!(
        efsc(&["translate", "efs:@erasing. t(aX, Y) <- t(X, ε), u(Y). t(ε, b). u(b).", "a"])
            .expect(1),
        ""
    );
}

#[test]
fn three_equal_parts_take_memory_in_proportion_to_the_word() {
    let thrice = "efs:q(XYZ) <- p(X,Y,Z). p(a,a,a). p(b,b,b). p(aX,aY,aZ) <- p(X,Y,Z). p(bX,bY,bZ) <- p(X,Y,Z).";
    let (third, limit) = ("a".repeat(9999), ["--max-memory", "40MB"]);
    for (word, status) in
        [(third.repeat(3), 0), (third.repeat(3) + "a", 1), (third.repeat(3) + "aab", 1)]
    {
        efsc(&["prove", thrice, &word, limit[0], limit[1]]).expect(status);
    }
}
