//! Answers about a word from the definitions alone, by fixpoints over all its spans.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;

use crate::ir::{Cfg, Item, NameId, Symbol};
use crate::query::parsing::{Count, Tree};

type Fact = (NameId, usize, usize);

pub struct Oracle<'a> {
    grammar: &'a Cfg,
    word: &'a [Symbol],
    derives: BTreeSet<Fact>,
}

impl<'a> Oracle<'a> {
    pub fn new(grammar: &'a Cfg, word: &'a [Symbol]) -> Self {
        let mut oracle = Self { grammar, word, derives: BTreeSet::new() };
        loop {
            let known = oracle.derives.len();
            for rule in &grammar.rules {
                for start in 0..=word.len() {
                    let ends = oracle.ends(&rule.right, start);
                    oracle.derives.extend(ends.into_iter().map(|end| (rule.left, start, end)));
                }
            }
            if oracle.derives.len() == known {
                return oracle;
            }
        }
    }

    pub fn accepts(&self) -> bool {
        self.derives.contains(&(self.grammar.start, 0, self.word.len()))
    }

    /// Whether some word of the language begins with this one.
    pub fn is_viable(&self) -> bool {
        let length = self.word.len();
        // `(name, start)`: the nonterminal derives a word that begins with `word[start..]`. At
        // the word's end that is to derive any word at all.
        let mut covers: BTreeSet<(NameId, usize)> = BTreeSet::new();
        loop {
            let known = covers.len();
            for (rule, start) in itertools::iproduct!(&self.grammar.rules, 0..=length) {
                let item_covers = |item: Item, from: usize| match item {
                    Item::Nonterminal(name) => covers.contains(&(name, from)),
                    Item::Terminal(_) => from == length || self.step(item, from) == [length],
                };
                let productive = rule.right.iter().all(|&item| item_covers(item, length));
                let reaches_end = (0..rule.right.len()).any(|place| {
                    let ends = self.ends(&rule.right[..place], start);
                    ends.into_iter().any(|from| item_covers(rule.right[place], from))
                });
                if productive && (start == length || reaches_end) {
                    covers.insert((rule.left, start));
                }
            }
            if covers.len() == known {
                return covers.contains(&(self.grammar.start, 0));
            }
        }
    }

    pub fn count(&self) -> Count {
        let root = (self.grammar.start, 0, self.word.len());
        self.count_fact(root, &mut BTreeMap::new()).map_or(Count::Infinite, Count::Finite)
    }

    /// Panics unless `tree` derives the word from the start, and uses each of its nodes once.
    pub fn check(&self, tree: &Tree) {
        let mut pending = vec![(tree.root(), self.grammar.start, 0..self.word.len() as u32)];
        let mut visited = 0;
        while let Some((place, name, span)) = pending.pop() {
            visited += 1;
            let node = &tree.nodes[place];
            let rule = &self.grammar.rules[node.rule as usize];
            assert_eq!((rule.left, node.start..node.end), (name, span.clone()));
            let (mut position, mut children) =
                (span.start, tree.children(place).collect::<Vec<_>>());
            for &item in &rule.right {
                position = match item {
                    Item::Terminal(_) => self.step(item, position as usize)[0] as u32,
                    Item::Nonterminal(name) => {
                        let child = children.pop().unwrap();
                        pending.push((child, name, position..tree.nodes[child].end));
                        tree.nodes[child].end
                    }
                };
            }
            assert_eq!((position, children.pop()), (span.end, None));
        }
        assert_eq!(visited, tree.nodes.len());
    }

    fn step(&self, item: Item, start: usize) -> Vec<usize> {
        match item {
            Item::Terminal(terminal) => {
                let fits = self.word.get(start).is_some_and(|&symbol| terminal.contains(symbol));
                fits.then_some(start + 1).into_iter().collect()
            }
            Item::Nonterminal(name) => {
                let facts = self.derives.range((name, start, 0)..=(name, start, usize::MAX));
                facts.map(|&(_, _, end)| end).collect()
            }
        }
    }

    fn ends(&self, items: &[Item], start: usize) -> BTreeSet<usize> {
        items.iter().fold(BTreeSet::from([start]), |ends, &item| {
            ends.into_iter().flat_map(|from| self.step(item, from)).collect()
        })
    }

    /// `None` for infinitely many: a fact that is needed for itself.
    fn count_fact(
        &self,
        fact: Fact,
        known: &mut BTreeMap<Fact, Option<BigUint>>,
    ) -> Option<BigUint> {
        if let Some(count) = known.get(&fact) {
            return count.clone();
        }
        known.insert(fact, None);
        let rules = self.grammar.rules.iter().filter(|rule| rule.left == fact.0);
        let count: Option<BigUint> =
            rules.map(|rule| self.count_items(&rule.right, fact.1, fact.2, known)).sum();
        known.insert(fact, count.clone());
        count
    }

    fn count_items(
        &self,
        items: &[Item],
        start: usize,
        end: usize,
        known: &mut BTreeMap<Fact, Option<BigUint>>,
    ) -> Option<BigUint> {
        let Some((&first, rest)) = items.split_first() else {
            return Some(u8::from(start == end).into());
        };
        let mut count = BigUint::ZERO;
        for middle in self.step(first, start) {
            if middle <= end && self.ends(rest, middle).contains(&end) {
                let rest = self.count_items(rest, middle, end, known)?;
                count += match first {
                    Item::Terminal(_) => rest,
                    Item::Nonterminal(name) => {
                        self.count_fact((name, start, middle), known)? * rest
                    }
                };
            }
        }
        Some(count)
    }
}
