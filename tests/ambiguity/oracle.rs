//! Small grammars, and their trees counted by the definition. Capitals are nonterminals.

use std::collections::BTreeMap;

use efsc::{Format, Language};
use proptest::prelude::*;

#[derive(Clone, Debug)]
pub struct Grammar(pub Vec<(char, String)>);

impl Grammar {
    /// Reads `S -> aS | ε; T -> b`.
    pub fn parse(text: &str) -> Self {
        let rules = text.split("; ").flat_map(|rules| {
            let left = rules.chars().next().unwrap();
            rules[5..].split(" | ").map(move |right| (left, right.replace('ε', "")))
        });
        Self(rules.collect())
    }

    /// Yacc keeps equal rules apart, and Bison can read it too.
    pub fn yacc(&self) -> String {
        let mut text = String::from("%nterm S A B C D\n%start S\n%%\n");
        for (left, right) in &self.0 {
            let spell =
                |it: char| if it.is_uppercase() { format!(" {it}") } else { format!(" '{it}'") };
            text += &format!("{left}:{};\n", right.chars().map(spell).collect::<String>());
        }
        text
    }

    pub fn language(&self) -> Language {
        Language::parse(&self.yacc(), Format::Yacc).unwrap()
    }

    /// The words of at most `max_len` symbols, each with 1 for one tree and 2 for more.
    pub fn tree_counts(&self, max_len: usize) -> BTreeMap<String, u8> {
        let mut known: BTreeMap<char, BTreeMap<String, u8>> = BTreeMap::new();
        loop {
            let mut next: BTreeMap<char, BTreeMap<String, u8>> = BTreeMap::new();
            for (left, right) in &self.0 {
                let mut words = BTreeMap::from([(String::new(), 1)]);
                for symbol in right.chars() {
                    let letter =
                        BTreeMap::from_iter(symbol.is_lowercase().then(|| (symbol.into(), 1)));
                    let endings = known.get(&symbol).unwrap_or(&letter);
                    for (word, count) in std::mem::take(&mut words) {
                        let fitting =
                            endings.iter().filter(|it| word.len() + it.0.len() <= max_len);
                        fitting.for_each(|(end, more)| {
                            add(&mut words, word.clone() + end, count * more)
                        });
                    }
                }
                words
                    .into_iter()
                    .for_each(|(word, count)| add(next.entry(*left).or_default(), word, count));
            }
            if next == known {
                return known.remove(&'S').unwrap_or_default();
            }
            known = next;
        }
    }
}

fn add(counts: &mut BTreeMap<String, u8>, word: String, count: u8) {
    let known = counts.entry(word).or_default();
    *known = (*known + count).min(2);
}

pub fn right_sides() -> impl Strategy<Value = String> {
    let symbol = prop::sample::select(&['a', 'a', 'b', 'b', 'c', 'S', 'A', 'B', 'C'][..]);
    prop::collection::vec(symbol, 0..=4).prop_map(String::from_iter)
}

pub fn grammars() -> impl Strategy<Value = Grammar> {
    prop::collection::vec(prop::collection::vec(right_sides(), 1..=3), 4).prop_map(|rights| {
        let rules = "SABC".chars().zip(rights);
        Grammar(
            rules.flat_map(|(left, rights)| rights.into_iter().map(move |it| (left, it))).collect(),
        )
    })
}

/// An unambiguous grammar whose LR states remember which of `count` tokens have been read.
pub fn exploding_tables(count: usize) -> String {
    let mut text = String::new();
    for i in 0..count {
        text += &format!("S -> A{i}\nA{i} -> 'b{i}'\n");
        text.extend((0..count).filter(|&j| j != i).map(|j| format!("A{i} -> 'a{j}' A{i}\n")));
    }
    text
}
