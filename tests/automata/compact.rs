//! The compact automaton of a US program, and the choice between it and the paper's.

use efsc::{Form, Format, Verdict};
use fastrand::Rng;
use itertools::Itertools;

use crate::common::{Run, efsc_with_input, fixture};
use crate::machine::{Machine, words};
use crate::stages::{compact, machine, machine_of, parse};

/// `p0` holds of every word, but the paper's Expand tries millions of empty moves.
const MANY_ORDERS: &str = "
    p0(b(X)) :- p1(b(b(X))), p1(a(a(X))). p1(X) :- p0(a(X)). p0(a(b(0))). p1(a(X)) :- p0(X).
    p0(b(a(X))) :- p0(a(a(X))). p0(b(b(X))). p0(a(b(X))) :- p1(b(X)). p0(a(0)).
    p0(X) :- p0(b(X)). p0(b(b(X))) :- p0(X). p0(a(b(X))) :- p0(X).";

/// Goals grow by up to four functors in a step. The minimal DFA has 8 states.
const DEEP_GOALS: &str = "
    p0(a(a(a(a(a(a(X))))))) :- p0(a(X)), p2(X), p0(a(a(a(X)))).
    p1(a(a(a(X)))) :- p3(a(X)), p2(X). p2(X) :- p0(a(a(a(X)))).
    p3(a(a(a(a(a(a(X))))))) :- p0(a(a(a(X)))), p1(a(a(a(X)))), p0(a(a(a(X)))).
    p3(a(a(a(a(X))))) :- p2(X), p2(X). p3(a(a(a(a(a(a(X))))))) :- p2(a(a(a(X)))).
    p0(a(a(X))) :- p3(a(X)). p2(a(X)) :- p1(a(a(a(X)))). p0(a(0)).
    p2(X) :- p3(a(a(a(a(X))))), p2(a(a(a(X)))). p2(a(a(a(a(0))))).
    p3(a(a(a(a(a(a(X))))))) :- p0(X), p2(a(a(a(a(X))))), p2(a(X)).";

fn enfa(program: &str, flags: &[&str]) -> Run {
    efsc_with_input(&[&["transform", "--from", "us", "--to", "enfa", "-"], flags].concat(), program)
}

#[test]
fn a_program_that_drowns_expand_gets_the_compact_automaton_and_a_note() {
    let asked = enfa(MANY_ORDERS, &["--method", "compact", "--format", "att"]);
    let chosen = enfa(MANY_ORDERS, &["--format", "att"]);
    assert_eq!(asked.stderr, "");
    assert!(chosen.stderr.contains("this is the compact one"), "{}", chosen.stderr);
    let att = chosen.expect(0);
    assert_eq!(att, asked.expect(0));
    let every_word = Machine::from_att("0\t0\ta\ta\n0\t0\tb\tb\n0\n");
    assert_eq!(Machine::from_att(&att).minimal(), every_word);
    enfa(MANY_ORDERS, &["--method", "classic"]).expect(3);
}

#[test]
fn without_a_method_the_result_is_the_papers_exactly_where_that_fits() {
    let program = fixture("shared-empty-move.us");
    let papers = enfa(&program, &["--method", "classic"]).expect(0);
    let mut outcomes = Vec::new();
    for limit in (1..40).map(|states| states.to_string()) {
        let fits = enfa(&program, &["--method", "classic", "--max-states", &limit]).status == 0;
        let chosen = enfa(&program, &["--max-states", &limit]);
        assert_eq!(chosen.stdout == papers && chosen.stderr.is_empty(), fits, "{limit}");
        outcomes.push(fits);
    }
    assert_eq!(outcomes.into_iter().dedup().collect_vec(), [false, true]);
}

#[test]
fn subsumed_components_and_useless_states_are_left_out() {
    let program = "p(X) :- q(X), r(X). p(X) :- q(X), s(X). q(a(0)). r(a(X)). s(b(0)). t(0).";
    let table = enfa(program, &["--method", "compact", "--format", "table"]).expect(0);
    let rows = table.lines().skip(1);
    let names = rows.map(|row| row.split_whitespace().find(|it| it.starts_with('{')).unwrap());
    assert_eq!(names.collect_vec(), ["{[p]}", "{[q]}", "{[q,a]}"]);
}

#[test]
fn a_state_does_not_give_way_to_one_that_rests_on_it() {
    // `[q]` reads all that `[r]` does, but only by way of `[r]`.
    let program = "p(X) :- q(f(X)), s(X). q(f(X)) :- p(X). q(X) :- r(X). r(f(a(0))). s(X).";
    let automaton = machine_of(&compact(&parse(program, Format::Us)));
    assert_eq!(words("af", 3).into_iter().filter(|it| automaton.accepts(it)).collect_vec(), ["a"]);
}

/// Twelve clauses, with terms of up to `depth` of the `functors`, and up to three atoms in a body.
fn random_program(random: &mut Rng, predicates: u32, functors: &str, depth: u32) -> String {
    let clause = |_| {
        let body_size = random.u32(0..4);
        let end = if body_size == 0 && random.u32(0..3) > 0 { "0" } else { "X" };
        let mut atoms = (0..=body_size).map(|_| {
            let term = (0..random.u32(0..=depth)).fold(end.to_owned(), |term, _| {
                let place = random.u32(0..functors.len() as u32) as usize;
                format!("{}({term})", &functors[place..=place])
            });
            format!("p{}({term})", random.u32(0..predicates))
        });
        let arrow = if body_size == 0 { "" } else { " :- " };
        format!("{}{arrow}{}.\n", atoms.next().unwrap(), atoms.join(", "))
    };
    (0..12).map(clause).collect()
}

/// The prover shares no code with any pass. `programs` holds the same passes to least models.
#[test]
fn random_programs_get_small_automata_that_the_prover_agrees_with() {
    let mut random = Rng::with_seed(2001);
    for (predicates, functors, depth) in [(2, "ab", 2), (4, "ab", 2), (1, "ab", 3), (4, "a", 3)] {
        for _ in 0..100 {
            let text = random_program(&mut random, predicates, functors, depth);
            let program = parse(&text, Format::Us);
            let automaton = machine_of(&compact(&program));
            assert!(automaton.is_trim() && automaton.states().len() < 500, "{text}");
            assert_eq!(automaton.minimal(), machine(&program, Form::MinDfa), "{text}");
            for word in words(functors, 5) {
                let is_proved = program.prover().unwrap().decide(&word).unwrap() == Verdict::Yes;
                assert_eq!(automaton.accepts(&word), is_proved, "{word:?} in\n{text}");
            }
        }
    }
}

#[test]
fn goals_that_grow_fast_are_read_backwards_in_little_memory() {
    let flags = ["--method", "compact", "--format", "att", "--max-memory", "8MiB"];
    let automaton = Machine::from_att(&enfa(DEEP_GOALS, &flags).expect(0));
    assert_eq!(automaton.minimal().states().len(), 8);
}
