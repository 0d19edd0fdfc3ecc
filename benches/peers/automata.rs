//! Determinising and minimising, from AT&T text to AT&T text, beside foma and OpenFst.

use std::collections::{BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;

use indexmap::IndexSet;
use itertools::Itertools;

use crate::random::Random;
use crate::workload::{Contest, Contestant, Site, Workload};

pub const WORKLOADS: &[Workload] = &[
    Workload {
        name: "min-dfa: n-th from end, n = {}",
        size: 20,
        growth: Some([20, 23]),
        build: |site, n| contest(site, &nth_from_end(n)),
    },
    Workload {
        name: "min-dfa: random NFA, {} states",
        size: 150,
        growth: None,
        build: |site, states| contest(site, &random_nfa(states, site.seed)),
    },
    Workload {
        name: "min-dfa: word list, {} words",
        size: 100_000,
        growth: Some([100_000, 1_000_000]),
        build: |site, words| contest(site, &word_list(words, site.seed)),
    },
    Workload {
        name: "min-dfa: random DFA, {} states",
        size: 100_000,
        growth: Some([100_000, 1_000_000]),
        build: |site, states| contest(site, &random_dfa(states, site.seed)),
    },
    Workload::fixed("min-dfa: armc-incl-hard-aut2.att", |site, _| {
        let path = site.copy_from_corpus("automata/armc-incl-hard-aut2.att")?;
        contest(site, &std::fs::read_to_string(path)?)
    }),
];

fn contest(site: &Site, att: &str) -> io::Result<Contest> {
    site.write("in.att", att)?;
    // OpenFst is fastest on acceptors, which have three columns, and it needs a symbol table.
    let lines = att.lines().map(|line| line.split('\t').take(3).join("\t") + "\n");
    site.write("acceptor.att", lines.collect::<String>())?;
    let symbols: BTreeSet<&str> = att.lines().filter_map(|line| line.split('\t').nth(2)).collect();
    let table = ["@0@"].into_iter().chain(symbols).zip(0..).map(|(it, n)| format!("{it} {n}\n"));
    site.write("symbols", table.collect::<String>())?;

    let efsc = "transform --to min-dfa --format att --max-states 20000000 in.att";
    let foma = ["foma", "-q", "-e", "read att in.att", "-e", "minimize net"];
    let foma = foma.into_iter().chain(["-e", "write att", "-s"]);
    let openfst = "fstcompile --acceptor --isymbols=symbols acceptor.att | fstdeterminize \
                   | fstminimize | fstprint --acceptor --isymbols=symbols";
    Ok(Contest {
        efsc: Contestant::efsc(efsc, fingerprint),
        peers: vec![
            Contestant::new("foma", foma, fingerprint),
            Contestant::new("OpenFst", ["sh", "-c", openfst], fingerprint),
        ],
        expected: None,
    })
}

fn arc(source: usize, target: usize, symbol: char) -> String {
    format!("{source}\t{target}\t{symbol}\t{symbol}\n")
}

/// (a|b)* a (a|b)ⁿ⁻¹
pub fn nth_from_end(n: usize) -> String {
    let start = [arc(0, 0, 'a'), arc(0, 0, 'b'), arc(0, 1, 'a')];
    let rest = (1..n).flat_map(|state| ['a', 'b'].map(|symbol| arc(state, state + 1, symbol)));
    start.into_iter().chain(rest).chain([format!("{n}\n")]).collect()
}

/// Tabakov and Vardi's model: 1.25 n arcs for each of two symbols, and half the states final.
/// The work varies hugely with the seed.
pub fn random_nfa(states: usize, seed: u64) -> String {
    let mut random = Random(seed);
    let mut arcs = BTreeSet::new();
    for symbol in ['a', 'b'] {
        let wanted = arcs.len() + states * 5 / 4;
        // The start reads both symbols.
        arcs.insert((0, random.below(states), symbol));
        while arcs.len() < wanted {
            arcs.insert((random.below(states), random.below(states), symbol));
        }
    }
    let mut finals = BTreeSet::new();
    while finals.len() < states / 2 {
        finals.insert(random.below(states));
    }
    let arcs = arcs.into_iter().map(|(source, target, symbol)| arc(source, target, symbol));
    arcs.chain(finals.iter().map(|state| format!("{state}\n"))).collect()
}

/// `a` leads through all states in turn, so that none is unreachable. The rest is random.
fn random_dfa(states: usize, seed: u64) -> String {
    let mut random = Random(seed);
    let arcs = (0..states).flat_map(|state| {
        [arc(state, (state + 1) % states, 'a'), arc(state, random.below(states), 'b')]
    });
    let arcs: String = arcs.collect();
    arcs + &(0..states).filter(|_| random.below(2) == 0).join("\n") + "\n"
}

/// Random words of 4 to 12 letters.
pub fn random_words(count: usize, seed: u64) -> Vec<String> {
    let mut random = Random(seed);
    let mut word = || {
        let length = 4 + random.below(9);
        (0..length).map(|_| char::from(b'a' + random.below(26) as u8)).collect()
    };
    (0..count).map(|_| word()).collect()
}

/// Each word is a chain of its own from the start.
fn word_list(words: usize, seed: u64) -> String {
    let (mut arcs, mut finals) = (String::new(), String::new());
    let mut last_state = 0;
    for word in random_words(words, seed) {
        for (position, letter) in word.char_indices() {
            arcs += &arc(if position == 0 { 0 } else { last_state }, last_state + 1, letter);
            last_state += 1;
        }
        finals += &format!("{last_state}\n");
    }
    arcs + &finals
}

/// A DFA's size, and a hash of it that does not depend on how its states are numbered.
pub fn fingerprint(att: &str) -> String {
    let mut arcs: HashMap<&str, Vec<(&str, &str)>> = HashMap::new();
    let mut finals = IndexSet::new();
    let mut order = IndexSet::new();
    // foma prints its messages among the lines.
    for line in att.lines().filter(|line| line.contains('\t') || !line.contains(' ')) {
        let mut fields = line.split('\t');
        let Some(state) = fields.next().filter(|state| !state.is_empty()) else { continue };
        if order.is_empty() {
            order.insert(state);
        }
        match fields.next_tuple() {
            Some((target, symbol)) => arcs.entry(state).or_default().push((symbol, target)),
            None => _ = finals.insert(state),
        }
    }
    let mut hasher = DefaultHasher::new();
    let mut visited = 0;
    while let Some(&state) = order.get_index(visited) {
        finals.contains(state).hash(&mut hasher);
        for (symbol, target) in arcs.remove(state).into_iter().flatten().sorted() {
            (visited, symbol, order.insert_full(target).0).hash(&mut hasher);
        }
        visited += 1;
    }
    format!("{visited} states, {} unreachable, hash {:x}", arcs.len(), hasher.finish())
}
