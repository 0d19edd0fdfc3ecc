//! A grammar under construction: its right sides by nonterminal, held to the limits.

use std::iter::zip;
use std::mem::take;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::base::context::Meter;
use crate::base::error::Result;
use crate::ir::{Cfg, Item, NameId, Rule};

/// The right side of a rule.
pub type Right = Vec<Item>;

pub struct Table<'a> {
    /// The alphabet, the names and the start. It has no rules.
    pub frame: Cfg,
    rights: Vec<Vec<Right>>,
    rule_count: usize,
    symbol_count: usize,
    meter: Meter<'a>,
}

impl<'a> Table<'a> {
    pub fn new(mut grammar: Cfg, meter: Meter<'a>) -> Self {
        let rules = take(&mut grammar.rules);
        let (rule_count, symbol_count) = (rules.len(), symbol_count(&rules));
        let mut rights = vec![Vec::new(); grammar.names.len()];
        rules.into_iter().for_each(|rule| rights[rule.left.index()].push(rule.right));
        Self { frame: grammar, rights, rule_count, symbol_count, meter }
    }

    pub fn rights(&self, left: NameId) -> &[Right] {
        &self.rights[left.index()]
    }

    /// Adds a nonterminal that is named after `origin`.
    pub fn add_helper(&mut self, origin: NameId, suffix: &str) -> NameId {
        self.add_named(&format!("{}_{suffix}", &self.frame.names[origin]))
    }

    /// Adds a nonterminal, named `wanted` if that name is free.
    pub fn add_named(&mut self, wanted: &str) -> NameId {
        self.rights.push(Vec::new());
        self.frame.add_helper(wanted)
    }

    /// Fails unless there is room for so many more rules and symbols.
    pub fn reserve(&mut self, rules: usize, symbols: usize) -> Result<()> {
        self.meter.clauses(self.rule_count.saturating_add(rules))?;
        let symbols = self.symbol_count.saturating_add(symbols);
        self.meter.memory(symbols.saturating_mul(size_of::<Item>()))
    }

    pub fn add(&mut self, left: NameId, right: Right) -> Result<()> {
        self.reserve(1, right.len())?;
        self.rule_count += 1;
        self.symbol_count += right.len();
        self.rights[left.index()].push(right);
        Ok(())
    }

    /// Removes and returns the rules of `left`.
    pub fn take(&mut self, left: NameId) -> Vec<Right> {
        let rights = take(&mut self.rights[left.index()]);
        self.rule_count -= rights.len();
        self.symbol_count -= rights.iter().map(Vec::len).sum::<usize>();
        rights
    }

    /// Keeps the first of each set of equal rules of `left`.
    pub fn remove_equal_rules(&mut self, left: NameId) -> Result<()> {
        if self.rights(left).len() < 2 {
            return Ok(());
        }
        let rights = self.take(left);
        let mut seen = FxHashSet::with_capacity_and_hasher(rights.len(), Default::default());
        let is_new: Vec<bool> = rights.iter().map(|right| seen.insert(right)).collect();
        let mut kept = rights.into_iter().zip(is_new).filter(|&(_, is_new)| is_new);
        kept.try_for_each(|(right, _)| self.add(left, right))
    }

    /// Harada et al., Lemma 4.1: in each rule of `left`, replaces the nonterminals at the
    /// ascending positions that `choose` gives by their right sides, in every combination.
    /// `left` itself must not be chosen. Returns whether anything was.
    pub fn substitute(
        &mut self,
        left: NameId,
        choose: impl Fn(&[Item]) -> Vec<usize>,
    ) -> Result<bool> {
        let chosen: Vec<Vec<usize>> = self.rights(left).iter().map(|right| choose(right)).collect();
        if chosen.iter().all(Vec::is_empty) {
            return Ok(false);
        }
        let rights = self.take(left);
        let counts = zip(&rights, &chosen).map(|(right, at)| self.combination_count(right, at));
        self.reserve(counts.fold(0, usize::saturating_add), 0)?;
        for (right, positions) in zip(&rights, &chosen) {
            for index in 0..self.combination_count(right, positions) {
                self.add(left, self.combination(right, positions, index))?;
            }
        }
        self.remove_equal_rules(left)?;
        Ok(true)
    }

