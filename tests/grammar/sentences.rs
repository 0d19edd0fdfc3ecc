//! Random sentences of a grammar, and near misses of them.

use std::collections::BTreeMap;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::oracle::{Grammar, Symbol};

pub struct Sentences<'a> {
    grammar: &'a Grammar,
    /// By nonterminal: the length of its shortest word, and a rule that leads to it.
    shortest: BTreeMap<&'a str, (usize, &'a [Symbol])>,
    random: TestRng,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        let mut sentences = Self { grammar, shortest: BTreeMap::new(), random };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (left, rights) in &grammar.rules {
                for right in rights {
                    let Some(length) = sentences.least_length(right) else { continue };
                    if sentences.shortest.get(left.as_str()).is_none_or(|known| length < known.0) {
                        sentences.shortest.insert(left, (length, right));
                        has_changed = true;
                    }
                }
            }
        }
        sentences
    }

    fn least_length(&self, right: &[Symbol]) -> Option<usize> {
        let of_name = |name: &str| self.shortest.get(name).map(|known| known.0);
        right.iter().map(|symbol| symbol.name().map_or(Some(1), of_name)).sum()
    }

    /// Takes so many random rules at random places, as far as it can, and then the shortest ones.
    pub fn sentence(&mut self, choices: usize) -> Vec<String> {
        let start = Symbol::Name(self.grammar.start.clone());
        let mut form = vec![&start];
        for _ in 0..choices {
            let open = Vec::from_iter((0..form.len()).filter(|&at| form[at].name().is_some()));
            let Some(&at) = self.pick(&open) else { break };
            let rights = self.grammar.rights_of(form[at].name().unwrap());
            let right = self.pick(rights).unwrap();
            let would_end = open.len() == 1 && right.iter().all(|symbol| symbol.name().is_none());
            if !would_end && self.least_length(right).is_some() {
                form.splice(at..=at, right);
            }
        }
        let mut sentence = Vec::new();
        form.reverse();
        while let Some(symbol) = form.pop() {
            match symbol {
                Symbol::Name(name) => form.extend(self.shortest[name.as_str()].1.iter().rev()),
                Symbol::Text(text) => sentence.push(text.clone()),
                &Symbol::Range(first, last) => {
                    sentence.push(if self.random.random() { first } else { last }.to_string());
                }
            }
        }
        sentence
    }

    /// The sentence with one symbol dropped, replaced, added or moved. It must not be empty.
    pub fn near_miss(&mut self, sentence: &[String]) -> Vec<String> {
        let (mut word, other) = (sentence.to_vec(), self.pick(sentence).unwrap().clone());
        let at = self.random.random_range(0..word.len());
        match self.random.random_range(0..4) {
            0 => drop(word.remove(at)),
            1 => word[at] = other,
            2 => word.insert(at, other),
            _ => word.swap(at, at.saturating_sub(1)),
        }
        word
    }

    fn pick<'b, T>(&mut self, options: &'b [T]) -> Option<&'b T> {
        options.get(self.random.random_range(0..options.len().max(1)))
    }
}
