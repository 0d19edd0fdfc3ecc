//! Patterns in and out, against the engines that will run them.

use std::process::Command;

use efsc::{Form, Format, Language};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::json;

use crate::common::{corpus, efsc, peer, python, run, seeded};
use crate::grammars::grammars_without_self_embedding;
use crate::machine::words;
use crate::nfas::nfas;
use crate::stages::{check_every_form, machine, parse, printed, whole_match};

pub fn patterns() -> impl Strategy<Value = String> {
    let leaf = select(&["a", "b", "a", "b", "[ab]", "(?:)"]).prop_map(str::to_owned);
    leaf.prop_recursive(4, 12, 3, |inner| {
        let count = select(&["*", "+", "?", "{2}", "{0,2}", "{2,}", "{2,3}"]);
        prop_oneof![
            vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            vec(inner.clone(), 2..4).prop_map(|parts| format!("(?:{})", parts.join("|"))),
            (inner, count).prop_map(|(body, count)| format!("(?:{body}){count}")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_form_of_a_pattern_matches_what_it_does(pattern in patterns()) {
        let source = format!("{pattern}\n");
        let (language, engine) = (parse(&source, Format::Regex), whole_match(&source));
        let minimal = check_every_form(&language);
        for word in words("ab", 7) {
            prop_assert_eq!(minimal.accepts(&word), engine.is_match(&word), "{:?}", word);
        }
        let rewritten = parse(&printed(&language, Form::Regex, Format::Regex), Format::Regex);
        prop_assert_eq!(machine(&rewritten, Form::MinDfa), minimal);
    }
}

/// A printed pattern, and whether each of some words is in its language.
struct Trial {
    pattern: String,
    verdicts: Vec<(String, bool)>,
}

fn samples<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded(1));
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn trials_of_shapes() -> impl Iterator<Item = Trial> {
    let automata = samples(nfas(6), 60).into_iter().map(|nfa| parse(&nfa.to_att(), Format::Att));
    let grammars = samples(grammars_without_self_embedding(), 60).into_iter();
    automata.chain(grammars.map(|text| parse(&text, Format::Cfg))).map(|language| {
        let dfa = machine(&language, Form::MinDfa);
        let verdicts = words("ab", 5).into_iter().map(|word| (word.clone(), dfa.accepts(&word)));
        let pattern = printed(&language, Form::Regex, Format::Regex);
        Trial { pattern, verdicts: verdicts.collect() }
    })
}

/// Sets of characters that mean something to some engine, followed by one such character.
fn trials_of_characters() -> impl Iterator<Item = Trial> {
    let others =
        "\0\t\n\x0b\r\x7f\u{85}\u{a0}éÿ\u{100}\u{301}ε\u{2028}\u{d7ff}\u{e000}😀\u{10ffff}";
    let characters = (' '..='~').filter(|it| !it.is_alphanumeric() || "09AZaz".contains(*it));
    let characters = characters.chain(others.chars()).collect_vec();
    let any = select(characters.clone());
    let range = prop_oneof![
        4 => any.clone().prop_map(|only| only..=only),
        1 => (any.clone(), any.clone()).prop_map(|(a, b)| a.min(b)..=a.max(b)),
    ];
    samples((vec(range, 1..5), any), 400).into_iter().map(move |(ranges, last)| {
        let quoted = |character: &char| format!("'{}'", character.escape_unicode());
        let mut set =
            ranges.iter().map(|it| format!("{}..{}", quoted(it.start()), quoted(it.end())));
        let grammar = format!("S -> Set {}\nSet -> {}", quoted(&last), set.join(" | "));
        let language = Language::parse(&grammar, Format::Cfg).unwrap();
        let is_in_set = |character: char| ranges.iter().any(|range| range.contains(&character));
        let member = *ranges[0].start();
        let verdicts = characters.iter().flat_map(|&it| {
            [(format!("{it}{last}"), is_in_set(it)), (format!("{member}{it}"), it == last)]
        });
        let pattern = printed(&language, Form::Regex, Format::Regex);
        Trial { pattern, verdicts: verdicts.collect() }
    })
}

fn trial_of_uris() -> Trial {
    let grammar = corpus("grammars/rfc3986-uri.abnf");
    let pattern = efsc(&["transform", "--to", "regex", "--start", "URI", &grammar]).expect(0);
    assert!(pattern.chars().count() < 10_000);
    let valid = ["a:", "HTTP://u:p@[::1]:80/%7e?q#f", "x://[v1.a]", "x://[1:2:3:4:5:6:1.2.3.4]"];
    let invalid =
        ["", "//host", "1a:b", "a:%7", "a: ", "a:b\n", "x://[::1::]", "x://[::1.2.3.256]"];
    let verdicts = valid.map(|it| (it, true)).into_iter().chain(invalid.map(|it| (it, false)));
    Trial { pattern, verdicts: verdicts.map(|(word, is)| (word.to_owned(), is)).collect() }
}

fn trials() -> Vec<Trial> {
    trials_of_shapes().chain(trials_of_characters()).collect()
}

/// `engine` reads a JSON array of patterns with their words, and prints a digit for each word.
fn check_engine(engine: &mut Command, trials: &[Trial]) {
    let questions = trials.iter().map(|Trial { pattern, verdicts }| {
        json!([pattern.strip_suffix('\n'), verdicts.iter().map(|it| &it.0).collect_vec()])
    });
    let answers = run(engine, json!(questions.collect_vec()).to_string());
    assert_eq!(answers.stderr, "");
    let answers = answers.expect(0);
    for (Trial { pattern, verdicts }, digits) in trials.iter().zip_eq(answers.lines()) {
        for ((word, is_in), digit) in verdicts.iter().zip_eq(digits.chars()) {
            assert_eq!(digit == '1', *is_in, "{pattern:?} on {word:?}");
        }
    }
}

fn check_in_rust(trials: &[Trial]) {
    for Trial { pattern, verdicts } in trials {
        let engine = whole_match(pattern);
        for (word, is_in) in verdicts {
            assert_eq!(engine.is_match(word), *is_in, "{pattern:?} on {word:?}");
        }
    }
}

fn check_in_python(trials: &[Trial]) {
    const SCRIPT: &str = "
import json, re, sys
for pattern, words in json.load(sys.stdin.buffer):
    print(''.join('01'[bool(re.fullmatch(pattern, word))] for word in words))";
    check_engine(python("re").args(["-c", SCRIPT]), trials);
}

fn check_in_perl(trials: &[Trial]) {
    const SCRIPT: &str = r#"
        for (@{ decode_json(<STDIN>) }) {
            my ($pattern, $words) = @$_;
            print map({ /\A(?:$pattern)\z/ ? 1 : 0 } @$words), "\n";
        }"#;
    check_engine(peer("perl").args(["-MJSON::PP", "-e", SCRIPT]), trials);
}

fn check_in_pcre(trials: &[Trial]) {
    // GNU grep runs PCRE2. Its records end in NUL here, so it cannot be asked about that one.
    for Trial { pattern, verdicts } in trials {
        let verdicts = verdicts.iter().filter(|(word, _)| !word.contains('\0')).collect_vec();
        let records = |only_members: bool| -> String {
            let chosen = verdicts.iter().filter(|(_, is_in)| *is_in || !only_members);
            chosen.map(|(word, _)| format!("{word}\0")).collect()
        };
        let whole = format!(r"\A(?:{})\z", pattern.strip_suffix('\n').unwrap());
        let mut grep = peer("grep");
        let found = run(grep.env("LC_ALL", "C.UTF-8").args(["-azP", &whole]), records(false));
        assert_eq!((found.stdout, found.stderr), (records(true), String::new()), "{pattern:?}");
    }
}

#[test]
fn a_pattern_means_its_language_in_rust() {
    check_in_rust(&trials());
}

#[test]
#[ignore = "needs Python"]
fn a_pattern_means_its_language_in_python() {
    check_in_python(&trials());
}

#[test]
#[ignore = "needs Perl"]
fn a_pattern_means_its_language_in_perl() {
    check_in_perl(&trials());
}

#[test]
#[ignore = "needs GNU grep"]
fn a_pattern_means_its_language_in_pcre() {
    check_in_pcre(&trials());
}

#[test]
#[ignore = "needs the corpus, Python, Perl and GNU grep"]
fn the_pattern_for_the_uris_of_the_corpus_means_them_in_every_engine() {
    let trials = [trial_of_uris()];
    for check in [check_in_rust, check_in_python, check_in_perl, check_in_pcre] {
        check(&trials);
    }
}