    /// [`Table::substitute`] again and again, until nothing is chosen. Each rule on the way is
    /// rewritten once and remembered, so the time is in proportion to the memory.
    pub fn substitute_repeatedly(
        &mut self,
        left: NameId,
        choose: impl Fn(&[Item]) -> Vec<usize>,
    ) -> Result<bool> {
        let mut pending = self.take(left);
        pending.reverse();
        let (mut rewritten, mut held) = (FxHashSet::default(), 0);
        while let Some(right) = pending.pop() {
            let positions = choose(&right);
            if positions.is_empty() {
                self.add(left, right)?;
            } else if !rewritten.contains(&right) {
                let count = self.combination_count(&right, &positions);
                self.reserve(count.saturating_add(pending.len()), held)?;
                for index in (0..count).rev() {
                    let combined = self.combination(&right, &positions, index);
                    held = combined.len().saturating_add(held);
                    self.reserve(0, held)?;
                    pending.push(combined);
                }
                rewritten.insert(right);
            }
        }
        self.remove_equal_rules(left)?;
        Ok(!rewritten.is_empty())
    }

    fn rights_of_item(&self, item: Item) -> &[Right] {
        item.nonterminal().map_or(&[], |name| self.rights(name))
    }

    /// In how many ways the nonterminals at these positions can be replaced.
    fn combination_count(&self, right: &[Item], positions: &[usize]) -> usize {
        let counts = positions.iter().map(|&at| self.rights_of_item(right[at]).len());
        counts.fold(1, usize::saturating_mul)
    }

    /// The replacement numbered `index`, counting with the last position as the lowest digit.
    fn combination(&self, right: &[Item], positions: &[usize], mut index: usize) -> Right {
        let mut parts: SmallVec<[&[Item]; 8]> = SmallVec::new();
        let mut before = right;
        for &at in positions.iter().rev() {
            let replacements = self.rights_of_item(right[at]);
            parts.extend([&before[at + 1..], &replacements[index % replacements.len()]]);
            index /= replacements.len();
            before = &before[..at];
        }
        parts.push(before);
        parts.reverse();
        parts.concat()
    }

    pub fn to_grammar(&self) -> Cfg {
        self.frame.with_rules(rules_of(self.rights.clone(), self.frame.start))
    }

    pub fn into_grammar(self) -> Cfg {
        Cfg { rules: rules_of(self.rights, self.frame.start), ..self.frame }
    }
}

/// The start's rules, and then the others by nonterminal.
fn rules_of(mut rights: Vec<Vec<Right>>, start: NameId) -> Vec<Rule> {
    let of_start = (start.index(), take(&mut rights[start.index()]));
    let groups = std::iter::once(of_start).chain(rights.into_iter().enumerate());
    groups
        .flat_map(|(left, group)| {
            group.into_iter().map(move |right| Rule { left: NameId::new(left), right })
        })
        .collect()
}

pub fn symbol_count(rules: &[Rule]) -> usize {
    rules.iter().map(|rule| rule.right.len()).sum()
}

/// Drops the rules that take no part in deriving a word from the start.
pub fn trim(mut grammar: Cfg) -> Cfg {
    let useful = grammar.useful_rules();
    let mut positions = 0..;
    grammar.rules.retain(|_| positions.next().is_some_and(|position| useful[position]));
    grammar
}

/// For each nonterminal, how often it stands on a right side.
pub fn use_counts(grammar: &Cfg) -> Vec<usize> {
    let mut uses = vec![0; grammar.names.len()];
    grammar.rules.iter().flat_map(Rule::nonterminals).for_each(|name| uses[name.index()] += 1);
    uses
}
