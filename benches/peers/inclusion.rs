//! Equality and inclusion of automata, beside Mata.

use std::collections::BTreeSet;
use std::io;

use itertools::Itertools;

use crate::automata::{nth_from_end, random_nfa};
use crate::random::Random;
use crate::workload::{Contest, Contestant, Site, Workload};

/// The workloads of the corpus's pairs, each given with whether its first is within its second.
macro_rules! corpus_pairs {
    ($($name:literal $is_within:literal),*) => {
        &[$(
            Workload::fixed(concat!("compare: ", $name), |site, _| {
                corpus_pair(site, $name, "equal", false)
            }),
            Workload::fixed(concat!("compare --subset: ", $name), |site, _| {
                corpus_pair(site, $name, "subset", $is_within)
            }),
        )*]
    };
}

pub const CORPUS_WORKLOADS: &[Workload] =
    corpus_pairs!("easiest" false, "easy" true, "medium" false, "medium-hard" true, "hard" false);

pub const WORKLOADS: &[Workload] = &[
    Workload {
        name: "compare: n-th from end and a split copy, n = {}",
        size: 45,
        growth: None,
        build: |site, n| with_split_copy(site, &nth_from_end(n)),
    },
    Workload {
        name: "compare: random NFA and a split copy, {} states",
        size: 200,
        growth: None,
        build: |site, states| with_split_copy(site, &random_nfa(states, site.seed)),
    },
    Workload {
        name: "compare: random NFA and a split copy, {} states",
        size: 2_000,
        growth: Some([2_000, 20_000]),
        build: |site, states| with_split_copy(site, &random_nfa(states, site.seed)),
    },
    Workload {
        name: "compare: dense NFA and all words, {} states",
        size: 2_000,
        growth: None,
        build: universality,
    },
    Workload {
        name: "compare: random NFA and a copy split both ways, {} states",
        size: 2_000,
        growth: Some([2_000, 20_000]),
        build: |site, states| {
            let nfa = Automaton::of_att(&random_nfa(states, site.seed));
            let rounds = 0..4;
            let copy =
                rounds.fold(nfa.clone(), |it, round| it.split_copy(site.seed + round).reversed());
            equality(site, [&nfa, &copy], Some(true))
        },
    },
    Workload {
        name: "compare: random NFA and a copy without one arc, {} states",
        size: 2_000,
        growth: None,
        build: |site, states| {
            let nfa = Automaton::of_att(&random_nfa(states, site.seed));
            let (mut copy, lost) = (nfa.clone(), Random(!site.seed).below(nfa.arcs.len()));
            copy.arcs.remove(nfa.arcs.iter().nth(lost).expect("it is below their number"));
            equality(site, [&nfa, &copy], None)
        },
    },
    Workload {
        name: "compare: a DFA of {} tokens and itself",
        size: 100_000,
        growth: Some([10_000, 100_000]),
        build: many_tokens,
    },
];

/// An automaton over `a` and `b`.
#[derive(Clone)]
struct Automaton {
    starts: BTreeSet<usize>,
    arcs: BTreeSet<(usize, char, usize)>,
    finals: BTreeSet<usize>,
}

impl Automaton {
    fn of_att(att: &str) -> Self {
        let mut automaton =
            Self { starts: [0].into(), arcs: BTreeSet::new(), finals: BTreeSet::new() };
        let number = |text: &str| text.parse().expect("states are numbers");
        for line in att.lines() {
            match line.split('\t').next_tuple() {
                Some((source, target, symbol)) => {
                    let arcs = symbol.chars().map(|it| (number(source), it, number(target)));
                    automaton.arcs.extend(arcs);
                }
                None => _ = automaton.finals.insert(number(line)),
            }
        }
        automaton
    }

    /// Renumbered, and with a twin for one state in ten that takes about half of the arcs into it.
    fn split_copy(&self, seed: u64) -> Self {
        let mut random = Random(!seed);
        let ends = self.arcs.iter().flat_map(|&(source, _, target)| [source, target]);
        let count = ends.chain(self.finals.union(&self.starts).copied()).max().unwrap_or(0) + 1;
        let mut numbers = (0..2 * count).collect_vec();
        (1..numbers.len()).for_each(|last| numbers.swap(last, random.below(last + 1)));
        let twins = numbers.chunks(2).map(|both| &both[..1 + usize::from(random.below(10) == 0)]);
        let twins = twins.collect_vec();
        let mut arcs = BTreeSet::new();
        for &(source, symbol, target) in &self.arcs {
            for &source in twins[source] {
                arcs.insert((source, symbol, twins[target][random.below(twins[target].len())]));
            }
        }
        let finals = self.finals.iter().flat_map(|&state| twins[state]).copied().collect();
        Self { starts: self.starts.iter().map(|&start| twins[start][0]).collect(), arcs, finals }
    }

