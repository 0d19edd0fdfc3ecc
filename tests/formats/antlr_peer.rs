//! Random grammars have the words that ANTLR's own interpreter accepts.

use efsc::{Format, Verdict};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::common::{peer, root, run, seeded};
use crate::support::reading;

/// Where Debian's package `antlr4` puts the tool and what it needs.
const DEBIAN_JARS: [&str; 5] =
    ["antlr4", "antlr4-runtime", "antlr3-runtime", "stringtemplate4", "treelayout"];
const GRAMMARS: usize = 300;

fn expression(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    prop::sample::select(leaves).prop_map(str::to_owned).prop_recursive(3, 10, 3, |inner| {
        let suffix = prop::sample::select(&["?", "*", "+", "??", "*?", "+?"][..]);
        prop_oneof![
            prop::collection::vec(inner.clone(), 2..4).prop_map(|it| it.join(" ")),
            prop::collection::vec(inner.clone(), 2..4).prop_map(|it| format!("({})", it.join("|"))),
            (inner, suffix).prop_map(|(item, suffix)| format!("({item}){suffix}")),
        ]
    })
}

fn words(shortest: usize) -> Vec<String> {
    let of_length = |length| (0..length).map(|_| "abc".chars()).multi_cartesian_product();
    (shortest..=4).flat_map(of_length).map(String::from_iter).collect()
}

fn assert_agrees(grammars: impl Strategy<Value = String>, start: &str, shortest: usize) {
    let mut runner = TestRunner::new(seeded(1));
    let grammars = (0..GRAMMARS).map(|_| grammars.new_tree(&mut runner).unwrap().current());
    let grammars = grammars.collect_vec();
    let words = words(shortest);

    let debian = || DEBIAN_JARS.map(|jar| format!("/usr/share/java/{jar}.jar")).join(":");
    let jars = std::env::var("EFSC_ANTLR").unwrap_or_else(|_| debian());
    let program = root().join("tests/formats/AntlrPeer.java");
    let input = format!("{}\n{}\n", words.join(" "), grammars.join("\n"));
    let answers = run(peer("java").args(["-cp", &jars]).arg(program), input).expect(0);

    // ANTLR refuses a loop whose body can be empty.
    assert!(answers.lines().filter(|line| !line.is_empty()).count() > GRAMMARS / 3);
    for (grammar, answers) in grammars.iter().zip_eq(answers.lines()) {
        let language = reading(Format::Antlr, grammar).from(start).language();
        let prover = language.prover().unwrap();
        for (word, answer) in words.iter().zip(answers.chars()) {
            let holds = prover.decide(word).unwrap() == Verdict::Yes;
            assert_eq!(holds, answer == '1', "{word:?} in {grammar}");
        }
    }
}

#[test]
#[ignore = "needs Java and ANTLR"]
fn lexer_rules_match_what_antlr_matches() {
    let token = expression(&["'a'", "'b'", "'ab'", "[ac]", "~'a'", ".", "F", "('c'|EOF)"]);
    let fragment = expression(&["'a'", "'b'..'c'", "."]);
    let grammars = (token, fragment)
        .prop_map(|(token, part)| format!("lexer grammar L; T: {token}; fragment F: {part};"));
    assert_agrees(grammars, "T", 1);
}

#[test]
#[ignore = "needs Java and ANTLR"]
fn parser_rules_match_what_antlr_matches() {
    let outer = expression(&["A", "'b'", "'c'", "~B", ".", "t"]);
    let inner = expression(&["'a'", "B", "~(A|'c')", "(A t C)"]);
    // The first alternative has each token spelled as its letter.
    let grammars = (outer, inner).prop_map(|(outer, inner)| {
        format!(
            "grammar G; s: 'a' 'b' 'c' EOF | ({outer}) EOF; t: {inner}; A: 'a'; B: 'b'; C: 'c';"
        )
    });
    assert_agrees(grammars, "s", 0);
}

proptest! {
    #![proptest_config(seeded(100))]

    /// ANTLR's prediction gives up where it has to look past one `EOF`, so here the oracle is the
    /// same grammar with a symbol in its place.
    #[test]
    fn the_end_is_a_symbol_of_which_any_number_follow_the_word(
        outer in expression(&["'a'", "'b'", "t", "t", "EOF"]),
        inner in expression(&["'a'", "'c'", "('b' s)", "EOF"]),
    ) {
        let text = format!("s: {outer}; t: {inner};");
        let with_end = reading(Format::Antlr, &text).from("s").language();
        let with_symbol = reading(Format::Antlr, &text.replace("EOF", "'$'")).from("s").language();
        let (with_end, with_symbol) = (with_end.prover().unwrap(), with_symbol.prover().unwrap());
        for word in words(0).iter().filter(|word| word.len() < 4) {
            let holds = |ends| with_symbol.decide(&(word.clone() + &"$".repeat(ends))).unwrap() == Verdict::Yes;
            prop_assert_eq!(with_end.decide(word).unwrap() == Verdict::Yes, (0..40).any(holds), "{}", word);
        }
    }
}
