//! Mistakes that other tools have shipped.

use crate::common::{Scratch, efsc, efsc_with_input, fixture};

fn prove(format: &str, text: &str, arguments: &[&str]) -> String {
    efsc_with_input(&[&["prove", "-", "--from", format], arguments].concat(), text).stdout
}

#[test]
fn a_cycle_through_the_empty_word_has_endless_trees() {
    assert_eq!(prove("cfg", "S -> S A | ε\nA -> ε", &["--count", ""]), "yes\tε\tinfinite\n");
    // A cycle that no tree of the word can enter does not count.
    assert_eq!(prove("cfg", "S -> 'a' | A\nA -> A | 'b'", &["--count", "a"]), "yes\ta\t1\n");
}

#[test]
fn a_symbol_and_a_rule_for_it_are_two_trees() {
    assert_eq!(prove("cfg", "S -> x Y | x y\nY -> y", &["--count", "xy"]), "yes\txy\t2\n");
}

#[test]
fn a_word_can_end_in_several_empty_rules() {
    assert_eq!(prove("cfg", "S -> x A A\nA -> ε", &["--count", "x"]), "yes\tx\t1\n");
}

#[test]
fn repetition_is_not_greedy() {
    assert_eq!(prove("abnf", "r = *\"x\" \"x\"\n", &["x", "xx", ""]), "yes\tx\nyes\txx\nno\tε\n");
}

#[test]
fn left_recursion_ends() {
    assert_eq!(prove("cfg", "S -> Sb | c", &["cbb", "bc"]), "yes\tcbb\nno\tbc\n");
}

#[test]
fn lambda_in_a_jflap_rule_is_the_empty_word() {
    let rules = "<production><left>S</left><right>aS</right></production>\
                 <production><left>S</left><right>λ</right></production>";
    let file = format!("<structure><type>grammar</type>{rules}</structure>");
    let output = efsc(&["prove", &Scratch::new().file("g.jff", file), "", "aa", "aλ"]).stdout;
    assert_eq!(output, "yes\tε\nyes\taa\nno\taλ\n");
}

#[test]
fn counts_are_exact_beyond_64_bits() {
    let catalan = "680425371729975800390";
    let word = "a".repeat(40);
    assert_eq!(
        prove("cfg", "S -> SS | a", &["--count", &word]),
        format!("yes\t{word}\t{catalan}\n")
    );
    let binary = "s(X) <- p(X, a). p(X Y, Z) <- p(X, Z), p(Y, Z). p(a, a).";
    assert_eq!(prove("efs", binary, &["--count", &word]), format!("yes\t{word}\t{catalan}\n"));
}

#[test]
fn words_nested_100_000_deep_get_an_answer() {
    let (scratch, depth) = (Scratch::new(), 100_000);
    let nested =
        |open: &str, middle: &str, close: &str| open.repeat(depth) + middle + &close.repeat(depth);
    let twice = "s(X) <- p(X, X). p(c, c). p(a X b, a Y b) <- p(X, Y).";
    for (format, text, word) in [
        ("efs", fixture("expr.efs"), nested("(", "n", ")")),
        ("efs", twice.to_owned(), nested("a", "c", "b")),
        ("cfg", "S -> aSb | c".to_owned(), nested("a", "c", "b")),
        ("us", fixture("even-ab.us"), nested("a", "", "b")),
    ] {
        let path = scratch.file("word", &word);
        let output = prove(format, &text, &["--text", &path, "--count"]);
        assert_eq!(output, format!("yes\t{path}\t1\n"), "{text}");
        let tree = prove(format, &text, &["--text", &path, "--show", "tree"]);
        assert!(tree.contains("[depth 100000]"), "{text}");
        let path = scratch.file("word", &word[1..]);
        assert_eq!(prove(format, &text, &["--text", &path]), format!("no\t{path}\n"), "{text}");
    }
    let path = scratch.file("word", nested("(", "a+b", ")"));
    assert_eq!(
        efsc(&["translate", "fixtures/postfix.efs", "--text", &path]).expect(0),
        format!("{path}\tab+\n")
    );
}