    fn reversed(self) -> Self {
        let arcs = self.arcs.into_iter().map(|(source, symbol, target)| (target, symbol, source));
        Self { starts: self.finals, arcs: arcs.collect(), finals: self.starts }
    }

    fn to_mata(&self) -> String {
        let [starts, finals] = [&self.starts, &self.finals]
            .map(|states| states.iter().map(|it| format!("q{it}")).join(" "));
        let arcs = self.arcs.iter().map(|(from, symbol, to)| format!("q{from} {symbol} q{to}\n"));
        let arcs: String = arcs.collect();
        format!("@NFA-explicit\n%Alphabet-auto\n%Initial {starts}\n%Final {finals}\n{arcs}")
    }
}

fn with_split_copy(site: &Site, att: &str) -> io::Result<Contest> {
    let automaton = Automaton::of_att(att);
    equality(site, [&automaton, &automaton.split_copy(site.seed)], Some(true))
}

fn equality(site: &Site, automata: [&Automaton; 2], holds: Option<bool>) -> io::Result<Contest> {
    site.write("1.mata", automata[0].to_mata())?;
    site.write("2.mata", automata[1].to_mata())?;
    Ok(contest("equal", ["1.mata", "2.mata"], holds))
}

/// As many states as tokens, and five arcs a state. One leads to the next state, so all are reached.
fn many_tokens(site: &Site, count: usize) -> io::Result<Contest> {
    let (mut random, mut att) = (Random(site.seed), String::new());
    for state in 0..count {
        let tokens = std::iter::repeat_with(|| random.below(count)).unique().take(5).collect_vec();
        for (place, token) in tokens.into_iter().enumerate() {
            let target = if place == 0 { (state + 1) % count } else { random.below(count) };
            att += &format!("{state}\t{target}\tt{token}\tt{token}\n");
        }
    }
    att.extend((0..count).step_by(2).map(|state| format!("{state}\n")));
    site.write("in.att", att)?;
    Ok(Contest { peers: Vec::new(), ..contest("equal", ["in.att"; 2], Some(true)) })
}

/// Every state is final, and each symbol has two arcs a state. Some seeds miss a short word.
fn universality(site: &Site, states: usize) -> io::Result<Contest> {
    let mut random = Random(site.seed);
    let mut arcs = BTreeSet::new();
    for symbol in ['a', 'b'] {
        let wanted = arcs.len() + 2 * states;
        // So that the start does not die out at once.
        arcs.extend((0..4).map(|_| (0, symbol, random.below(states))));
        while arcs.len() < wanted {
            arcs.insert((random.below(states), symbol, random.below(states)));
        }
    }
    let dense = Automaton { starts: [0].into(), arcs, finals: (0..states).collect() };
    equality(site, [&dense, &Automaton::of_att("0\t0\tab\n0\n")], None)
}

fn corpus_pair(site: &Site, name: &str, relation: &str, holds: bool) -> io::Result<Contest> {
    let files = [1, 2].map(|side| format!("{name}-{side}.mata"));
    for file in &files {
        site.copy_from_corpus(&format!("inclusion/{file}"))?;
    }
    Ok(contest(relation, files.each_ref().map(String::as_str), Some(holds)))
}

fn contest(relation: &str, [first, second]: [&str; 2], holds: Option<bool>) -> Contest {
    let flag = if relation == "subset" { " --subset" } else { "" };
    let own_answer = |output: &str| yes_or_no(matches!(output.trim(), "equal" | "subset"));
    let mata = |name, stage| {
        let arguments = [relation, stage, first, second];
        Contestant::python(name, "mata.py", &arguments, |output| output.trim().to_owned())
    };
    Contest {
        efsc: Contestant::efsc(&format!("compare{flag} {first} {second}"), own_answer),
        peers: vec![mata("Mata", "reading"), mata("Mata, without reading", "deciding")],
        expected: holds.map(yes_or_no),
    }
}

fn yes_or_no(holds: bool) -> String {
    if holds { "yes" } else { "no" }.to_owned()
}
