//! Regular expressions.

use efsc::{Format, Verdict};
use itertools::Itertools;
use proptest::prelude::*;

use crate::common::seeded;
use crate::support::{Reading, reading};

fn regex(text: &str) -> Reading {
    reading(Format::Regex, text)
}

fn textbook(text: &str) -> Reading {
    regex(text).with(|options| options.textbook_regex = true)
}

fn pattern() -> impl Strategy<Value = String> {
    let leaves = ["a", "b", "é", ".", "[ab]", "[^a]", "\\w", "\\n", "(?i:A)", "()", "[a&&b]"];
    prop::sample::select(leaves.to_vec()).prop_map(String::from).prop_recursive(4, 16, 2, |inner| {
        let counts = prop::sample::select(vec!["*", "+", "?", "*?", "{2}", "{0,2}", "{2,}", "{0}"]);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("{a}{b}")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("(?:{a}|{b})")),
            (inner, counts).prop_map(|(a, count)| format!("({a}){count}")),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_pattern_matches_what_the_regex_crate_matches(pattern in pattern()) {
        let oracle = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
        let language = regex(&pattern).language();
        let prover = language.prover().unwrap();
        for length in 0..4 {
            for word in (0..length).map(|_| "abé\n".chars()).multi_cartesian_product() {
                let word = String::from_iter(word);
                let holds = prover.decide(&word).unwrap() == Verdict::Yes;
                prop_assert_eq!(holds, oracle.is_match(&word), "{:?}", word);
            }
        }
    }
}

#[test]
fn the_whole_word_is_matched() {
    regex("^ab?$|c\n").lists(&["a", "c", "ab"]).says_nothing();
    regex("(?x) a # first\n b").lists(&["ab"]);
}

#[test]
fn a_dot_is_any_symbol_of_the_alphabet() {
    regex("a.").with(|options| options.alphabet = Some("ab".into())).lists(&["aa", "ab"]);
}

#[test]
fn in_textbooks_plus_is_union() {
    textbook("(0 + 1)*1 + λ").holds(&["", "01", "1"], &["0", "10"]).says_nothing();
    textbook("a^+ ∪ ∅").holds(&["aa"], &[""]);
    textbook("a+").fails("an expression on each side");
    regex("(0+1)*").holds(&["001"], &["1"]).says("`textbook_regex`");
    regex("a|ε").says("`textbook_regex`");
    regex("a+").says_nothing();
}

#[test]
fn accents_are_composed_unless_the_pattern_starts_with_an_empty_group() {
    regex("[e\u{301}]").lists(&["é"]);
    regex("(?:)[e\u{301}]").lists(&["e", "\u{301}"]);
    regex("/a/i").lists(&["/a/i"]).says("slashes");
}

#[test]
fn what_is_not_regular_is_refused_by_name() {
    regex("a(?=b)").fails("look-ahead");
    regex("(a)\\1").fails("backreference");
    regex("a\\bb").fails("word boundary");
    regex("a^b").fails("anchor");
    regex("(a").fails("line 1, column 1");
    regex("[a–z]").fails("U+2013");
}

#[test]
fn a_spaced_union_is_pointed_out() {
    regex("a | b").lists(&[" b", "a "]).says("this space");
    textbook("a U b").lists(&["aUb"]).says("read as a symbol");
}
