//! `transform --approximate`.

use std::collections::BTreeSet;

use efsc::Approximation::{Over, Under};
use efsc::{Approximation, Comparison, Form, Format, Language, Options, Verdict};
use itertools::Itertools;
use proptest::prelude::*;

use crate::common::{corpus, efsc, seeded};
use crate::oracle::{LONGEST, grammars};

const FORMS: [Form; 6] = [Form::Enfa, Form::Nfa, Form::Dfa, Form::MinDfa, Form::Rus, Form::Regex];

fn options(approximation: Approximation) -> Options {
    let mut options = Options::default();
    (options.approximation, options.max_len) = (Some(approximation), Some(LONGEST));
    options
}

/// The short words of an approximation, as they are read from its text.
fn words(source: &Language, form: Form, approximation: Approximation) -> BTreeSet<String> {
    let options = options(approximation);
    let mut result = source.transform_with(form, &options).unwrap();
    if form == Form::Regex {
        result = Language::parse(&result.to_text(Format::Regex).unwrap(), Format::Regex).unwrap();
    }
    result.words_with(&options).unwrap().map(Result::unwrap).collect()
}

/// The most brackets that are open at any point.
fn depth(word: &str) -> usize {
    let open = word.chars().scan(0, |open, symbol| {
        *open += isize::from("([{".contains(symbol)) - isize::from(")]}".contains(symbol));
        Some(*open)
    });
    open.max().unwrap_or(0).max(0) as usize
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn approximations_close_in_on_the_language(
        sample in grammars().prop_filter("regular", |it| it.language().transform(Form::Enfa).is_err()),
        form in proptest::sample::select(&FORMS[..]),
    ) {
        let source = sample.language();
        let exact: BTreeSet<String> = sample.words().into_iter().map(|(_, word)| word).collect();
        let chain = [
            words(&source, form, Under(0)),
            words(&source, form, Under(1)),
            exact.clone(),
            words(&source, form, Over(1)),
            words(&source, form, Over(0)),
        ];
        for (smaller, larger) in chain.iter().tuple_windows() {
            prop_assert!(smaller.is_subset(larger), "{:?}", smaller.difference(larger));
        }
        // In grammars this small, the shortest words need few levels.
        let deep = words(&source, Form::Enfa, Under(3));
        prop_assert!(deep.is_subset(&exact));
        prop_assert!(exact.iter().all(|word| word.len() > 2 || deep.contains(word)));
    }
}

#[test]
fn depth_is_that_of_the_brackets_however_the_lists_are_written() {
    let grammars = [
        "S -> '(' S ')' S | ε",
        "S -> S S | '(' S ')' | ε",
        "E -> E '+' E | '+' E | '(' E ')' | 'n'",
        "E -> E '+' T | T\nT -> '(' E ')' | 'n'",
        "V -> 'n' | '(' L ')'\nL -> ε | M\nM -> V | V '+' M",
        "V -> 'n' | '(' L ')'\nL -> ε | L V '+'",
        "V -> 'n' | '(' L ')'\nL -> ε | W V W\nW -> ε | W '+'",
    ];
    for (text, most) in grammars.into_iter().cartesian_product(0..3) {
        let source = Language::parse(text, Format::Cfg).unwrap();
        let options = options(Under(most));
        let all = source.words_with(&options).unwrap().map(Result::unwrap);
        let shallow: BTreeSet<String> = all.filter(|word| depth(word) <= most).collect();
        assert_eq!(words(&source, Form::MinDfa, Under(most)), shallow, "{text} to {most}");
        let mut over = words(&source, Form::MinDfa, Over(most));
        over.retain(|word| depth(word) <= most);
        assert_eq!(over, shallow, "{text} to {most}");
    }
}

#[test]
fn below_the_depth_the_brackets_need_not_match() {
    let source = Language::parse("S -> aSb | c", Format::Cfg).unwrap();
    let result = source.transform_with(Form::MinDfa, &options(Over(1))).unwrap();
    let expected = Language::parse("c|acb|aa+cb+b", Format::Regex).unwrap();
    assert_eq!(result.compare(&expected).unwrap(), Comparison::Equal);
}

#[test]
fn verification_holds_a_result_to_the_approximation_that_was_asked_for() {
    let source = Language::parse("S -> aSb | c", Format::Cfg).unwrap();
    let all = [Under(1), Under(2), Over(1), Over(2)];
    for ((made, claimed), form) in
        all.into_iter().cartesian_product(all).zip(FORMS.into_iter().cycle())
    {
        let result = source.transform_with(form, &options(made)).unwrap();
        assert_eq!(
            source.verify_with(&result, &options(claimed)).unwrap().agrees(),
            made == claimed
        );
        assert!(!source.verify(&result).unwrap().agrees());
    }
}

#[test]
fn the_user_is_told_whether_the_result_is_exact() {
    let run =
        |arguments: &[&str]| efsc(&[&["transform", "--approximate", "under"], arguments].concat());
    assert!(run(&["--to", "dfa", "fixtures/anbn.efs"]).stderr.contains("not exact"));
    assert!(run(&["--to", "dfa", "regex:a*"]).stderr.contains("is exact"));
    assert!(run(&["--to", "dfa", "cfg:S -> aS | Sb | c"]).stderr.contains("is exact"));
    run(&["--to", "cnf", "fixtures/dyck.cfg"]).expect(2);
    run(&["--to", "dfa", "fixtures/anbncn.efs"]).expect(2);
    run(&["--to", "dfa", "--depth", "99999999999", "fixtures/dyck.cfg"]).expect(3);
}

#[test]
fn a_combination_can_be_approximated_as_its_refusal_advises() {
    let command = ["combine", "reverse", "--to", "regex", "cfg:S -> aSb | c"];
    assert!(efsc(&command).stderr.contains("--approximate"));
    let flags = ["--approximate", "under", "--depth", "1"];
    let pattern = efsc(&[&command[..], &flags].concat()).expect(0);
    assert_eq!(pattern.trim().split('|').sorted().collect_vec(), ["bca", "c"]);
}

#[test]
#[ignore = "needs the corpus"]
fn corpus_json_to_depth_two_is_one_regular_expression() {
    let file = corpus("grammars/rfc8259-json.abnf");
    let pattern = |side| {
        let flags = ["--to", "regex", "--approximate", side, "--depth", "2", "--verify"];
        let text = efsc(&[&["transform", &file], &flags[..]].concat()).expect(0);
        regex::Regex::new(&format!(r"\A(?:{})\z", text.trim_end())).unwrap()
    };
    let (under, over) = (pattern("under"), pattern("over"));
    let source = Language::parse(&std::fs::read_to_string(&file).unwrap(), Format::Abnf).unwrap();
    let (prover, mut options) = (source.prover().unwrap(), Options::default());
    let mut texts = source.random_words(500).unwrap().words;
    options.near_misses = true;
    texts.extend(source.random_words_with(500, &options).unwrap().words);
    texts.extend(["[[]]", "[[[]]]", r#"{"a":[1,2],"b":{"c":3}}"#, "[{},[[1]]]"].map(String::from));
    let strings = regex::Regex::new(r#"(?s)"(?:[^"\\]|\\.)*""#).unwrap();
    for text in texts {
        let is_json = prover.decide(&text).unwrap() == Verdict::Yes;
        let is_shallow = depth(&strings.replace_all(&text, "")) <= 2;
        assert_eq!(under.is_match(&text), is_json && is_shallow, "{text:?}");
        assert!(over.is_match(&text) == is_json || (!is_json && !is_shallow), "{text:?}");
    }
}
