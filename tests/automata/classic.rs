//! The textbook's constructions: their languages, their names and their explanations.

use std::collections::BTreeSet;

use efsc::{Error, Form, Format, Language, Method, Options, Step};
use itertools::{Itertools, iproduct};
use proptest::prelude::*;
use serde_json::Value;

use crate::common::{efsc, fixture, seeded};
use crate::grammars::grammars_without_self_embedding;
use crate::machine::{Machine, words};
use crate::nfas::nfas;
use crate::regexes::patterns;
use crate::stages::{machine, machine_of, parse, whole_match};

fn options(is_complete: bool) -> Options {
    let mut options = Options::default();
    (options.method, options.complete) = (Method::Classic, is_complete);
    options
}

fn classic(source: &Language, form: Form, is_complete: bool) -> Language {
    source.transform_with(form, &options(is_complete)).unwrap()
}

fn steps_to(source: &Language, form: Form) -> Vec<Step> {
    let mut steps = Vec::new();
    source.transform_stepwise(form, &options(false), |step| steps.push(step)).unwrap();
    steps
}

fn check_automata(source: &Language, minimal: &Machine) {
    assert_eq!(&machine_of(&classic(source, Form::Enfa, false)).minimal(), minimal, "enfa");
    for (form, is_complete) in iproduct!([Form::Dfa, Form::MinDfa], [false, true]) {
        let dfa = machine_of(&classic(source, form, is_complete));
        assert!(dfa.is_deterministic());
        assert_eq!(&dfa.minimal(), minimal, "{form}");
        let has_move = |(state, symbol)| dfa.targets(state, Some(symbol)).count() == 1;
        assert!(!is_complete || iproduct!(dfa.states(), ['a', 'b']).all(has_move));
        if form == Form::MinDfa {
            let is_partial = minimal.arcs.len() < 2 * minimal.states().len();
            let dead = usize::from(is_complete && is_partial && !minimal.finals.is_empty());
            assert_eq!(dfa.states().len(), minimal.states().len() + dead);
        }
    }
}

/// The numbers in a name such as `{0,2}`.
fn members(name: &str) -> BTreeSet<usize> {
    name.split(['{', ',', '}']).filter_map(|it| it.parse().ok()).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn an_automaton_keeps_its_language(nfa in nfas(6)) {
        let (source, minimal) = (parse(&nfa.to_att(), Format::Att), nfa.minimal());
        check_automata(&source, &minimal);
        let pattern = classic(&source, Form::Regex, false).to_text(Format::Regex).unwrap();
        let engine = whole_match(&pattern);
        for word in words("ab", 6) {
            prop_assert_eq!(engine.is_match(&word), nfa.accepts(&word), "{} on {:?}", pattern, word);
        }
        for step in steps_to(&source, Form::MinDfa) {
            prop_assert_eq!(&machine_of(&step.language).minimal(), &minimal, "{}", step);
        }
    }

    #[test]
    fn the_last_step_of_elimination_shows_the_language(nfa in nfas(4)) {
        let shown = steps_to(&parse(&nfa.to_att(), Format::Att), Form::Regex).pop().unwrap().details;
        prop_assume!(!shown[0].ends_with('…'));
        prop_assert_eq!(machine(&parse(&shown[0], Format::Textbook), Form::MinDfa), nfa.minimal());
    }

    #[test]
    fn a_state_is_named_by_the_states_that_its_words_lead_to(nfa in nfas(6)) {
        let dfa = classic(&parse(&nfa.to_att(), Format::Att), Form::Dfa, true);
        let dfa: Value = serde_json::from_str(&dfa.to_text(Format::Json).unwrap()).unwrap();
        let moves = dfa["transitions"].as_array().unwrap();
        for word in words("ab", 3) {
            let name = word.chars().fold(&dfa["start"], |from, symbol| {
                let reads = |it: &&Value| it["from"] == *from && it["symbol"] == symbol.to_string();
                &moves.iter().find(reads).unwrap()["to"]
            });
            let mut reached = nfa.states();
            reached.retain(|&it| Machine { finals: [it].into(), ..nfa.clone() }.accepts(&word));
            prop_assert_eq!(members(name.as_str().unwrap()), reached);
        }
    }

    #[test]
    fn a_pattern_keeps_its_language(pattern in patterns()) {
        let text = format!("{pattern}\n");
        let (source, engine) = (parse(&text, Format::Regex), whole_match(&text));
        let thompson = machine_of(&classic(&source, Form::Enfa, false));
        for word in words("ab", 5) {
            prop_assert_eq!(thompson.accepts(&word), engine.is_match(&word), "{:?}", word);
        }
        let leaving = thompson.arcs.iter().counts_by(|arc| arc.0);
        prop_assert!(thompson.finals.len() == 1 && leaving.values().all(|&count| count <= 2));
        prop_assert!(thompson.arcs.iter().all(|arc| arc.2 != 0));
        prop_assert!(thompson.finals.iter().all(|end| !leaving.contains_key(end)));
    }

    #[test]
    fn a_grammar_keeps_its_language(text in grammars_without_self_embedding()) {
        let source = parse(&text, Format::Cfg);
        check_automata(&source, &machine(&source, Form::MinDfa));
    }
}

#[test]
fn a_program_keeps_its_language() {
    let source = parse(&fixture("even-ab.us"), Format::Us);
    check_automata(&source, &machine(&source, Form::MinDfa));
}

#[test]
fn sets_that_would_have_the_same_name_stay_apart() {
    let source = parse("a b\n-> s {p,q} 'p,q'\n* p - -\nq - -\n'p,q' p -\n", Format::Table);
    let text = classic(&source, Form::Dfa, false).to_text(Format::Table).unwrap();
    assert_eq!(machine(&parse(&text, Format::Table), Form::MinDfa), machine(&source, Form::MinDfa));
}

#[test]
fn each_construction_stops_at_a_limit() {
    let mut options = options(false);
    (options.limits.max_states, options.limits.max_steps) = (500, 500);
    options.limits.max_memory = 1 << 20;
    let runs =
        [("((a{99}){99}){99}", Form::Enfa), ("[ab]*a[ab]{12}", Form::Dfa), ("a{40}", Form::MinDfa)];
    for (pattern, form) in runs {
        let outcome = parse(pattern, Format::Regex).transform_with(form, &options);
        assert!(matches!(outcome, Err(Error::Limit(_))), "{form}");
    }
    let dense = parse("[ab]*a[ab]{6}", Format::Regex).transform(Form::MinDfa).unwrap();
    assert!(matches!(dense.transform_with(Form::Regex, &options), Err(Error::Limit(_))));
}

#[test]
fn steps() {
    let runs = [
        "enfa --format table textbook:(ab+ε)*c^+",
        "dfa --format table --complete cfg:S->aS|abA|A\nA->b|ε",
        "dfa --format table fixtures/third-last.table",
        "min-dfa --format table regex:(a|b)*abb",
        "min-dfa --format table fixtures/redundant.table",
        "regex --format textbook fixtures/even-a.jflap",
    ];
    let transcripts = runs.map(|run| {
        let command = format!("transform -q --verify --method classic --steps --to {run}");
        let run = efsc(&command.split(' ').collect_vec());
        format!("$ efsc {command}\n{}{}", run.stderr.clone(), run.expect(0))
    });
    insta::assert_snapshot!(transcripts.join("\n"));
}
