//! Trying a claim on some words before any work goes into proving it.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::super::certificate::{Form, Sym};
use super::parser::{Parser, Slot};
use super::profile::LIGHTEST_LETTER;
use super::system::System;
use super::work::{Searched, Work};

/// The words that are drawn from a form. A false claim that passes them only costs time.
const SAMPLES: usize = 24;
/// Parsing is cubic at worst, so words stop growing at about this many letters more than the shortest.
const MOST_GROWTH: u64 = 16 * LIGHTEST_LETTER as u64;
/// And a form without a word of about this many letters is not tried at all.
const HEAVIEST_SAMPLED: u64 = 200 * LIGHTEST_LETTER as u64;

#[derive(Default)]
pub struct Tester {
    parser: Parser,
    samples: FxHashMap<Form, Vec<Form>>,
    verdicts: FxHashMap<[Form; 2], bool>,
}

impl Tester {
    /// False only if `form` has a word that `bound` lacks.
    pub fn is_plausible(
        &mut self,
        form: &[Sym],
        bound: &[Sym],
        system: &System,
        work: &mut Work,
    ) -> Searched<bool> {
        let key = [form.to_vec(), bound.to_vec()];
        if let Some(&known) = self.verdicts.get(&key) {
            return Ok(known);
        }
        let verdict = system.may_be_within(form, bound, work)?
            && self.holds_samples(form, bound, system, work)?;
        self.verdicts.insert(key, verdict);
        Ok(verdict)
    }

    pub fn is_refuted(&self, form: &[Sym], bound: &[Sym]) -> bool {
        self.verdicts.get(&[form.to_vec(), bound.to_vec()]) == Some(&false)
    }

    pub fn refute(&mut self, form: &[Sym], bound: &[Sym]) {
        self.verdicts.insert([form.to_vec(), bound.to_vec()], false);
    }

    fn holds_samples(
        &mut self,
        form: &[Sym],
        bound: &[Sym],
        system: &System,
        work: &mut Work,
    ) -> Searched<bool> {
        if !self.samples.contains_key(form) {
            self.samples.insert(form.to_vec(), samples(form, system, work)?);
        }
        for word in &self.samples[form] {
            let input = word.iter().map(|&symbol| Slot { symbol, readings: &[] });
            if !self.parser.derives(bound, input, system, work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Distinct words, the shortest first. Each takes more random rules before it takes the lightest.
fn samples(form: &[Sym], system: &System, work: &mut Work) -> Searched<Vec<Form>> {
    let weight = |form: &[Sym]| -> u64 {
        form.iter().map(|&symbol| u64::from(system[symbol].profile.lightest)).sum()
    };
    if weight(form) > HEAVIEST_SAMPLED {
        return Ok(Vec::new());
    }
    let (mut random, mut words) = (Rng::with_seed(1966), Vec::new());
    for choices in 0..SAMPLES {
        let (mut derived, mut growth) = (form.to_vec(), 0);
        for _ in 0..choices {
            work.spend(1 + derived.len() / 8)?;
            let open = || (0..derived.len()).filter(|&at| !system[derived[at]].rules.is_empty());
            let Some(at) = open().nth(random.u32(..open().count().max(1) as u32) as usize) else {
                break;
            };
            let rules = &system[derived[at]].rules;
            let right = &rules[random.u32(..rules.len() as u32) as usize];
            let grown = growth + weight(right) - weight(&derived[at..=at]);
            if grown <= MOST_GROWTH {
                growth = grown;
                derived.splice(at..=at, right.iter().copied());
            }
        }
        words.push(lightest_word(derived, system, work)?);
    }
    words.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    words.dedup();
    Ok(words)
}

fn lightest_word(mut pending: Form, system: &System, work: &mut Work) -> Searched<Form> {
    let mut word = Vec::new();
    while let Some(symbol) = pending.pop() {
        work.spend(1)?;
        if system.is_letter(symbol) {
            word.push(symbol);
        } else if !system.is_nullable(symbol) {
            pending.extend(&system[symbol].rules[system[symbol].lightest_rule]);
        }
    }
    word.reverse();
    Ok(word)
}
