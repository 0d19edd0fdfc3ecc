//! A grammar in the shape that listing needs: no empty rule, no cycle of unit rules, and at most
//! two symbols on a right side. It is as large as its source, and shares no code with the normal
//! forms, which a verification checks through it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::ir::{Cfg, Dependencies, Groups, Item, NameId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Right {
    Terminal(Terminal),
    Unit(NameId),
    Pair(NameId, NameId),
}

impl Right {
    pub fn names(self) -> impl Iterator<Item = NameId> + Clone {
        let names = match self {
            Right::Terminal(_) => [None, None],
            Right::Unit(only) => [Some(only), None],
            Right::Pair(first, second) => [Some(first), Some(second)],
        };
        names.into_iter().flatten()
    }

    fn renamed(self, rename: impl Fn(NameId) -> NameId) -> Self {
        match self {
            Right::Terminal(_) => self,
            Right::Unit(only) => Right::Unit(rename(only)),
            Right::Pair(first, second) => Right::Pair(rename(first), rename(second)),
        }
    }
}

/// The length of what does not exist. Lengths that do exist saturate below it.
pub const NEVER: usize = usize::MAX;

pub fn add_lengths(a: usize, b: usize) -> usize {
    if a == NEVER || b == NEVER { NEVER } else { a.saturating_add(b).min(NEVER - 1) }
}

pub struct BinaryGrammar {
    pub start: NameId,
    pub has_empty_word: bool,
    /// The productive rules by left side. A unit rule leads to a lower number.
    rules: Groups<Right>,
    /// The length of each nonterminal's shortest word.
    shortest: Vec<usize>,
}

impl BinaryGrammar {
    pub fn new(source: &Cfg) -> Self {
        let mut splitter = Splitter {
            nullable: source.nullable(),
            name_count: source.names.len(),
            helpers: FxHashMap::default(),
            rules: Vec::new(),
        };
        for rule in source.useful_rules().ones().map(|position| &source.rules[position]) {
            splitter.add(rule.left, &rule.right);
        }
        let Splitter { nullable, name_count, mut rules, .. } = splitter;
        let units = rules.iter().filter_map(|&(left, right)| match right {
            Right::Unit(used) => Some((left, used)),
            _ => None,
        });
        let components = Dependencies::new(name_count, units).components();
        let merged = |name| NameId::new(components.of(name));
        rules.iter_mut().for_each(|rule| *rule = (merged(rule.0), rule.1.renamed(merged)));
        rules.retain(|&(left, right)| right != Right::Unit(left));
        rules.sort_unstable();
        rules.dedup();
        let shortest = shortest_words(components.members.len(), &rules);
        rules.retain(|&(_, right)| length_of(right, &shortest) != NEVER);
        let by_left = rules.iter().map(|&(left, right)| (left.index(), right));
        Self {
            start: merged(source.start),
            has_empty_word: nullable[source.start.index()],
            rules: Groups::new(shortest.len(), by_left),
            shortest,
        }
    }

    pub fn name_count(&self) -> usize {
        self.shortest.len()
    }

    pub fn rules_of(&self, name: NameId) -> &[Right] {
        self.rules.get(name.index())
    }

    pub fn rules(&self) -> impl Iterator<Item = (NameId, Right)> + Clone {
        let names = (0..self.name_count()).map(NameId::new);
        names.flat_map(|left| self.rules_of(left).iter().map(move |&right| (left, right)))
    }

    /// For each nonterminal, the terminals that it derives in one step.
    pub fn terminal_sets(&self) -> impl Iterator<Item = impl Iterator<Item = Terminal>> {
        (0..self.name_count()).map(|name| {
            self.rules.get(name).iter().filter_map(|right| match right {
                Right::Terminal(terminal) => Some(*terminal),
                _ => None,
            })
        })
    }

    pub fn shortest(&self, name: NameId) -> usize {
        self.shortest[name.index()]
    }

    pub fn shortest_by(&self, right: Right) -> usize {
        length_of(right, &self.shortest)
    }

