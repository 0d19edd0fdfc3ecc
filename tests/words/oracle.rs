//! Random grammars and automata, and their short words by the plainest means.

use std::collections::BTreeSet;

use efsc::{Format, Language};
use proptest::collection::vec;
use proptest::prelude::*;

pub const LONGEST: usize = 6;

/// Words after their lengths, so that they sort as efsc lists them.
pub type Words = BTreeSet<(usize, String)>;

#[derive(Clone, Debug)]
pub enum Sample {
    /// Capitals are nonterminals, `S` is the start, and `?` is the range from `b` to `c`.
    Grammar(Vec<(char, String)>),
    /// State 0 is the start, and `-` is the empty move.
    Automaton { arcs: Vec<(u8, char, u8)>, finals: Vec<u8> },
}

pub fn grammars() -> impl Strategy<Value = Sample> {
    let left = proptest::sample::select(vec!['S', 'S', 'A', 'B']);
    let item = proptest::sample::select(vec!['S', 'A', 'B', 'a', 'a', 'b', 'b', 'c', '?']);
    vec((left, vec(item, 0..4).prop_map(String::from_iter)), 1..9).prop_map(Sample::Grammar)
}

pub fn automata() -> impl Strategy<Value = Sample> {
    let label = proptest::sample::select(vec!['a', 'a', 'b', 'b', 'c', '-']);
    (vec((0..5u8, label, 0..5u8), 0..12), vec(0..5u8, 1..3))
        .prop_map(|(arcs, finals)| Sample::Automaton { arcs, finals })
}

pub fn samples() -> impl Strategy<Value = Sample> {
    prop_oneof![2 => grammars(), 1 => automata()]
}

impl Sample {
    pub fn text(&self) -> (String, Format) {
        match self {
            Sample::Grammar(rules) => {
                let item = |item: char| match item {
                    '?' => " 'b'..'c'".to_owned(),
                    'a'..='z' => format!(" '{item}'"),
                    _ => format!(" {item}"),
                };
                let rule = |(left, right): &(char, String)| {
                    format!("{left} ->{}\n", right.chars().map(item).collect::<String>())
                };
                (format!("%start S\n{}", rules.iter().map(rule).collect::<String>()), Format::Cfg)
            }
            Sample::Automaton { arcs, finals } => {
                let arc = |&(from, label, to): &(u8, char, u8)| {
                    let label = if label == '-' { "@0@".to_owned() } else { label.to_string() };
                    format!("{from}\t{to}\t{label}\t{label}\n")
                };
                let arcs = [(0, '-', 0)].iter().chain(arcs).map(arc);
                (arcs.chain(finals.iter().map(|state| format!("{state}\n"))).collect(), Format::Att)
            }
        }
    }

    pub fn language(&self) -> Language {
        let (text, format) = self.text();
        Language::parse(&text, format).unwrap()
    }

    /// The same with one rule or arc fewer, which often has the same language, or nearly.
    pub fn without(&self, position: usize) -> Sample {
        let mut fewer = self.clone();
        match &mut fewer {
            Sample::Grammar(rules) => drop(rules.remove(position % rules.len())),
            Sample::Automaton { arcs, .. } if arcs.is_empty() => {}
            Sample::Automaton { arcs, .. } => drop(arcs.remove(position % arcs.len())),
        }
        fewer
    }

    pub fn words(&self) -> Words {
        let words = match self {
            Sample::Grammar(rules) => derived(rules),
            Sample::Automaton { arcs, finals } => accepted(arcs, finals),
        };
        words.into_iter().map(|word| (word.len(), word)).collect()
    }
}

fn derived(rules: &[(char, String)]) -> BTreeSet<String> {
    let terminals = [('a', "a"), ('b', "b"), ('c', "c"), ('?', "b"), ('?', "c")];
    let mut known: BTreeSet<(char, String)> =
        terminals.map(|(item, word)| (item, word.into())).into();
    loop {
        let before = known.len();
        for (left, right) in rules {
            let mut words = BTreeSet::from([String::new()]);
            for item in right.chars() {
                let mut longer = BTreeSet::new();
                for (_, end) in known.iter().filter(|(name, _)| *name == item) {
                    let fitting = words.iter().filter(|start| start.len() + end.len() <= LONGEST);
                    longer.extend(fitting.map(|start| format!("{start}{end}")));
                }
                words = longer;
            }
            known.extend(words.into_iter().map(|word| (*left, word)));
        }
        if known.len() == before {
            return known
                .into_iter()
                .filter(|(name, _)| *name == 'S')
                .map(|(_, word)| word)
                .collect();
        }
    }
}

fn accepted(arcs: &[(u8, char, u8)], finals: &[u8]) -> BTreeSet<String> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![(0, String::new())]);
    while let Some((state, word)) = pending.pop() {
        if word.len() <= LONGEST && seen.insert((state, word.clone())) {
            let leaving = arcs.iter().filter(|arc| arc.0 == state);
            pending.extend(
                leaving.map(|&(_, label, to)| (to, format!("{word}{label}").replace('-', ""))),
            );
        }
    }
    seen.into_iter().filter(|(state, _)| finals.contains(state)).map(|(_, word)| word).collect()
}
