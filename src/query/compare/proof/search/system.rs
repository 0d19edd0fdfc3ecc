//! The symbols that a search works with: those of both grammars, and those that it defines.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::super::certificate::{Form, Rules, Step, Sym};
use super::end::End;
use super::profile::{Profile, Widths};
use super::work::{Searched, Work};
use crate::Result;
use crate::base::graph::{Graph, reachable};

/// So many lanes of a profile are added up in one unit of work.
const LANES_PER_UNIT: usize = 96;

pub struct Entry {
    pub rules: Vec<Form>,
    pub profile: Profile,
    /// The rule that begins a derivation of the lightest word.
    pub lightest_rule: usize,
    /// The profile's mask, and that of each rule.
    pub mask: u64,
    pub openings: Vec<u64>,
    /// For each end, the nonterminals with a rule in which only nullable symbols lie beyond this one.
    outer_users: [Vec<Sym>; 2],
}

pub struct System {
    letter_count: usize,
    widths: Widths,
    entries: Vec<Entry>,
    unions: FxHashMap<Vec<Form>, Sym>,
}

impl std::ops::Index<Sym> for System {
    type Output = Entry;

    fn index(&self, symbol: Sym) -> &Entry {
        &self.entries[symbol.index()]
    }
}

impl System {
    pub fn new(given: &Rules, work: &mut Work) -> Result<Self> {
        let Rules { letter_count, of } = given.clone();
        let widths = Widths::new(letter_count, of.len());
        work.meter.memory(of.len().saturating_mul(widths.total() * size_of::<u32>()))?;
        let mut system =
            Self { letter_count, widths, entries: Vec::new(), unions: FxHashMap::default() };
        system.define(of, work)?;
        Ok(system)
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_letter(&self, symbol: Sym) -> bool {
        symbol.index() < self.letter_count
    }

    pub fn is_nullable(&self, symbol: Sym) -> bool {
        self[symbol].profile.lightest == 0
    }

    pub fn are_nullable(&self, form: &[Sym]) -> bool {
        form.iter().all(|&symbol| self.is_nullable(symbol))
    }

    pub fn is_union(&self, symbol: Sym) -> bool {
        self.unions.get(&self[symbol].rules) == Some(&symbol)
    }

    /// The symbols of `form` that can give a word its letter at `end`, the outermost first.
    pub fn outer_symbols(&self, form: &[Sym], end: End) -> impl Iterator<Item = Sym> {
        let inwards = (0..form.len()).map(move |at| form[end.pick(at, form.len() - 1 - at)]);
        inwards.take_while_inclusive(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that derive a form with `symbol` at `end`.
    pub fn leading_to(&self, symbol: Sym, end: End) -> FixedBitSet {
        reachable(self.len(), [symbol], |it| self[it].outer_users[end as usize].iter().copied())
    }

    pub fn profile_of(&self, form: &[Sym], work: &mut Work) -> Result<Profile> {
        let mut profile = Profile::of_empty_word(self.widths);
        work.owe((1 + form.len()) * profile.lanes.len().div_ceil(LANES_PER_UNIT))?;
        form.iter().for_each(|&symbol| profile.append(&self[symbol].profile));
        Ok(profile)
    }

    /// What the profiles say.
    pub fn may_be_within(&self, form: &[Sym], bound: &[Sym], work: &mut Work) -> Searched<bool> {
        Ok(self.profile_of(form, work)?.fits_within(&self.profile_of(bound, work)?))
    }

    /// The nonterminal whose right sides are `members`, which are sorted.
    pub fn union(&mut self, members: Vec<Form>, work: &mut Work) -> Searched<Sym> {
        if let Some(&known) = self.unions.get(&members) {
            return Ok(known);
        }
        let symbol = Sym::new(self.len());
        self.define(vec![members.clone()], work)?;
        self.unions.insert(members, symbol);
        Ok(symbol)
    }

    /// Adds symbols with these right sides, which may use each other.
    pub fn define(&mut self, symbols: Vec<Vec<Form>>, work: &mut Work) -> Result<()> {
        let first = self.len();
        for rules in symbols {
            let profile = match self.len() {
                letter if letter < self.letter_count => Profile::of_letter(letter, self.widths),
                _ => Profile::of_nothing(self.widths),
            };
            let (mask, openings, outer_users) = Default::default();
            self.entries.push(Entry {
                rules,
                profile,
                lightest_rule: 0,
                mask,
                openings,
                outer_users,
            });
        }
        self.settle_profiles(first, work)?;
        for entry in &mut self.entries[first..] {
            entry.mask = entry.profile.mask();
        }
        for number in first..self.len() {
            let opening = |right: &Form| {
                self.outer_symbols(right, End::Left).fold(0, |mask, it| mask | self[it].mask)
            };
            self.entries[number].openings =
                self.entries[number].rules.iter().map(opening).collect();
            for end in [End::Left, End::Right] {
                let rules = self.entries[number].rules.iter();
                for outer in rules.flat_map(|it| self.outer_symbols(it, end)).unique().collect_vec()
                {
                    self.entries[outer.index()].outer_users[end as usize].push(Sym::new(number));
                }
            }
        }
        Ok(())
    }

    /// The least fixpoint, for the symbols from `first` on. Each waits for those that it uses.
    fn settle_profiles(&mut self, first: usize, work: &mut Work) -> Result<()> {
        let count = self.len() - first;
        let uses = self.entries[first..].iter().enumerate().flat_map(|(user, entry)| {
            let used = entry.rules.iter().flatten().filter_map(|it| it.index().checked_sub(first));
            used.map(move |used| (used, user))
        });
        let users = Graph::new(count, uses);
        let components = users.components();
        let mut is_queued = vec![true; count];
        for members in components.members.iter().rev() {
            let mut queue: VecDeque<usize> = members.iter().rev().copied().collect();
            while let Some(next) = queue.pop_front() {
                is_queued[next] = false;
                if self.update_profile(first + next, work)? {
                    let users = users.uses(next).iter().copied();
                    queue.extend(users.filter(|&it| !std::mem::replace(&mut is_queued[it], true)));
                }
            }
        }
        Ok(())
    }

    fn update_profile(&mut self, number: usize, work: &mut Work) -> Result<bool> {
        let mut has_grown = false;
        for rule in 0..self.entries[number].rules.len() {
            let profile = self.profile_of(&self.entries[number].rules[rule], work)?;
            let entry = &mut self.entries[number];
            // Only a strict gain moves the choice, so the lightest rules form no cycle.
            if profile.lightest < entry.profile.lightest {
                entry.lightest_rule = rule;
            }
            has_grown |= entry.profile.include(&profile);
        }
        Ok(has_grown)
    }

    /// Appends the steps that make a nullable `symbol` out of nothing, at position `at`.
    pub fn conjure(
        &self,
        symbol: Sym,
        at: usize,
        steps: &mut Vec<Step>,
        work: &mut Work,
    ) -> Searched<()> {
        let (first, mut pending) = (steps.len(), vec![(symbol, at)]);
        while let Some((left, at)) = pending.pop() {
            work.spend(1)?;
            let rule = self[left].lightest_rule;
            steps.push(Step::Rule { at, left, rule });
            pending.extend(self[left].rules[rule].iter().copied().zip(at..));
        }
        // They were found as a rightmost derivation.
        steps[first..].reverse();
        Ok(())
    }
}
