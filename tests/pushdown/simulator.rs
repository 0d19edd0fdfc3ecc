//! Random pushdown automata over `a` and `b`, and their runs by the definition.

use std::collections::{BTreeSet, HashMap};

use efsc::Language;
use efsc::parts::{Acceptance, Stack, StackMove, State, Terminal};
use itertools::Itertools;
use proptest::prelude::*;

pub const STATES: usize = 3;

/// Each character is a symbol, and the first is the top.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: usize,
    pub read: String,
    pub pop: String,
    pub push: String,
    pub to: usize,
}

/// It starts in state 0, with `Z`.
#[derive(Clone, Debug)]
pub struct Machine {
    pub moves: Vec<Move>,
    pub finals: BTreeSet<usize>,
    pub by_empty_stack: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: usize,
    pub unread: String,
    pub stack: String,
}

pub fn machines() -> impl Strategy<Value = Machine> {
    let (read, pop) = ("[ab]|[ab]|[ab]{0,2}|", "[ZA]|[ZA]|[ZAB]{0,2}|");
    let step = (0..STATES, read, pop, "[ZAB]{0,3}|A?Z?|", 0..STATES)
        .prop_map(|(from, read, pop, push, to)| Move { from, read, pop, push, to });
    let finals = prop::collection::btree_set(0..STATES, 1..=2);
    (prop::collection::vec(step, 2..12), finals, any::<bool>()).prop_map(
        |(moves, finals, by_empty_stack)| Machine {
            moves: moves.into_iter().unique().collect(),
            finals,
            by_empty_stack,
        },
    )
}

/// All strings over `symbols` of at most `max_len`, shortest first.
pub fn strings(symbols: &str, max_len: usize) -> Vec<String> {
    let of_length = |length| itertools::repeat_n(symbols.chars(), length).multi_cartesian_product();
    (0..=max_len).flat_map(of_length).map(String::from_iter).collect()
}

impl Move {
    pub fn apply(&self, before: &Configuration) -> Option<Configuration> {
        (before.state == self.from).then_some(())?;
        Some(Configuration {
            state: self.to,
            unread: before.unread.strip_prefix(&self.read)?.to_owned(),
            stack: self.push.clone() + before.stack.strip_prefix(&self.pop)?,
        })
    }
}

impl Machine {
    pub fn start(word: &str) -> Configuration {
        Configuration { state: 0, unread: word.into(), stack: "Z".into() }
    }

    pub fn accepts_in(&self, it: &Configuration) -> bool {
        it.unread.is_empty()
            && if self.by_empty_stack {
                it.stack.is_empty()
            } else {
                self.finals.contains(&it.state)
            }
    }

    /// The number of accepting runs of at most `most_moves`, and whether no run is longer.
    pub fn count_runs(&self, word: &str, most_moves: usize) -> (u64, bool) {
        let (mut current, mut count) = (HashMap::from([(Self::start(word), 1)]), 0);
        for _ in 0..=most_moves {
            let mut next = HashMap::new();
            for (configuration, runs) in current {
                count += if self.accepts_in(&configuration) { runs } else { 0 };
                for after in self.moves.iter().filter_map(|step| step.apply(&configuration)) {
                    *next.entry(after).or_insert(0) += runs;
                }
            }
            current = next;
        }
        (count, current.is_empty())
    }

    /// No move reads or pops more than two symbols, so short strings show every choice.
    pub fn is_deterministic(&self) -> bool {
        itertools::iproduct!(0..STATES, strings("ab", 2), strings("ZAB", 2)).all(
            |(state, unread, stack)| {
                let configuration = Configuration { state, unread, stack };
                self.moves.iter().filter_map(|step| step.apply(&configuration)).count() <= 1
            },
        )
    }

    pub fn built(&self) -> Language {
        let states = (0..STATES).map(|number| {
            let mut state = State::new(number.to_string());
            (state.is_start, state.is_final) = (number == 0, self.finals.contains(&number));
            state
        });
        let moves = self.moves.iter().map(|step| {
            StackMove::new(step.from.to_string(), step.to.to_string())
                .reading(step.read.chars())
                .popping(step.pop.chars())
                .pushing(step.push.chars())
        });
        let acceptance =
            if self.by_empty_stack { Acceptance::EmptyStack } else { Acceptance::FinalState };
        Language::from_stack_moves(states, Stack::new("Z", acceptance), moves).unwrap()
    }

    /// That of a language whose stack starts as `Z`, and whose symbols are all characters.
    pub fn of(language: &Language) -> Machine {
        let states = language.states().sorted_by_key(|state| !state.is_start).collect_vec();
        let number = |name: &str| states.iter().position(|state| state.name == name).unwrap();
        let symbol = |it| match it {
            Terminal::Symbol(text) => text,
            _ => panic!("{it:?}"),
        };
        let moves = language.stack_moves().map(|step| Move {
            from: number(&step.from),
            read: step.read.into_iter().map(symbol).collect(),
            pop: step.pop.concat(),
            push: step.push.concat(),
            to: number(&step.to),
        });
        Machine {
            moves: moves.collect(),
            finals: states.iter().positions(|state| state.is_final).collect(),
            by_empty_stack: language.stack().unwrap().acceptance == Acceptance::EmptyStack,
        }
    }
}
