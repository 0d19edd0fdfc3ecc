//! Which rules the words so far have used.

use fixedbitset::FixedBitSet;

use super::dice::Dice;
use super::measures::Measures;
use crate::ir::NameId;

/// How many of a nonterminal's unused rules are tried in passing. The rest get words of their own.
const MOST_TRIED: usize = 8;

pub struct Coverage {
    used: FixedBitSet,
    /// For each nonterminal, its rules in random order. Used ones are dropped as they are met.
    waiting: Vec<Vec<usize>>,
    /// The rules that the word in the making is the first to use.
    newly_used: Vec<usize>,
    /// The rules that are still to be aimed at, the next one last.
    targets: Vec<usize>,
    target_count: usize,
}

impl Coverage {
    /// Aims at the rules that some word of at most `longest` symbols uses.
    pub fn new(measures: &Measures, longest: u64, dice: &mut Dice) -> Self {
        let rules = 0..measures.rules.len();
        let mut targets: Vec<usize> =
            rules.filter(|&rule| measures.shortest_through(rule) <= longest).collect();
        dice.shuffle(&mut targets);
        let mut waiting = vec![Vec::new(); measures.grammar.names.len()];
        targets.iter().for_each(|&rule| waiting[measures.left(rule).index()].push(rule));
        let used = FixedBitSet::with_capacity(measures.rules.len());
        Self { used, waiting, newly_used: Vec::new(), target_count: targets.len(), targets }
    }

    /// An unused rule that has not been aimed at yet.
    pub fn next_target(&mut self) -> Option<usize> {
        std::iter::from_fn(|| self.targets.pop()).find(|&rule| !self.used[rule])
    }

    pub fn unused_rule(&mut self, name: NameId, suits: impl Fn(usize) -> bool) -> Option<usize> {
        let waiting = &mut self.waiting[name.index()];
        while waiting.pop_if(|rule| self.used[*rule]).is_some() {}
        waiting.iter().rev().take(MOST_TRIED).copied().find(|&it| !self.used[it] && suits(it))
    }

    pub fn mark(&mut self, rule: usize) {
        if !self.used.put(rule) {
            self.newly_used.push(rule);
        }
    }

    /// The word in the making is given out.
    pub fn keep(&mut self) {
        self.newly_used.clear();
    }

    /// The word in the making is thrown away, and so has used nothing.
    pub fn take_back(&mut self, measures: &Measures) {
        for rule in self.newly_used.drain(..) {
            self.used.remove(rule);
            self.waiting[measures.left(rule).index()].push(rule);
        }
    }

    /// The percentage of the rules that are used, if more words would use more.
    pub fn shortfall(&self) -> Option<usize> {
        let left = self.targets.iter().filter(|&&rule| !self.used[rule]).count();
        (left > 0).then(|| 100 * (self.target_count - left) / self.target_count)
    }
}
