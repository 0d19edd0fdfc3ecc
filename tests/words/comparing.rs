use efsc::{Comparison, Form, Format, Language, Options, Side};
use proptest::prelude::*;

use crate::common::{Run, Scratch, corpus, efsc, fixtures, seeded};
use crate::oracle::{LONGEST, Sample, automata, samples};

fn agrees_with_the_oracle(first: &Sample, second: &Sample, ignore_empty: bool) {
    let mut options = Options::default();
    (options.max_len, options.ignore_empty) = (Some(LONGEST), ignore_empty);
    let (left, right) = (first.words(), second.words());
    let least = left.symmetric_difference(&right).find(|(length, _)| *length > 0 || !ignore_empty);
    match (first.language().compare_with(&second.language(), &options).unwrap(), least) {
        (Comparison::Different { word, only_in, .. }, Some(least)) => {
            assert_eq!((&word, only_in == Side::First), (&least.1, left.contains(least)));
        }
        (Comparison::Different { word, .. }, None) => assert!(word.len() > LONGEST),
        (Comparison::NoDifference { up_to_length, .. }, None) => assert_eq!(up_to_length, LONGEST),
        (Comparison::Equal, None) => {}
        (found, least) => panic!("found {found:?}, and the least difference is {least:?}"),
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn unrelated_languages_differ_in_the_least_word(first in samples(), second in samples(), ignore_empty: bool) {
        agrees_with_the_oracle(&first, &second, ignore_empty);
    }

    #[test]
    fn close_languages_differ_in_the_least_word(sample in samples(), position in 0..99usize, ignore_empty: bool) {
        agrees_with_the_oracle(&sample, &sample.without(position), ignore_empty);
    }

    #[test]
    fn an_automaton_equals_each_of_its_forms(sample in automata()) {
        let source = sample.language();
        for form in [Form::MinDfa, Form::Rus, Form::Cfg] {
            prop_assert_eq!(source.compare(&source.transform(form).unwrap()).unwrap(), Comparison::Equal);
        }
    }
}

/// Compares two grammars, with the files named `a.cfg` and `b.cfg` in the output.
fn compare(first: &str, second: &str, flags: &[&str]) -> Run {
    let scratch = Scratch::new();
    scratch.file("a.cfg", first);
    scratch.file("b.cfg", second);
    let mut command = crate::common::command();
    crate::common::run(
        command.current_dir(scratch.dir()).args(["compare", "a.cfg", "b.cfg"]).args(flags),
        "",
    )
}

#[test]
fn each_answer_has_its_line_and_status() {
    assert_eq!(compare("S -> aS | a", "S -> Sa | a", &[]).expect(0), "equal\n");
    assert_eq!(compare("S -> aS | a", "S -> aS | ε", &[]).expect(1), "different\tε\tb.cfg\n");
    assert_eq!(compare("S -> aS | a", "S -> aS | ε", &["--ignore-empty"]).expect(0), "equal\n");
    let dyck = ["S -> aSb | SS | ε", "S -> aSbS | ε"];
    assert_eq!(compare(dyck[0], dyck[1], &["--max-len", "12"]).expect(0), "equal\n");
    let deep = format!("{} | {}", dyck[1], "b".repeat(99));
    let asked = compare(dyck[0], &deep, &["--max-len", "12", "--max-steps", "50000"]);
    assert_eq!(asked.expect(0), "no difference up to length 12\n");
    let stopped = compare(dyck[0], &deep, &["--max-steps", "5000"]);
    assert!(stopped.expect(3).starts_with("no difference up to length "));
}

#[test]
fn regular_languages_are_compared_past_any_length() {
    let multiples = |n: usize| format!("S -> {}S | ε", "a".repeat(n));
    let run = compare(&multiples(300), &multiples(301), &["--max-len", "5"]);
    assert_eq!(run.expect(1), format!("different\t{}\ta.cfg\n", "a".repeat(300)));
}

#[test]
fn each_side_keeps_its_tokens() {
    let run =
        compare("S -> 'if' 'x' | 'do'", "S -> 'do' | 'if' 'y' | 'if' 'x'", &["--format", "json"]);
    let expected = serde_json::json!({ "result": "different", "word": "if y", "only_in": "second", "path": "b.cfg" });
    assert_eq!(run.json(), expected);
}

#[test]
fn languages_beyond_context_free_are_compared_by_their_lists() {
    let with = |other: &str| efsc(&["compare", "--max-len", "12", "fixtures/anbncn.efs", other]);
    assert_eq!(with("fixtures/conjunctive.efs").expect(0), "no difference up to length 12\n");
    assert_eq!(with("fixtures/anbn.efs").expect(1), "different\tab\tfixtures/anbn.efs\n");
}

#[test]
#[ignore = "needs the corpus"]
fn a_deep_difference_is_found_over_the_large_alphabet_of_a_corpus_grammar() {
    let pascal = corpus("grammars/pascal.y");
    let whole = efsc(&["transform", "--to", "cfg", &pascal]).expect(0);
    let kept: Vec<&str> = whole.lines().filter(|rule| !rule.contains("'DOWNTO'")).collect();
    let answer = compare(&whole, &kept.join("\n"), &[]).expect(1);
    assert!(answer.contains("DOWNTO") && answer.ends_with("\ta.cfg\n"), "{answer}");
}

#[test]
fn verify_says_how_far_it_got() {
    let verified = |form: &str, file: &str| {
        let run = efsc(&["transform", "--verify", "--max-steps", "400000", "--to", form, file]);
        assert_eq!(run.status, 0, "{form} of {file}: {}", run.stderr);
        run.stderr
    };
    assert!(verified("gnf", "fixtures/expr.efs").contains("proved that the result"));
    // The extra word is too long for any search, and stands in the way of a proof.
    let [source, result] =
        ["S -> aSb | ε".to_owned(), format!("S -> aSb | ε | {}", "b".repeat(999))]
            .map(|text| Language::parse(&text, Format::Cfg).unwrap());
    let mut options = Options::default();
    options.limits.max_steps = 100_000;
    let unproved = source.verify_with(&result, &options).unwrap().to_string();
    assert!(unproved.starts_with("no difference up to length 32, nor in 400 random words"));
    for program in fixtures("us").iter().filter(|path| !path.contains("seen-before")) {
        for form in ["enfa", "rus", "regex", "cnf", "reducing"] {
            let note = verified(form, program);
            assert!(note.contains("the same language"), "{form} of {program}");
            assert!(note.contains("the prover agrees on"), "{form} of {program}");
        }
    }
}
