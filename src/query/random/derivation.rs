//! One random leftmost derivation, steered to a length and to the rules that no word has used.

use super::coverage::Coverage;
use super::dice::Dice;
use super::measures::{ENDLESS, Measures, Span};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Item, NameId, Symbol};

/// How far a part with finitely many words may exceed its share: a keyword or a short name.
const FINITE_SLACK: u64 = 16;
/// The slack that a rule which ends the growth may leave unused. With none, few rules could end it.
/// One part in eight may also take this much unasked, or white space would never occur.
const NEGLIGIBLE_SLACK: u64 = 3;
/// After so many rules that add nothing, the derivation takes the way out, since unit and empty
/// rules can go round for ever. The levels of precedence of a real language are far fewer.
const MOST_IDLE_RULES: usize = 100;
/// Random tries for a suitable rule before they are all looked at. Keywords come in hundreds.
const PROBES: usize = 6;

/// The lengths of the word to be derived.
#[derive(Clone, Copy)]
pub struct Aim {
    /// It is steered to be no shorter, which can fail where the grammar's lengths have gaps.
    pub least: u64,
    pub about: u64,
    /// It is never longer.
    pub most: u64,
}

pub struct Derivation<'a> {
    measures: &'a Measures,
    coverage: &'a mut Coverage,
    dice: &'a mut Dice,
    /// The items to come, the next one last, each with its share of the slack: the symbols that it
    /// should have beyond its shortest word.
    pending: Vec<(Item, u64)>,
    /// The sum of their longest words.
    pending_longest: u64,
    /// The slack that earlier items have left over, or overspent.
    carried: i64,
    /// The symbols that can still be added to the shortest completion.
    room: u64,
    idle_rules: usize,
}

impl<'a> Derivation<'a> {
    pub fn new(measures: &'a Measures, coverage: &'a mut Coverage, dice: &'a mut Dice) -> Self {
        let (pending, pending_longest, carried, room, idle_rules) = Default::default();
        Self { measures, coverage, dice, pending, pending_longest, carried, room, idle_rules }
    }

    /// A word of the sentential form `form`, whose shortest word must be within `aim.most`.
    pub fn run(mut self, form: &[Item], aim: Aim, meter: &mut Meter) -> Result<Vec<Symbol>> {
        let shortest = self.measures.span_of(form).shortest;
        self.room = aim.most - shortest;
        self.push(form, aim.about.saturating_sub(shortest) as i64);
        let mut word = Vec::new();
        while let Some((item, share)) = self.pending.pop() {
            meter.work(1)?;
            self.pending_longest -= self.measures.span(item).longest;
            match item {
                Item::Terminal(terminal) => {
                    word.push(self.dice.symbol(terminal));
                    self.idle_rules = 0;
                }
                Item::Nonterminal(name) => {
                    let needed = aim.least.saturating_sub(word.len() as u64 + self.pending_longest);
                    self.expand(name, share, needed);
                }
            }
        }
        Ok(word)
    }

    fn expand(&mut self, name: NameId, share: u64, needed: u64) {
        self.carried += share as i64;
        let unused = self.coverage.unused_rule(name, |rule| {
            self.measures.excess(rule) <= self.room && self.measures.rules[rule].longest >= needed
        });
        let Some(rule) = unused.or_else(|| self.choose(name, needed)) else { return };
        self.coverage.mark(rule);
        let excess = self.measures.excess(rule);
        self.room -= excess;
        self.idle_rules = if excess == 0 { self.idle_rules + 1 } else { 0 };
        let slack = std::mem::take(&mut self.carried) - excess as i64;
        self.push(&self.measures.grammar.rules[rule].right, slack);
    }

    /// A rule that fits in the slack, and one that can use it up while much is left. `None` stands
    /// for the empty word, whose derivation may be exponentially large.
    fn choose(&mut self, name: NameId, needed: u64) -> Option<usize> {
        let measures = self.measures;
        let Span { shortest, longest, .. } = measures.span(Item::Nonterminal(name));
        if self.idle_rules > MOST_IDLE_RULES {
            return (shortest > 0).then(|| measures.way_out[name.index()]);
        }
        let slack = self.carried.max(0) as u64;
        let (allowed, wanted) = match longest {
            ENDLESS if self.dice.below(8) == 0 => (slack + NEGLIGIBLE_SLACK, shortest + slack),
            ENDLESS => (slack, shortest + slack),
            _ => (slack + FINITE_SLACK, 0),
        };
        if longest == 0 || shortest + allowed.min(self.room) + needed == 0 {
            return None;
        }
        let rules = measures.by_left.get(name.index());
        let within = |most: u64| &rules[..rules.partition_point(|&it| measures.excess(it) <= most)];
        let (fitting, possible) = (within(allowed.min(self.room)), within(self.room));
        let wanted = wanted.saturating_sub(NEGLIGIBLE_SLACK);
        let Some(rule) = self.reaching(fitting, wanted.max(needed)) else {
            let rule = self.reaching(fitting, needed).or_else(|| self.reaching(possible, needed));
            return rule.or(Some(measures.way_out[name.index()]));
        };
        // Much slack is better spent on a structure than on a number of fifty digits, and
        // `[a-z_]` should give more letters than underscores.
        let is_contested = if longest == ENDLESS { slack > FINITE_SLACK } else { shortest == 1 };
        let rival = is_contested.then(|| self.reaching(fitting, wanted.max(needed))).flatten();
        let richness = |rule: usize| measures.rules[rule].richness;
        Some(rival.filter(|&rival| richness(rival) > richness(rule)).unwrap_or(rule))
    }

    /// A random one of `rules` that has a word of at least `length` symbols.
    fn reaching(&mut self, rules: &[usize], length: u64) -> Option<usize> {
        let suits = |rule: &usize| self.measures.rules[*rule].longest >= length;
        (0..PROBES).map(|_| *self.dice.pick(rules)).find(suits).or_else(|| {
            let (before, after) = rules.split_at(self.dice.below(rules.len()));
            after.iter().chain(before).copied().find(suits)
        })
    }

    /// Shares `slack` among the items that can grow without bound. The richer get far more.
    fn push(&mut self, items: &[Item], slack: i64) {
        let (first, mut total) = (self.pending.len(), 0);
        for &item in items.iter().rev() {
            let Span { longest, richness, .. } = self.measures.span(item);
            let takes_part = slack > 0 && longest == ENDLESS;
            let weight =
                if takes_part { richness * richness * (1 + self.dice.up_to(7)) } else { 0 };
            self.pending.push((item, weight));
            self.pending_longest += longest;
            total += weight;
        }
        self.carried = slack;
        for (_, weight) in self.pending[first..].iter_mut().filter(|(_, weight)| *weight > 0) {
            let share = (self.carried as u64 * *weight + self.dice.up_to(total - 1)) / total;
            self.carried -= share as i64;
            total -= std::mem::replace(weight, share);
        }
    }
}
