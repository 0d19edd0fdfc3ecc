//! What steers a random derivation: how long each part can be, and how to reach each rule.
//!
//! These are measures of the rules as they were written. The binary grammar of the slices merges
//! rules and drops the empty ones, so it cannot tell which of them a word has used.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::ir::{Cfg, Groups, Item, NameId};

/// Lengths stop here, so that their sums cannot overflow. As a longest length it means no bound.
pub const ENDLESS: u64 = 1 << 32;
/// Past this many rules, one part is as rich as another. It also keeps products of weights small.
const RICHEST: u64 = 1 << 10;
/// A range counts as a few rules, and one of all Unicode as no more than one of the letters.
const WIDEST: usize = 16;

/// What is known of the words of an item or of a right side.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub shortest: u64,
    pub longest: u64,
    /// About how many rules lie beneath it: few for white space, and many for an expression.
    pub richness: u64,
}

/// A rule, and a position on its right side.
pub type Place = (usize, usize);

pub struct Measures {
    /// The useful rules of the source.
    pub grammar: Cfg,
    names: Vec<Span>,
    pub rules: Vec<Span>,
    /// Each nonterminal's rules, the shortest first.
    pub by_left: Groups<usize>,
    /// For each nonterminal, a rule for its shortest word. These rules form no cycle.
    pub way_out: Vec<usize>,
    /// For each nonterminal, the places where it is used.
    pub places: Groups<Place>,
    /// For each nonterminal, the fewest symbols that stand around it in a word.
    pub around: Vec<u64>,
    /// The place where it has so few. The start has none.
    pub way_in: Vec<Option<Place>>,
}

impl Measures {
    pub fn of(source: &Cfg) -> Self {
        let grammar = source.trimmed();
        let count = grammar.names.len();
        let places = grammar.rules.iter().enumerate().flat_map(|(index, rule)| {
            let items = rule.right.iter().enumerate();
            items.filter_map(move |(at, item)| Some((item.nonterminal()?.index(), (index, at))))
        });
        let lefts =
            grammar.rules.iter().enumerate().map(|(index, rule)| (rule.left.index(), index));
        let mut measures = Self {
            names: vec![Span::default(); count],
            rules: Vec::new(),
            by_left: Groups::new(count, lefts),
            way_out: vec![usize::MAX; count],
            places: Groups::new(count, places),
            around: vec![u64::MAX; count],
            way_in: vec![None; count],
            grammar,
        };
        measures.find_shortest();
        measures.find_longest();
        let rules = &measures.grammar.rules;
        measures.rules = rules.iter().map(|rule| measures.span_of(&rule.right)).collect();
        let mut order: Vec<usize> = (0..rules.len()).collect();
        order.sort_by_key(|&rule| measures.rules[rule].shortest);
        measures.by_left = Groups::new(count, order.iter().map(|&it| (rules[it].left.index(), it)));
        measures.find_ways_in();
        measures
    }

    pub fn span(&self, item: Item) -> Span {
        match item {
            Item::Nonterminal(name) => self.names[name.index()],
            Item::Terminal(terminal) => {
                let richness = terminal.symbol_count().min(WIDEST).ilog2().into();
                Span { shortest: 1, longest: 1, richness }
            }
        }
    }

    pub fn span_of(&self, items: &[Item]) -> Span {
        items.iter().map(|&item| self.span(item)).fold(Span::default(), |sum, it| Span {
            shortest: ENDLESS.min(sum.shortest + it.shortest),
            longest: ENDLESS.min(sum.longest + it.longest),
            richness: sum.richness.max(it.richness),
        })
    }

    pub fn left(&self, rule: usize) -> NameId {
        self.grammar.rules[rule].left
    }

    /// How much longer than the shortest word of its left side a rule's shortest word is.
    pub fn excess(&self, rule: usize) -> u64 {
        self.rules[rule].shortest - self.names[self.left(rule).index()].shortest
    }

    /// The length of the shortest word of the language that uses a rule.
    pub fn shortest_through(&self, rule: usize) -> u64 {
        self.around[self.left(rule).index()] + self.rules[rule].shortest
    }

    /// The fewest symbols that the other items of a rule put beside a place.
    pub fn beside(&self, (rule, at): Place) -> u64 {
        match self.rules[rule].shortest {
            ENDLESS => ENDLESS,
            all => all - self.span(self.grammar.rules[rule].right[at]).shortest,
        }
    }

    /// Knuth's generalisation of Dijkstra's algorithm.
    fn find_shortest(&mut self) {
        let rules = &self.grammar.rules;
        let mut unknown: Vec<usize> = rules.iter().map(|it| it.nonterminals().count()).collect();
        let ready = (0..rules.len()).filter(|&rule| unknown[rule] == 0);
        let mut queue: BinaryHeap<_> =
            ready.map(|rule| Reverse((rules[rule].right.len() as u64, rule))).collect();
        while let Some(Reverse((length, rule))) = queue.pop() {
            let name = rules[rule].left.index();
            if self.way_out[name] != usize::MAX {
                continue;
            }
            (self.way_out[name], self.names[name].shortest) = (rule, length);
            for &(user, _) in self.places.get(name) {
                unknown[user] -= 1;
                if unknown[user] == 0 {
                    queue.push(Reverse((self.span_of(&rules[user].right).shortest, user)));
                }
            }
        }
    }

    /// The members of a component have the same longest word, unless a cycle adds symbols.
    fn find_longest(&mut self) {
        let components = self.grammar.dependencies().components();
        for (component, members) in components.members.iter().enumerate() {
            let rules = members.iter().flat_map(|name| self.by_left.get(name.index()));
            let (mut longest, mut beneath, mut grows, mut doubles) = (0, 0, false, false);
            for rule in rules.clone().map(|&rule| &self.grammar.rules[rule]) {
                // The members themselves count as nothing so far.
                let others = self.span_of(&rule.right);
                let own = rule.nonterminals().filter(|&it| components.of(it) == component).count();
                (longest, beneath) = (others.longest.max(longest), others.richness.max(beneath));
                grows |= own > 0 && others.longest > 0;
                doubles |= own > 1;
            }
            let longest = if grows || (doubles && longest > 0) { ENDLESS } else { longest };
            let richness = RICHEST.min(beneath + rules.count() as u64);
            for name in members {
                let span = &mut self.names[name.index()];
                *span = Span { longest, richness, ..*span };
            }
        }
    }

    fn find_ways_in(&mut self) {
        let mut queue = BinaryHeap::from([Reverse((0, self.grammar.start, None))]);
        while let Some(Reverse((length, name, place))) = queue.pop() {
            if self.around[name.index()] != u64::MAX {
                continue;
            }
            (self.around[name.index()], self.way_in[name.index()]) = (length, place);
            for &rule in self.by_left.get(name.index()) {
                for (at, item) in self.grammar.rules[rule].right.iter().enumerate() {
                    let Item::Nonterminal(used) = *item else { continue };
                    let length = ENDLESS.min(length + self.beside((rule, at)));
                    queue.push(Reverse((length, used, Some((rule, at)))));
                }
            }
        }
    }
}
