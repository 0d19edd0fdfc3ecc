//! Inputs on which recursion, or anything quadratic, would show.

use crate::{count, prove};

const DEPTH: usize = 100_000;

#[test]
fn a_word_can_nest_deeply() {
    let word = ["(".repeat(DEPTH), "n".into(), ")".repeat(DEPTH)].concat();
    let grammar = "E -> E+T | T\nT -> T*F | F\nF -> (E) | n";
    prove(grammar, &word, &[]).expect(0);
    prove(grammar, &word[1..], &[]).expect(1);
    assert_eq!(count(grammar, &word), "1");
}

#[test]
fn recursion_on_either_side_is_linear() {
    let word = "a".repeat(DEPTH);
    for grammar in ["S -> aS | a", "S -> Sa | ε", "S -> aTN | ε\nT -> S\nN -> ε"] {
        prove(grammar, &word, &["--max-memory", "32MiB"]).expect(0);
        assert_eq!(count(grammar, &word), "1");
    }
}

#[test]
fn ambiguous_concatenation_is_recognised_in_little_memory() {
    let word = "aababb".repeat(DEPTH);
    prove("S -> aSb | SS | ε", &word, &["--max-memory", "32MiB"]).expect(0);
}

#[test]
fn a_grammar_can_be_a_long_chain() {
    for (link, length) in [("A{}", 1), ("'a' A{}", DEPTH + 1), ("A{} 'a'", DEPTH + 1)] {
        let rule = |n: usize| format!("A{n} -> {}\n", link.replace("{}", &(n + 1).to_string()));
        let grammar = (0..DEPTH).map(rule).collect::<String>() + &format!("A{DEPTH} -> 'a'");
        assert_eq!(count(&grammar, &"a".repeat(length)), "1");
        prove(&grammar, &"a".repeat(length + 1), &[]).expect(1);
    }
}

#[test]
fn a_chart_is_held_to_the_memory_limit() {
    let run = prove("S -> aSa | bSb | ε", &"a".repeat(DEPTH), &["--count", "--max-memory", "4MiB"]);
    assert!(run.stderr.contains("--max-memory"), "{}", run.stderr);
    run.expect(3);
}
