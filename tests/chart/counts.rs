//! Numbers of trees that are known from combinatorics.

use num_bigint::BigUint;

use crate::{count, last_field, prove};

fn binomial(n: u32, k: u32) -> BigUint {
    (0..k).fold(BigUint::from(1u8), |product, i| product * (n - i) / (i + 1))
}

#[test]
fn binary_trees_are_counted_by_the_catalan_numbers() {
    for n in [1, 2, 3, 20, 63, 64, 65, 130] {
        let catalan = binomial(2 * n, n) / (n + 1);
        assert_eq!(count("S -> SS | a", &"a".repeat(n as usize + 1)), catalan.to_string());
    }
}

#[test]
fn each_else_can_belong_to_any_open_if() {
    let word = ["i".repeat(150), "x".into(), "e".repeat(70)].concat();
    assert_eq!(count("S -> iS | iSe | x", &word), binomial(150, 70).to_string());
}

#[test]
fn right_recursion_keeps_the_ambiguity_at_each_level() {
    let grammar = "S -> AS | A\nA -> a | B\nB -> a";
    assert_eq!(count(grammar, &"a".repeat(300)), BigUint::from(2u8).pow(300).to_string());
    // The recursion can stop at any of the 300 symbols.
    assert_eq!(count("S -> aS | T\nT -> Ta | a", &"a".repeat(300)), "300");
}

#[test]
fn a_symbol_can_stand_for_any_of_many_nullables() {
    let grammar = format!("S -> {}\nA -> 'a' |", "A ".repeat(10_000));
    assert_eq!(count(&grammar, "aaa"), binomial(10_000, 3).to_string());
    assert_eq!(count(&grammar, ""), "1");
}

#[test]
fn rules_count_as_the_user_wrote_them() {
    assert_eq!(count("S -> x Y | x y\nY -> y", "xy"), "2");
    assert_eq!(count("S -> x A A\nA -> ε", "x"), "1");
    assert_eq!(count("S -> x A A\nA -> ε | B\nB -> ε", "x"), "4");
    assert_eq!(count("S -> 'a'..'m' | 'k'..'z' | 'l'", "l"), "3");
}

#[test]
fn a_cycle_counts_only_if_a_tree_can_reach_it() {
    assert_eq!(count("S -> S A | ε\nA -> ε", ""), "infinite");
    let grammar = "S -> aA | Bb | ac\nA -> A | b\nB -> B | a";
    assert_eq!(count(grammar, "ab"), "infinite");
    assert_eq!(count(grammar, "ac"), "1");
    assert_eq!(last_field(&prove(grammar, "aa", &["--count"]).expect(1)), "0");
}

#[test]
fn a_count_too_large_to_compute_stops_at_a_limit() {
    let squares = (0..60).map(|level| format!("A{level} -> A{0} A{0} |\n", level + 1));
    let grammar = squares.collect::<String>() + "A60 -> 'a' |";
    prove(&grammar, "", &[]).expect(0);
    let run = prove(&grammar, "", &["--count", "--max-steps", "1000"]);
    assert!(run.stderr.contains("--max-steps"), "{}", run.stderr);
    run.expect(3);
}
