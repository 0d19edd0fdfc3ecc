//! Random automata and grammars against the simulator.

use std::collections::BTreeSet;

use efsc::parts::{self, State};
use efsc::proof::RunStep;
use efsc::{Ambiguity, Form, Format, Language, Options};
use itertools::Itertools;
use proptest::prelude::*;

use super::checking::{LONGEST_WORD, checked_words, run_of};
use super::common::seeded;
use super::simulator::{Machine, machines, strings};
use super::words_of;

pub fn grammars() -> impl Strategy<Value = Language> {
    let rules = prop::collection::vec(("[SAB]", "[SABab]{1,3}|[ab]?"), 2..7);
    rules.prop_map(|rules| {
        let item = |it: char| match it {
            'a' | 'b' => parts::Item::terminal(it),
            _ => parts::Item::nonterminal(it),
        };
        let rules =
            rules.iter().map(|(left, right)| parts::Rule::new(left, right.chars().map(item)));
        Language::from_rules("S", rules).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn verdicts_counts_runs_and_lists_are_the_simulators(machine in machines()) {
        let language = machine.built();
        prop_assert_eq!(checked_words(&machine, &language), words_of(&language, LONGEST_WORD));
        prop_assert_eq!(language.summary().deterministic, Some(machine.is_deterministic()));
    }

    #[test]
    fn an_automaton_is_ambiguous_where_a_word_has_two_runs(machine in machines()) {
        let mut options = Options::default();
        (options.max_len, options.limits.max_steps) = (Some(3), 20_000);
        let runs = |word: &str| machine.count_runs(word, 8);
        let first = strings("ab", 3).into_iter().find(|word| runs(word).0 > 1);
        match machine.built().ambiguity_with(&options).unwrap() {
            Ambiguity::Ambiguous { word, least_length, .. } => {
                prop_assert!(!matches!(runs(&word), (..2, true)));
                prop_assert!(first.is_none_or(|it| it.len() >= least_length));
            }
            Ambiguity::NoAmbiguity { up_to_length, .. } => {
                prop_assert!(first.is_none_or(|it| it.len() > up_to_length));
            }
            _ => prop_assert_eq!(first, None),
        }
    }

    #[test]
    fn files_and_other_forms_keep_the_words(machine in machines()) {
        let language = machine.built();
        let words = words_of(&language, LONGEST_WORD);
        let read_back = |it: &Language, format| Language::parse(&it.to_text(format).unwrap(), format);
        for format in [Format::Json, Format::Jflap] {
            prop_assert_eq!(&words_of(&read_back(&language, format).unwrap(), LONGEST_WORD), &words);
        }
        prop_assert!(read_back(&language, Format::Dot).is_err());
        let grammar = read_back(&language.transform(Form::Cfg).unwrap(), Format::Cfg).unwrap();
        prop_assert_eq!(&words_of(&grammar, LONGEST_WORD), &words);
        if let Ok(dfa) = language.transform(Form::MinDfa) {
            prop_assert_eq!(&words_of(&dfa, LONGEST_WORD), &words);
            prop_assert_eq!(&words_of(&dfa.transform(Form::Pda).unwrap(), LONGEST_WORD), &words);
        }
    }

    #[test]
    fn a_grammars_automaton_accepts_its_words_in_both_ways(grammar in grammars()) {
        let made = Machine::of(&grammar.transform(Form::Pda).unwrap());
        for by_empty_stack in [false, true] {
            let machine = Machine { by_empty_stack, ..made.clone() };
            prop_assert_eq!(checked_words(&machine, &machine.built()), words_of(&grammar, LONGEST_WORD));
        }
    }

    #[test]
    fn a_finite_run_has_the_states_after_each_symbol(
        moves in prop::collection::vec((0..4usize, "[ab]?", 0..4usize), 1..10),
        word in "[ab]{0,5}",
    ) {
        let state = |it: usize| State::new(it.to_string());
        let states = [state(0).starting(), state(1), state(2), state(3).accepting()];
        let built = moves.iter().map(|(from, read, to)| match read.as_str() {
            "" => parts::Move::empty(from.to_string(), to.to_string()),
            read => parts::Move::new(from.to_string(), read, to.to_string()),
        });
        let language = Language::from_moves(states, built).unwrap();
        let after = |states: &BTreeSet<usize>, symbol: &str| -> BTreeSet<usize> {
            moves.iter().filter(|it| states.contains(&it.0) && it.1 == symbol).map(|it| it.2).collect()
        };
        let closed = |states| (0..4).fold(states, |states, _| &after(&states, "") | &states);
        let mut expected = vec![closed(BTreeSet::from([0]))];
        for symbol in word.split_inclusive(|_| true) {
            let last = expected.last().filter(|states| !states.is_empty());
            expected.extend(last.map(|states| closed(after(states, symbol))));
        }
        let found = run_of(&language.prover().unwrap(), &word).1.into_iter().map(|step| match step {
            RunStep::States { states, .. } => states.iter().map(|it| it.parse().unwrap()).collect(),
            _ => panic!("{step:?}"),
        });
        let found: Vec<BTreeSet<usize>> = found.collect_vec();
        prop_assert_eq!(found, expected);
    }
}
