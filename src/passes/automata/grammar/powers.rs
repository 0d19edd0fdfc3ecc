//! Finding the counted repetitions in a grammar, however its rules spell them: as a chain of
//! options, by halving the count, or as the same items again and again.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::linear::LinearGrammar;
use crate::ir::Item;

/// What is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Item(Item),
    /// See [`Powers::choice`].
    Choice(usize),
}

/// From `min` to `max` times `step` words of `base`. If there is only one count, `step` is that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Power {
    pub base: Base,
    pub step: u64,
    pub min: u64,
    pub max: u64,
}

impl Power {
    pub fn exactly(base: Base, times: u64) -> Self {
        Self { base, step: times, min: 1, max: 1 }
    }

    pub fn is_exact(self) -> bool {
        self.min == self.max
    }

    /// The concatenation, if that is a power.
    fn then(self, other: Self) -> Option<Self> {
        if self.base != other.base {
            return None;
        }
        if self.is_exact() && other.is_exact() {
            return Some(Self::exactly(self.base, self.step.checked_add(other.step)?));
        }
        let (coarse, fine) = if self.step >= other.step { (self, other) } else { (other, self) };
        let ratio = coarse.step / fine.step;
        let fills_gaps = coarse.is_exact() || fine.max - fine.min >= ratio - 1;
        let max = coarse.max.checked_mul(ratio)?.checked_add(fine.max)?;
        let sum = Self { min: coarse.min * ratio + fine.min, max, ..fine };
        (coarse.step.is_multiple_of(fine.step) && fills_gaps).then_some(sum)
    }

    /// `None` if the count overflows.
    fn times(self, times: u64) -> Option<Self> {
        if self.is_exact() {
            return Some(Self::exactly(self.base, self.step.checked_mul(times)?));
        }
        Some(Self { max: self.max.checked_mul(times)?, min: self.min * times, ..self })
    }
}

/// Items that follow each other in a right side, and their words.
pub type Run<'g> = (&'g [Item], Power);

/// Each nonterminal's words as a power. Most are something once.
pub struct Powers<'g> {
    of_name: Vec<Power>,
    /// Equal lists of right sides are one base, so that `x` is known again inside `x?`.
    choices: IndexSet<Vec<&'g [Item]>, FxBuildHasher>,
    /// The powers that had to become bases themselves, as `x{2,3}` does in `(x{2,3})?`.
    as_base: FxHashMap<Power, Base>,
}

impl<'g> Powers<'g> {
    pub fn new(grammar: &'g LinearGrammar) -> Self {
        let itself = |name| Power::exactly(Base::Item(Item::Nonterminal(name)), 1);
        let of_name = grammar.cfg.names.ids().map(itself).collect();
        let mut powers = Self { of_name, choices: <_>::default(), as_base: <_>::default() };
        for (component, members) in grammar.components.members.iter().enumerate() {
            let rules = grammar.rules(component);
            if let [name] = members[..]
                && !rules.clone().any(|rule| rule.nonterminals().contains(&name))
            {
                let rights = rules.map(|rule| rule.right.as_slice()).collect();
                powers.of_name[name.index()] = powers.of_alternatives(rights);
            }
        }
        powers
    }

    /// The right sides whose words [`Base::Choice`] stands for.
    pub fn choice(&self, number: usize) -> &[&'g [Item]] {
        &self.choices[number]
    }

    /// A right side, cut into as few powers as are easily seen.
    pub fn runs(&mut self, right: &'g [Item]) -> Vec<Run<'g>> {
        let repeats = |&length: &usize| {
            right.len().is_multiple_of(length) && right[length..] == right[..right.len() - length]
        };
        let Some(period) = (1..=right.len() / 2).find(repeats) else {
            return self.runs_of_neighbours(right);
        };
        let (root, times) = (&right[..period], (right.len() / period) as u64);
        let power = only(&self.runs_of_neighbours(root)).and_then(|once| once.times(times));
        vec![(right, power.unwrap_or_else(|| Power::exactly(self.base(vec![root]), times)))]
    }

    fn runs_of_neighbours(&self, right: &'g [Item]) -> Vec<Run<'g>> {
        let mut runs: Vec<Run> = Vec::new();
        for (position, &item) in right.iter().enumerate() {
            let next = match item {
                Item::Terminal(_) => Power::exactly(Base::Item(item), 1),
                Item::Nonterminal(name) => self.of_name[name.index()],
            };
            let join = |last: Power| {
                last.then(next).or_else(|| Power::exactly(*self.as_base.get(&last)?, 1).then(next))
            };
            if let Some((items, last)) = runs.last_mut()
                && let Some(joined) = join(*last)
            {
                (*items, *last) = (&right[position - items.len()..=position], joined);
            } else {
                runs.push((&right[position..=position], next));
            }
        }
        runs
    }

    fn of_alternatives(&mut self, mut rights: Vec<&'g [Item]>) -> Power {
        let is_optional = rights.iter().any(|right| right.is_empty());
        rights.retain(|right| !right.is_empty());
        let power = if let [right] = rights[..] { only(&self.runs(right)) } else { None };
        let power = match power {
            // Adding the count 0 has to leave no gap.
            Some(power) if !is_optional || power.min <= 1 => power,
            _ => {
                let base = self.base(rights);
                self.as_base.extend(power.map(|power| (power, base)));
                Power::exactly(base, 1)
            }
        };
        if is_optional { Power { min: 0, ..power } } else { power }
    }

    fn base(&mut self, rights: Vec<&'g [Item]>) -> Base {
        Base::Choice(self.choices.insert_full(rights).0)
    }
}

fn only(runs: &[Run]) -> Option<Power> {
    if let [(_, power)] = *runs { Some(power) } else { None }
}
