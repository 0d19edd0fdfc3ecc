//! Automata as the textbooks have them, read from AT&T text.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use itertools::Itertools;

type States = BTreeSet<usize>;

/// The start is state 0. An arc without a symbol is an empty move.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Machine {
    pub arcs: BTreeSet<(usize, Option<char>, usize)>,
    pub finals: States,
}

impl Machine {
    pub fn from_att(att: &str) -> Self {
        let mut machine = Self::default();
        let number = |text: &str| text.parse::<usize>().unwrap();
        for line in att.lines() {
            match line.split('\t').collect_vec()[..] {
                [state] => machine.finals.insert(number(state)),
                [source, target, label, _] => {
                    let symbol = (label != "@0@").then(|| label.parse().unwrap());
                    machine.arcs.insert((number(source), symbol, number(target)))
                }
                _ => panic!("not AT&T text: {line}"),
            };
        }
        machine
    }

    pub fn to_att(&self) -> String {
        let arcs = self.arcs.iter().map(|(source, symbol, target)| {
            let label = symbol.map_or("@0@".to_owned(), String::from);
            format!("{source}\t{target}\t{label}\t{label}\n")
        });
        let finals = self.finals.iter().map(|state| format!("{state}\n"));
        // The first line names the start, and this one says nothing else.
        ["0\tInfinity\n".to_owned()].into_iter().chain(arcs).chain(finals).collect()
    }

    pub fn states(&self) -> States {
        let ends = self.arcs.iter().flat_map(|&(source, _, target)| [source, target]);
        ends.chain(self.finals.iter().copied()).chain([0]).collect()
    }

    pub fn targets(&self, state: usize, symbol: Option<char>) -> impl Iterator<Item = usize> {
        self.arcs.range((state, symbol, 0)..=(state, symbol, usize::MAX)).map(|arc| arc.2)
    }

    fn closure(&self, states: impl IntoIterator<Item = usize>) -> States {
        let (mut closure, mut pending) = (States::new(), Vec::from_iter(states));
        while let Some(state) = pending.pop() {
            if closure.insert(state) {
                pending.extend(self.targets(state, None));
            }
        }
        closure
    }

    fn after(&self, states: &States, symbol: char) -> States {
        self.closure(states.iter().flat_map(|&state| self.targets(state, Some(symbol))))
    }

    pub fn accepts(&self, word: &str) -> bool {
        let reached = word.chars().fold(self.closure([0]), |at, symbol| self.after(&at, symbol));
        !reached.is_disjoint(&self.finals)
    }

    pub fn has_empty_moves(&self) -> bool {
        self.arcs.iter().any(|arc| arc.1.is_none())
    }

    pub fn is_deterministic(&self) -> bool {
        !self.has_empty_moves() && self.arcs.iter().map(|arc| (arc.0, arc.1)).all_unique()
    }

    /// Whether every state lies on an accepting path, or the automaton is one bare state.
    pub fn is_trim(&self) -> bool {
        let reach = |machine: &Machine| {
            let arcs = machine.arcs.iter().map(|&(source, _, target)| (source, None, target));
            Machine { arcs: arcs.collect(), ..Machine::default() }.closure([0]).len()
        };
        let count = self.states().len();
        *self == Self::default() || (reach(self) == count && reach(&self.mirror()) == count + 1)
    }

    /// Accepts the mirror images. Its start is a new state.
    fn mirror(&self) -> Machine {
        let arcs = self.arcs.iter().map(|&(from, symbol, to)| (to + 1, symbol, from + 1));
        let entries = self.finals.iter().map(|&state| (0, None, state + 1));
        Machine { arcs: arcs.chain(entries).collect(), finals: [1].into() }
    }

    /// The subsets that words reach from `start`, numbered breadth first.
    fn subsets(&self, start: States) -> Machine {
        let symbols: BTreeSet<char> = self.arcs.iter().filter_map(|arc| arc.1).collect();
        let (mut sets, mut dfa) = (IndexSet::from([start]), Machine::default());
        for number in 0.. {
            let Some(set) = sets.get_index(number).cloned() else { break };
            dfa.finals.extend((!set.is_disjoint(&self.finals)).then_some(number));
            let moves: BTreeMap<char, States> =
                symbols.iter().map(|&symbol| (symbol, self.after(&set, symbol))).collect();
            for (symbol, next) in moves.into_iter().filter(|(_, next)| !next.is_empty()) {
                dfa.arcs.insert((number, Some(symbol), sets.insert_full(next).0));
            }
        }
        dfa
    }

    /// The minimal partial DFA, by Brzozowski's double reversal.
    pub fn minimal(&self) -> Machine {
        let mirrored_dfa = |machine: &Machine| {
            let mirror = machine.mirror();
            mirror.subsets(mirror.closure(mirror.targets(0, None)))
        };
        mirrored_dfa(&mirrored_dfa(self))
    }
}

/// Every word of at most `length` symbols, shortest first.
pub fn words(symbols: &str, length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    for index in 0.. {
        let word = words[index].clone();
        if word.chars().count() == length {
            break;
        }
        words.extend(symbols.chars().map(|symbol| format!("{word}{symbol}")));
    }
    words
}
