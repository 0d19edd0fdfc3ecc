//! Random words of a grammar. Each aims at a rule that none has used, as long as there is one.

use std::ops::RangeInclusive;

use super::coverage::Coverage;
use super::derivation::{Aim, Derivation};
use super::dice::Dice;
use super::measures::{ENDLESS, Measures};
use super::request::{BYTES_PER_SYMBOL, USUAL_SLACK};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Cfg, Item, Symbol};

/// Without a greatest length, a rule fits if it makes a word no more than this much longer. Only
/// a counted repetition goes further, and one of millions should not be in every list.
const MOST_EXCESS: u64 = 10_000;
/// How often a derivation is begun again because it came out too short. A window of one length is
/// hit about every third time, so that this many failures mean there is little or nothing in it.
const MOST_TRIES: u64 = 64;

pub struct Generator {
    measures: Measures,
    pub coverage: Coverage,
    /// The lengths that the words may have.
    least: u64,
    most: u64,
    /// [`MOST_TRIES`], until so many have failed. Then the list of words is the quicker way.
    tries: u64,
}

impl Generator {
    /// `None` if every word is too short, or every word too long.
    pub fn new(grammar: &Cfg, lengths: &RangeInclusive<usize>, dice: &mut Dice) -> Option<Self> {
        let measures = Measures::of(grammar);
        let span = measures.span(Item::Nonterminal(grammar.start));
        let least = span.shortest.max(*lengths.start() as u64).min(ENDLESS);
        let most = span.longest.min(*lengths.end() as u64);
        let longest =
            if *lengths.end() == usize::MAX { most.min(least + MOST_EXCESS) } else { most };
        let coverage = Coverage::new(&measures, longest, dice);
        (!measures.rules.is_empty() && least <= most).then_some(Self {
            measures,
            coverage,
            least,
            most,
            tries: MOST_TRIES,
        })
    }

    /// A word, unless none of the right length turns up. `stretch` makes longer ones likelier.
    pub fn word(
        &mut self,
        stretch: u64,
        dice: &mut Dice,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Symbol>>> {
        while let Some(rule) = self.coverage.next_target() {
            for detours in 0..MOST_TRIES {
                let form = self.form_with(rule, dice.up_to(2 + detours / 4), dice);
                // The rules that it meets on the way make such a word long enough.
                if let Some(word) = self.derive(&form, USUAL_SLACK / 8, dice, meter)? {
                    return Ok(Some(word));
                }
            }
        }
        let start = [Item::Nonterminal(self.measures.grammar.start)];
        let slack = USUAL_SLACK.max(self.least / 2) * stretch;
        let mut tries = (0..self.tries).map(|_| self.derive(&start, slack, dice, meter));
        let word = tries.find_map(Result::transpose).transpose()?;
        if word.is_none() {
            self.tries = 1;
        }
        Ok(word)
    }

    /// A word of `form` with up to about `slack` symbols more than it must have.
    fn derive(
        &mut self,
        form: &[Item],
        slack: u64,
        dice: &mut Dice,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Symbol>>> {
        let span = self.measures.span_of(form);
        let (least, mut word) = (self.least.max(span.shortest), None);
        if least <= span.longest {
            let about = least + dice.up_to(slack.min(self.most - least));
            let symbols = usize::try_from(about).ok().filter(|_| about < ENDLESS);
            meter.memory(symbols.unwrap_or(usize::MAX).saturating_mul(BYTES_PER_SYMBOL))?;
            let aim = Aim { least, about, most: self.most.min(about + USUAL_SLACK) };
            let derivation = Derivation::new(&self.measures, &mut self.coverage, dice);
            word = Some(derivation.run(form, aim, meter)?).filter(|it| it.len() as u64 >= least);
        }
        match word {
            Some(_) => self.coverage.keep(),
            None => self.coverage.take_back(&self.measures),
        }
        Ok(word)
    }

    /// A sentential form that `rule` has just been used in. From the rule it climbs to the start:
    /// first through up to `detours` random places, and then by the shortest way.
    fn form_with(&mut self, rule: usize, mut detours: u64, dice: &mut Dice) -> Vec<Item> {
        let Self { measures, coverage, .. } = self;
        let most = self.most.min(self.least.max(measures.shortest_through(rule)) + USUAL_SLACK);
        coverage.mark(rule);
        let (mut name, mut length) = (measures.left(rule), measures.rules[rule].shortest);
        // What stands before the rule is gathered backwards.
        let (mut before, mut rest) = (Vec::new(), measures.grammar.rules[rule].right.clone());
        loop {
            let places = measures.places.get(name.index());
            let detour = (detours > 0 && !places.is_empty()).then(|| *dice.pick(places));
            let detour = detour.filter(|&place| {
                let around = measures.around[measures.left(place.0).index()];
                length + measures.beside(place) + around <= most
            });
            let Some((user, at)) = detour.or(measures.way_in[name.index()]) else { break };
            let right = &measures.grammar.rules[user].right;
            before.extend(right[..at].iter().rev());
            rest.extend(&right[at + 1..]);
            coverage.mark(user);
            length += measures.beside((user, at));
            // A place that is the only one is no detour.
            let is_spent = places.len() > 1 || measures.way_in[name.index()].is_none();
            (name, detours) = (measures.left(user), detours.saturating_sub(is_spent.into()));
        }
        before.into_iter().rev().chain(rest).collect()
    }
}