    /// For each nonterminal, the fewest symbols that stand around it in a word of the language.
    pub fn surroundings(&self) -> Vec<usize> {
        let mut around = vec![NEVER; self.name_count()];
        let mut queue = BinaryHeap::from([Reverse((0, self.start))]);
        while let Some(Reverse((length, name))) = queue.pop() {
            if around[name.index()] != NEVER {
                continue;
            }
            around[name.index()] = length;
            for &right in self.rules_of(name) {
                let beside = |sibling| add_lengths(length, self.shortest(sibling));
                match right {
                    Right::Terminal(_) => {}
                    Right::Unit(only) => queue.push(Reverse((length, only))),
                    Right::Pair(a, b) => {
                        queue.extend([(beside(b), a), (beside(a), b)].map(Reverse))
                    }
                }
            }
        }
        around
    }

    /// The nonterminals with infinitely many words. Every cycle here adds a symbol.
    pub fn infinite(&self) -> FixedBitSet {
        let edges =
            self.rules().flat_map(|(left, right)| right.names().map(move |used| (left, used)));
        let uses = Dependencies::new(self.name_count(), edges);
        let mut infinite = FixedBitSet::with_capacity(self.name_count());
        for members in uses.components().members {
            let first = members[0];
            let grows = members.len() > 1
                || uses.uses(first).iter().any(|&used| used == first || infinite[used.index()]);
            infinite.extend(members.iter().filter(|_| grows).map(|name| name.index()));
        }
        infinite
    }
}

struct Splitter {
    nullable: FixedBitSet,
    name_count: usize,
    helpers: FxHashMap<Right, NameId>,
    rules: Vec<(NameId, Right)>,
}

impl Splitter {
    fn add(&mut self, left: NameId, items: &[Item]) {
        let right = match *items {
            [] => return,
            [Item::Terminal(terminal)] => Right::Terminal(terminal),
            [Item::Nonterminal(only)] => Right::Unit(only),
            [first, ref middle @ .., last] => {
                let mut rest = self.name_of(last);
                for &item in middle.iter().rev() {
                    let name = self.name_of(item);
                    rest = self.helper(Right::Pair(name, rest));
                }
                Right::Pair(self.name_of(first), rest)
            }
        };
        self.add_variants(left, right);
    }

    fn name_of(&mut self, item: Item) -> NameId {
        match item {
            Item::Terminal(terminal) => self.helper(Right::Terminal(terminal)),
            Item::Nonterminal(name) => name,
        }
    }

    fn helper(&mut self, right: Right) -> NameId {
        let fresh = NameId::new(self.name_count);
        let name = *self.helpers.entry(right).or_insert(fresh);
        if name == fresh {
            self.name_count += 1;
            if matches!(right, Right::Pair(..)) && right.names().all(|part| self.is_nullable(part))
            {
                self.nullable.grow_and_insert(name.index());
            }
            self.add_variants(name, right);
        }
        name
    }

    fn is_nullable(&self, name: NameId) -> bool {
        self.nullable.contains(name.index())
    }

    fn add_variants(&mut self, left: NameId, right: Right) {
        self.rules.push((left, right));
        let Right::Pair(first, second) = right else { return };
        for (dropped, kept) in [(first, second), (second, first)] {
            if self.is_nullable(dropped) {
                self.rules.push((left, Right::Unit(kept)));
            }
        }
    }
}

fn length_of(right: Right, shortest: &[usize]) -> usize {
    match right {
        Right::Terminal(_) => 1,
        _ => right.names().map(|name| shortest[name.index()]).fold(0, add_lengths),
    }
}

/// Knuth's generalisation of Dijkstra's algorithm.
fn shortest_words(name_count: usize, rules: &[(NameId, Right)]) -> Vec<usize> {
    let uses = rules.iter().flat_map(|&rule| rule.1.names().map(move |used| (used.index(), rule)));
    let users = Groups::new(name_count, uses);
    let mut shortest = vec![NEVER; name_count];
    let terminal_rules = rules.iter().filter(|rule| matches!(rule.1, Right::Terminal(_)));
    let mut queue: BinaryHeap<_> = terminal_rules.map(|rule| Reverse((1, rule.0))).collect();
    while let Some(Reverse((length, name))) = queue.pop() {
        if shortest[name.index()] == NEVER {
            shortest[name.index()] = length;
            let open =
                users.get(name.index()).iter().filter(|rule| shortest[rule.0.index()] == NEVER);
            let offers = open.map(|&(left, right)| (length_of(right, &shortest), left));
            queue.extend(offers.filter(|offer| offer.0 != NEVER).map(Reverse));
        }
    }
    shortest
}
