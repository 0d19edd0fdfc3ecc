//! Questions that are long, endless or undecidable.

use itertools::Itertools;

use crate::common::{Run, efsc, efsc_with_input};

fn on(program: &str, command: &str, arguments: &[&str]) -> Run {
    efsc_with_input(&[&[command, "-", "--from", "efs"], arguments].concat(), program)
}

#[test]
fn an_endless_search_says_unknown_and_names_the_flag() {
    let run =
        on("p(X) <- p(X a). p(aab). p(baa).", "prove", &["b", "ab", "c", "--max-steps", "1000"]);
    assert!(
        run.stderr.contains("resolution stopped at 1,000 steps; raise --max-steps"),
        "{}",
        run.stderr
    );
    assert_eq!(run.expect(3), "yes\tb\nunknown\tab\nno\tc\n");
}

#[test]
fn unknown_names_the_clause_that_is_not_variable_bounded() {
    let run = efsc(&["prove", "fixtures/equation.efs", "a", "--max-steps", "1000"]);
    assert!(run.stderr.contains("clause 1, on line 2, is not variable-bounded"), "{}", run.stderr);
    assert_eq!(run.expect(3), "unknown\ta\n");
}

/// Yamamoto, Example 6.
#[test]
fn a_goal_on_an_unproductive_predicate_is_refuted() {
    assert_eq!(efsc(&["prove", "fixtures/unbounded.efs", "a", "--count"]).expect(1), "no\ta\t0\n");
    for goal in ["p(X)", "q(a X, X a)", "r(aa)"] {
        efsc(&["prove", "fixtures/unbounded.efs", "--goal", goal]).expect(1);
    }
}

#[test]
fn steps_do_not_bound_a_search_that_is_sure_to_end() {
    let word = ["a", "b", "c"].map(|letter| letter.repeat(1000)).concat();
    let run = efsc(&["prove", "fixtures/anbncn.efs", &word, &word[1..], "--max-steps", "1"]);
    assert_eq!(run.expect(1), format!("yes\t{word}\nno\t{}\n", &word[1..]));
}

#[test]
fn no_branch_of_an_endless_search_starves_another() {
    let branching = "p(X) <- p(X X). p(X) <- p(a X). p(X) <- p(X b). p(aabaabbb).";
    on(branching, "prove", &["ab", "--max-steps", "20000"]).expect(0);
    let doubling = "p(X) <- p(X X). p(X) <- q(X). q(a X) <- q(X). q(b). q(b) <- p(b).";
    on(doubling, "prove", &[&("a".repeat(500) + "b"), "--max-steps", "100000"]).expect(0);
}

#[test]
fn a_word_that_doubles_stops_at_the_memory_limit() {
    let chain = (0..60).map(|at| format!("p{at}(X) <- p{}(X X).\n", at + 1)).join("") + "p60(a X).";
    let run = on(&chain, "prove", &["a", "--max-memory", "50MB"]);
    assert!(run.stderr.contains("--max-memory"), "{}", run.stderr);
    run.expect(3);
}

#[test]
fn a_proof_that_is_too_large_to_write_is_refused_at_once() {
    let chain =
        (0..80).map(|at| format!("p{at}(X) <- p{0}(X), p{0}(X).\n", at + 1)).join("") + "p80(a).";
    assert_eq!(on(&chain, "prove", &["a", "--count"]).expect(0), "yes\ta\t1\n");
    for view in crate::asking::VIEWS {
        let run = on(&chain, "prove", &["a", "--show", view]);
        assert!(run.stderr.contains("showing the proof needs"), "{}", run.stderr);
        run.expect(3);
    }
    let search =
        on(&chain, "prove", &["a", "--show", "search", "--limit", "2", "--max-steps", "1000"]);
    assert!(search.expect(0).contains("cut before its end"));
}

#[test]
fn a_chain_of_100_000_clauses_is_followed() {
    let chain = (0..100_000).map(|at| format!("p{at}(X, Y) <- p{}(Y, X).\n", at + 1)).join("")
        + "p100000(a, b).";
    assert_eq!(on(&chain, "translate", &["a", "b", "--count"]).expect(1), "a\tb\t1\n");
}

#[test]
fn an_endless_list_stops_at_1000_with_a_note() {
    // The first is a scheme, and the second is not.
    for program in ["t(X, Y a) <- t(X, Y). t(a, b).", "t(X, Y a) <- t(X, Y), t(X, Y). t(a, b)."] {
        let run = on(program, "translate", &["a"]);
        assert!(run.stderr.contains("stopped at 1,000 targets"), "{}", run.stderr);
        assert!(
            run.expect(0).lines().eq((0..1000).map(|count| format!("a\tb{}", "a".repeat(count))))
        );
        assert_eq!(on(program, "translate", &["a", "--max-len", "2"]).expect(0), "a\tb\na\tba\n");
        assert_eq!(on(program, "translate", &["a", "--limit", "1"]).expect(0), "a\tb\n");
    }
}

#[test]
fn a_finite_list_is_whole_however_long() {
    let sum = ["a"; 10].join("+");
    let output = efsc(&["translate", "fixtures/postfix.efs", &sum]).expect(0);
    assert_eq!(output.lines().unique().count(), 4862);
}

#[test]
fn the_first_of_very_many_targets_come_at_once() {
    let sum = ["a"; 40].join("+");
    let output = efsc(&["translate", "fixtures/postfix.efs", &sum, "--limit", "1"]).expect(0);
    assert_eq!(output, format!("{sum}\ta{}\n", "a+".repeat(39)));
    let run = efsc(&["translate", "fixtures/postfix.efs", &sum, "--max-memory", "30MB"]);
    assert!(run.stderr.contains("--max-memory"), "{}", run.stderr);
    run.expect(3);
}

#[test]
fn a_list_that_may_be_incomplete_says_so() {
    let program = "p(X) <- q(X X). p(b). q(ab). q(a X b) <- q(X).";
    let run = on(program, "prove", &["--goal", "p(X)", "--max-steps", "5000"]);
    assert!(
        run.stderr.contains("may be incomplete; it is complete up to length"),
        "{}",
        run.stderr
    );
    assert_eq!(run.expect(3), "X = b\n");
    assert_eq!(on(program, "prove", &["--goal", "p(X)", "--max-len", "6"]).expect(0), "X = b\n");
}

#[test]
fn a_long_list_of_words_keeps_its_order() {
    let words = crate::oracle::words(1..=12);
    let output =
        efsc_with_input(&["prove", "fixtures/even-ab.us", "--words-from", "-"], words.join("\n"));
    let expected = words.iter().map(|word| {
        let is_even = word.len() % 2 == 0 && word.matches('a').count() % 2 == 0;
        format!("{}\t{word}", if is_even { "yes" } else { "no" })
    });
    assert!(output.expect(1).lines().eq(expected));
}

#[test]
fn no_step_goes_to_a_candidate_that_max_len_rules_out() {
    let grammar = "p -> | q q p\nr -> | p r p | 'a' 'b'\nq -> 'b' r | r q r | 'b' 'b' | 'b' 'a'";
    let command = ["prove", "-", "--from", "cfg", "--goal", "q(X X), p(Y X a)", "--max-len", "3"];
    assert!(efsc_with_input(&command, grammar).expect(0).ends_with("X = bbb, Y = bbb\n"));
}
