use efsc::{Comparison, Form, Language, Operation, Options, Relation};
use proptest::prelude::*;

use crate::combining::{mixed_samples, nested_grammars};
use crate::common::{Scratch, corpus, efsc, seeded};
use crate::oracle::{LONGEST, Words};

fn check([first, second]: [&Language; 2], [left, right]: [&Words; 2], ignore_empty: bool) {
    let [is_first_regular, is_second_regular] =
        [first, second].map(|it| it.transform(Form::Nfa).is_ok());
    let are_context_free = [first, second].iter().all(|it| it.transform(Form::Cfg).is_ok());
    for (relation, witnesses, is_decidable) in [
        (Relation::Subset, left - right, is_second_regular),
        (Relation::Disjoint, left & right, is_first_regular || is_second_regular),
    ] {
        let mut options = Options::default();
        (options.relation, options.max_len) = (relation, Some(LONGEST));
        options.ignore_empty = ignore_empty;
        let least = witnesses.iter().find(|(length, _)| *length > 0 || !ignore_empty);
        match (relation, first.compare_with(second, &options).unwrap()) {
            (Relation::Subset, Comparison::Different { word, .. })
            | (Relation::Disjoint, Comparison::Common { word, .. }) => {
                assert_eq!(least.map(|it| &it.1), (word.len() <= LONGEST).then_some(&word));
            }
            (Relation::Subset, Comparison::Subset) | (Relation::Disjoint, Comparison::Disjoint) => {
                assert_eq!(least, None);
            }
            (Relation::Subset, Comparison::NoDifference { up_to_length, .. })
            | (Relation::Disjoint, Comparison::NoCommonWord { up_to_length, .. }) => {
                assert_eq!((least, up_to_length), (None, LONGEST));
                assert!(!(is_decidable && are_context_free), "{relation:?} is decidable here");
            }
            other => panic!("{other:?}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn unrelated_languages_have_the_least_witness(first in mixed_samples(), second in mixed_samples(), ignore_empty: bool) {
        check([&first.language(), &second.language()], [&first.words(), &second.words()], ignore_empty);
    }

    #[test]
    fn close_languages_have_the_least_witness(first in mixed_samples(), position in 0..99usize, ignore_empty: bool) {
        let second = first.without(position);
        check([&first.language(), &second.language()], [&first.words(), &second.words()], ignore_empty);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn an_efs_has_the_least_witness(a in nested_grammars(), b in nested_grammars(), other in mixed_samples(), ignore_empty: bool) {
        let efs = a.language().combine(Operation::Intersect, &[b.language()]).unwrap();
        let words = &a.words() & &b.words();
        check([&efs, &other.language()], [&words, &other.words()], ignore_empty);
        check([&other.language(), &efs], [&other.words(), &words], ignore_empty);
    }
}

fn compare(arguments: &[&str], status: i32) -> String {
    efsc(&[&["compare"], arguments].concat()).expect(status)
}

#[test]
fn a_grammar_and_an_automaton_are_compared_past_any_length() {
    let dyck = "fixtures/dyck.cfg";
    assert_eq!(compare(&["--subset", dyck, "regex:([ab][ab])*"], 0), "subset\n");
    assert_eq!(compare(&["--subset", "regex:a*b?", "cfg:S -> aSb | aS | b | ε"], 0), "subset\n");
    assert_eq!(compare(&["--disjoint", "regex:[ab]*a", dyck], 0), "disjoint\n");
    let deep = format!("common\t{}{}\n", "a".repeat(200), "b".repeat(200));
    assert_eq!(compare(&["--disjoint", "--max-len", "4", dyck, "regex:a{200}[ab]*"], 1), deep);
    // This grammar is regular, but its automaton would have 2^40 states.
    let rules = (0..40).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect::<String>();
    let doubling = format!("cfg:{rules}A40 -> 'a'");
    assert_eq!(compare(&["--subset", &doubling, "regex:(aa)*"], 0), "subset\n");
    // The automaton's DFA would have 2^41 states.
    let huge = "regex:[ab]*a[ab]{40}|(ab)*";
    assert_eq!(compare(&["--subset", dyck, huge], 1), format!("different\taabb\t{dyck}\n"));
}

#[test]
fn many_files_get_a_line_each_in_order() {
    let scratch = Scratch::new();
    let [same, broken, other] =
        [("same.cfg", "S -> aS | ε"), ("broken.regex", "(a"), ("other.regex", "a+")]
            .map(|(name, text)| scratch.file(name, text));
    let lines = format!("{same}\tequal\n{broken}\terror\n{other}\tdifferent\tε\tregex:a*\n");
    let files = [&*same, &broken, &other].repeat(40);
    assert_eq!(compare(&[&["regex:a*"], &files[..]].concat(), 2), lines.repeat(40));
    compare(&["regex:a*", &other, &same], 1);
    let rows =
        efsc(&["compare", "--format", "json", "--subset", "regex:a+", &other, &broken]).json();
    assert_eq!(rows["results"][0], serde_json::json!({ "file": other, "result": "subset" }));
    assert_eq!(rows["results"][1]["result"], "error");
}

#[test]
#[ignore = "needs the corpus"]
fn an_address_is_also_a_name_in_the_corpus_grammar_of_uris() {
    let uri = corpus("grammars/rfc3986-uri.abnf");
    let flags = ["--disjoint", "--start", "IPv4address", "--second-start", "reg-name"];
    assert_eq!(compare(&[&flags[..], &[&uri, &uri]].concat(), 1), "common\t0.0.0.0\n");
}

#[test]
fn a_second_start_needs_no_second_file() {
    let grammar = "cfg:S -> aS | T\nT -> b | c";
    assert_eq!(
        compare(&["--subset", "--start", "T", "--second-start", "S", grammar], 0),
        "subset\n"
    );
}
