//! Constructions that explode stop at a limit, and large inputs that need not explode do not.

use itertools::Itertools;

use crate::common::{Run, efsc_with_input, fixture};

fn transform(from: &str, to: &str, text: &str, flags: &[&str]) -> Run {
    efsc_with_input(&[&["transform", "--from", from, "--to", to, "-"], flags].concat(), text)
}

#[track_caller]
fn assert_stops(run: Run, pass: &str, flag: &str) {
    assert!(run.stderr.contains(pass) && run.stderr.contains(flag), "{}", run.stderr);
    assert_eq!(run.expect(3), "");
}

fn nth_from_end(n: usize) -> String {
    let rest = (1..n).map(|state| format!("{state} {0} a\n{state} {0} b\n", state + 1));
    format!("0 0 a\n0 0 b\n0 1 a\n{}{n}\n", rest.collect::<String>())
}

/// Blocks of `n` letters, each ended by `s`; then `d` and a block equal to one of them.
fn seen_before(n: usize) -> String {
    let same = (0..n).map(|at| format!("same{at}(X)")).join(", ");
    let mut program = format!(
        "p(X) :- shape0(X), pick(X). pick(X) :- {same}. pick(X) :- skip(X). skip(s(X)) :- pick(X).
         shape{n}(s(X)) :- shape0(X). shape0(d(X)) :- end0(X). end{n}(0).\n"
    );
    for letter in ['a', 'b'] {
        program += &format!("skip({letter}(X)) :- skip(X). at0{letter}({letter}(X)).\n");
        for (at, next) in (0..n).zip(1..) {
            let (here, last) = (format!("at{at}{letter}"), format!("last{at}{letter}"));
            program += &format!(
                "shape{at}({letter}(X)) :- shape{next}(X). end{at}({letter}(X)) :- end{next}(X).
                 same{at}(X) :- {here}(X), {last}(X). {last}(d(X)) :- {here}(X).
                 {last}(a(X)) :- {last}(X). {last}(b(X)) :- {last}(X). {last}(s(X)) :- {last}(X).
                 at{next}{letter}(a(X)) :- {here}(X). at{next}{letter}(b(X)) :- {here}(X).\n"
            );
        }
    }
    program
}

#[test]
fn the_fortieth_symbol_from_the_end_stops_at_either_limit() {
    let nfa = nth_from_end(40);
    let pass = "subset construction";
    assert_stops(transform("att", "min-dfa", &nfa, &[]), pass, "--max-states");
    for form in ["dfa", "min-dfa", "rus"] {
        assert_stops(
            transform("att", form, &nfa, &["--max-memory", "16MiB"]),
            pass,
            "--max-memory",
        );
    }
    assert_eq!(transform("att", "regex", &nfa, &[]).expect(0), "[ab]*a[ab]{39}\n");
}

#[test]
fn a_limit_that_is_just_enough_is_not_reached() {
    transform("att", "min-dfa", &nth_from_end(10), &["--max-states", "1024"]).expect(0);
    transform("att", "min-dfa", &nth_from_end(10), &["--max-states", "1023"]).expect(3);
}

#[test]
fn seen_before_with_blocks_of_five_stops_at_either_limit() {
    let min_dfa = |program: &str, flags: &[&str]| transform("us", "min-dfa", program, flags);
    let of_fixture = min_dfa(&fixture("seen-before-3.us"), &[]).expect(0);
    assert!(min_dfa(&seen_before(3), &[]).expect(0) == of_fixture);
    for limit in [["--max-states", "200000"], ["--max-memory", "32MiB"]] {
        assert_stops(min_dfa(&seen_before(5), &limit), "subset construction", limit[0]);
    }
}

#[test]
fn a_huge_state_number_is_only_a_name() {
    let att = "7\t4000000000\ta\ta\n4000000000\t18446744073709551615\tb\tb\n18446744073709551615\n";
    let flags = ["--max-memory", "8MiB"];
    assert_eq!(transform("att", "regex", att, &flags).expect(0), "ab\n");
    assert!(transform("att", "rus", att, &flags).expect(0).contains("q4000000000(b(X))"));
}

#[test]
fn a_grammar_that_doubles_at_each_rule_is_refused_at_once() {
    let doubling = (0..60).map(|level| format!("A{level} -> A{0} A{0}\n", level + 1));
    let grammar = doubling.collect::<String>() + "A60 -> 'a' | 'b' 'c'";
    assert_stops(transform("cfg", "nfa", &grammar, &[]), "automaton", "--max-states");
}

#[test]
fn a_pattern_of_exponential_length_stops_at_the_memory_limit() {
    let arcs = (0..40).cartesian_product(0..40).zip('一'..);
    let att: String = arcs.map(|((from, to), symbol)| format!("{from} {to} {symbol}\n")).collect();
    assert_stops(transform("att", "regex", &(att + "0\n"), &[]), "elimination", "--max-memory");
}

#[test]
fn long_chains_take_no_recursion() {
    const LENGTH: usize = 100_000;
    let chain = |link: &str, end: &str| {
        let links = (0..LENGTH).map(|n| {
            link.replace("THIS", &n.to_string()).replace("NEXT", &(n + 1).to_string()) + "\n"
        });
        links.collect::<String>() + &end.replace("THIS", &LENGTH.to_string())
    };
    let sources = [
        ("cfg", chain("ATHIS -> 'a' ANEXT", "ATHIS ->"), LENGTH),
        ("cfg", chain("ATHIS -> ANEXT 'a'", "ATHIS ->"), LENGTH),
        ("us", chain("pTHIS(a(X)) :- pNEXT(X).", "pTHIS(0)."), LENGTH),
        ("att", chain("THIS NEXT @0@", "THIS"), 0),
    ];
    for (format, text, moves) in sources {
        let att = transform(format, "min-dfa", &text, &["--format", "att"]).expect(0);
        assert_eq!(att.lines().count(), moves + 1);
    }
}

#[test]
fn only_the_papers_automaton_pays_for_compound_states() {
    let program = "
        p(X) :- q(b(b(X))), q(b(X)), q(b(X)). p(b(b(X))) :- r(X). p(b(b(0))). p(b(X)).
        q(b(X)) :- q(a(X)). q(b(b(X))) :- p(b(X)). q(b(X)) :- p(X). q(b(X)) :- r(b(X)). q(b(0)).
        q(a(X)) :- r(a(X)), p(b(b(X))). r(b(b(0))).";
    let flags = ["--max-steps", "200000"];
    let classic = [&flags[..], &["--method", "classic"]].concat();
    assert_stops(transform("us", "enfa", program, &classic), "Expand", "--max-steps");
    for form in ["enfa", "nfa", "dfa", "min-dfa", "cfg"] {
        transform("us", form, program, &flags).expect(0);
    }
    assert_eq!(transform("us", "regex", program, &flags).expect(0), "(?:b[ab]*)?\n");
}
