//! Every limit ends in exit 3 and a message; what is merely large or deep gets its answer.

use crate::common::{Run, efsc_with_input, fixture};

fn on(text: &str, arguments: &str) -> Run {
    efsc_with_input(&Vec::from_iter(arguments.split(' ').chain(["-"])), text)
}

/// The NFA for (a|b)* a (a|b)^(n-1), whose DFA has 2^n states.
fn nth_from_end(n: usize) -> String {
    let steps = (1..n).map(|state| format!("{state} {0} a\n{state} {0} b\n", state + 1));
    format!("0 0 a\n0 0 b\n0 1 a\n{}{n}\n", steps.collect::<String>())
}

#[test]
fn a_limit_names_the_pass_how_far_it_got_and_the_flag() {
    let runs = [
        on(&nth_from_end(40), "transform --from att --to min-dfa --max-states 10000"),
        on(
            &fixture("five-axioms.efs"),
            "transform --to var-separated --method classic --max-clauses 1000",
        ),
        on(&fixture("anbncn.efs"), "words --count --max-steps 1000"),
    ];
    assert!(runs.iter().all(|run| run.status == 3 && run.stdout.is_empty()));
    insta::assert_snapshot!(runs.map(|run| run.stderr).concat());
}

#[test]
fn a_file_that_exhausts_the_memory_does_not_stop_the_others() {
    let (large, small) = ("regex:(.{0,900}){0,900}", "regex:a|aa*");
    let files = ["regex:a+", small, large, small, large, "regex:a*"];
    let run = efsc_with_input(&[&["compare", "--max-memory", "20MiB"], &files[..]].concat(), "");
    let verdicts = run.stdout.lines().filter_map(|line| line.split('\t').nth(1));
    assert_eq!(Vec::from_iter(verdicts), ["equal", "error", "equal", "error", "different"]);
    assert_eq!((run.status, run.stderr.matches("--max-memory").count()), (3, 2), "{}", run.stderr);
}

#[test]
fn memory_is_a_limit_like_the_others() {
    for arguments in ["transform --to dfa", "transform --to rus", "words --count --max-len 99"] {
        let run = on(&nth_from_end(40), &format!("{arguments} --from att --max-memory 20MiB"));
        assert!(run.stderr.contains("--max-memory"), "{arguments}: {}", run.stderr);
        assert_eq!(run.expect(3), "");
    }
}

#[test]
fn listing_needs_no_dfa() {
    let first = on(&nth_from_end(40), "words --from att --limit 1 --max-states 1000");
    assert_eq!(first.expect(0), "a".repeat(40) + "\n");
}

#[test]
fn a_chain_of_100_000_rules_goes_through_every_command() {
    let rules = (0..100_000).map(|link| format!("p{link}(a X) <- p{}(X).\n", link + 1));
    let chain = rules.collect::<String>() + "p100000(b).\n";
    assert_eq!(on(&chain, "words").expect(0), "a".repeat(100_000) + "b\n");
    assert_eq!(on(&chain, "check --format json").json()["classes"]["hierarchical"], true);
    assert_eq!(on(&chain, "draw").expect(0).matches("->").count(), 100_000);
    assert_eq!(
        on(&chain, "transform --to min-dfa --format att").expect(0).lines().count(),
        100_002
    );
}

#[test]
fn a_rule_with_10_000_nullable_symbols_is_listed() {
    let grammar = format!("S -> {}\nA -> 'a' | ", "A ".repeat(10_000));
    assert_eq!(on(&grammar, "words --from cfg --limit 3").expect(0), "ε\na\naa\n");
}

#[test]
fn brackets_100_000_deep_overflow_no_stack() {
    let (open, close) = ("a(".repeat(100_000), ")".repeat(100_000));
    let word = on(&format!("p({open}0{close})."), "words --from us");
    assert_eq!(word.expect(0), "a".repeat(100_000) + "\n");
    on(&format!("p({open}b{close})."), "check --from efs").expect(2);
    let grammar = format!("S -> {}{close}", "( ".repeat(100_000));
    assert_eq!(on(&grammar, "words --from cfg --count").expect(0), "1\n");
}

#[test]
fn a_word_too_long_for_memory_is_not_begun() {
    let run = on("r = 999999999*999999999\"a\"", "words --from abnf");
    assert!(run.stderr.contains("listing the words needs"), "{}", run.stderr);
    assert_eq!(run.expect(3), "");
}

#[test]
fn a_state_number_is_only_a_name() {
    let run = on("0 4000000000 a\n4000000000\n", "words --from att --max-memory 20MiB");
    assert_eq!(run.expect(0), "a\n");
}
