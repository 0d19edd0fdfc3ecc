//! A grammar under construction: its right sides by nonterminal, held to the limits.

use std::mem::take;

use rustc_hash::FxHashSet;

use crate::context::Meter;
use crate::error::Result;
use crate::ir::{Cfg, Item, NameId, Rule};

pub(super) type Right = Vec<Item>;

pub(super) struct Table<'a> {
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
        self.rights.push(Vec::new());
        let wanted = format!("{}_{suffix}", &self.frame.names[origin]);
        self.frame.add_helper(&wanted)
    }

    /// Fails unless there is room for so many more rules and symbols.
    pub fn reserve(&mut self, rules: usize, symbols: usize) -> Result<()> {
        self.meter.clauses(self.rule_count.saturating_add(rules))?;
        let symbols = self.symbol_count.saturating_add(symbols);
        Ok(self.meter.memory(symbols.saturating_mul(size_of::<Item>()))?)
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
        let count = |(right, positions): (&Right, &Vec<usize>)| {
            let counts = positions.iter().map(|&at| self.rights_of_item(right[at]).len());
            counts.fold(1, usize::saturating_mul)
        };
        self.reserve(rights.iter().zip(&chosen).map(count).fold(0, usize::saturating_add), 0)?;
        for (right, positions) in rights.iter().zip(&chosen) {
            self.add_combinations(left, right, positions)?;
        }
        self.remove_equal_rules(left)?;
        Ok(true)
    }

    fn rights_of_item(&self, item: Item) -> &[Right] {
        item.nonterminal().map_or(&[], |name| self.rights(name))
    }

    fn add_combinations(
        &mut self,
        left: NameId,
        right: &[Item],
        positions: &[usize],
    ) -> Result<()> {
        let counts: Vec<usize> =
            positions.iter().map(|&at| self.rights_of_item(right[at]).len()).collect();
        let mut picks = vec![0; positions.len()];
        let mut combined = Right::new();
        for _ in 0..counts.iter().product() {
            let mut copied = 0;
            for (&at, &pick) in positions.iter().zip(&picks) {
                combined.extend(&right[copied..at]);
                combined.extend(&self.rights_of_item(right[at])[pick]);
                copied = at + 1;
            }
            combined.extend(&right[copied..]);
            self.add(left, combined.clone())?;
            combined.clear();
            for (pick, count) in picks.iter_mut().zip(&counts).rev() {
                *pick = (*pick + 1) % count;
                if *pick != 0 {
                    break;
                }
            }
        }
        Ok(())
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

pub(super) fn symbol_count(rules: &[Rule]) -> usize {
    rules.iter().map(|rule| rule.right.len()).sum()
}

/// Drops the rules that take no part in deriving a word from the start.
pub(super) fn trim(mut grammar: Cfg) -> Cfg {
    let useful = grammar.useful_rules();
    let mut positions = 0..;
    grammar.rules.retain(|_| positions.next().is_some_and(|position| useful[position]));
    grammar
}
