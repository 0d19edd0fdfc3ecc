//! Proofs that one grammar's language is within another's, or equal to it. `docs/equality.md` has the
//! argument.
//!
//! [`twins`] and [`search`] write [certificates](certificate) about a [`pair`] of grammars, and only
//! what the [`checker`] accepts leaves this module.

pub mod certificate;
mod checker;
pub mod pair;
mod search;
#[cfg(test)]
mod tests;
mod twins;

use self::certificate::Certificate;
use self::pair::Pair;
use self::search::{Outcome, Search};
use super::joint::JointAlphabet;
use super::{Finding, Relation, Scope, is_regular, mixed};
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::ir::Language;
use crate::{Error, Result};

/// The work that the search may do in all, for each step of the step limit and for each symbol of the
/// grammars. By default that is about half a second, and a second for the grammar of SQL.
const WORK_PER_STEP: u64 = 5;
const WORK_PER_SYMBOL: u64 = 1000;
/// However large the grammars, it is at most so many times the first of these.
const MOST_WORK_FACTOR: u64 = 2;
/// A brief attempt has this part of the work for the steps, which is some hundredths of a second.
const BRIEF_SHARE: u64 = 25;
/// The work for one try at one lemma in the first round, which settles most pairs from a course.
const FIRST_EFFORT: u64 = 15_000;
/// A round tries again what the last gave up on, which adds a third to the work. With faster growth, more
/// would go to the styles that come before the one that succeeds.
const GROWTH: u64 = 4;
/// A round has room for so many tries that fail.
const TRIES_PER_ROUND: u64 = 8;
/// Tests on words are slower in a large grammar, so each try and each round has this much more for
/// each symbol.
const EFFORT_PER_SYMBOL: u64 = 60;
const ROUND_PER_SYMBOL: u64 = 400;
/// The search would spend all its work on the profiles of more symbols than this.
const MOST_SYMBOLS: u64 = 1_000_000;

/// Why one language is within the other.
#[derive(Clone, Debug)]
pub enum Ground {
    Certificate(Certificate),
    /// One of them is regular, and their product decided it.
    Product,
}

#[derive(Clone, Debug)]
pub struct Proof {
    pub pair: Pair,
    /// Whether the certificates only match rule with rule.
    pub has_same_rules: bool,
    /// That the first is within the second, and for an equality the converse too.
    pub grounds: Vec<Ground>,
}

/// Seeks a proof in rounds, so that it can take turns with the search for a difference.
pub struct Attempt<'a> {
    languages: [&'a Language; 2],
    scope: Scope,
    context: Context<'a>,
    pair: &'a Pair,
    size: u64,
    work_left: u64,
    effort: u64,
    is_refuted: bool,
    grounds: Vec<Ground>,
    /// For the first inclusion that has no ground yet.
    search: Option<Search<'a>>,
}

/// The grammars of two languages, unless no proof about them is wanted or one is too large to build.
pub fn pair_of(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Option<Pair>> {
    if scope.relation == Relation::Disjoint {
        return Ok(None);
    }
    let joint = JointAlphabet::new(languages);
    let Ok(grammars) = catch_limit(joint.grammars(languages, context))? else { return Ok(None) };
    Ok(Some(Pair::new(grammars.map(|it| it.trimmed()), joint.alphabet, scope.ignore_empty)))
}

impl<'a> Attempt<'a> {
    pub fn new(
        pair: &'a Pair,
        languages: [&'a Language; 2],
        scope: Scope,
        context: &Context<'a>,
    ) -> Self {
        let size: u64 = pair.rules.of.iter().flatten().map(|right| 1 + right.len() as u64).sum();
        let plain = context.limits.max_steps.saturating_mul(WORK_PER_STEP);
        let work_left = plain
            .saturating_add(size * WORK_PER_SYMBOL)
            .min(plain.saturating_mul(MOST_WORK_FACTOR));
        let (grounds, search) = Default::default();
        let context = *context;
        Self {
            languages,
            scope,
            context,
            pair,
            size,
            work_left,
            effort: FIRST_EFFORT,
            is_refuted: false,
            grounds,
            search,
        }
    }

    /// The same with little more work than the size of the grammars calls for.
    pub fn brief(self) -> Self {
        let plain = self.context.limits.max_steps.saturating_mul(WORK_PER_STEP) / BRIEF_SHARE;
        let work = plain.saturating_add(self.size * WORK_PER_SYMBOL);
        Self { work_left: self.work_left.min(work), ..self }
    }

    /// Whether the search has met a word that shows that there is no proof.
    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// Runs all the rounds that are left.
    pub fn finish(&mut self) -> Result<Option<Proof>> {
        while self.work_left > 0 {
            if let proof @ Some(_) = self.round()? {
                return Ok(proof);
            }
        }
        Ok(None)
    }

    pub fn round(&mut self) -> Result<Option<Proof>> {
        if self.work_left == 0 {
            return Ok(None);
        }
        let found = catch_limit(self.try_round())?;
        self.effort = self.effort.saturating_mul(GROWTH);
        if found.is_err() || self.is_refuted || self.size > MOST_SYMBOLS {
            self.work_left = 0;
        }
        if self.work_left == 0 {
            self.search = None;
        }
        Ok(found.ok().flatten())
    }

    fn try_round(&mut self) -> Result<Option<Proof>> {
        let sides = if self.scope.relation == Relation::Equal { 2 } else { 1 };
        if self.effort == FIRST_EFFORT
            && let Some(certificates) = twins::prove(self.pair, &self.context)?
        {
            self.grounds = certificates.into_iter().take(sides).map(Ground::Certificate).collect();
            return self.checked(true).map(Some);
        }
        while self.grounds.len() < sides && self.size <= MOST_SYMBOLS {
            let Some(ground) = self.ground(self.grounds.len())? else { break };
            self.grounds.push(ground);
            self.search = None;
        }
        (self.grounds.len() == sides).then(|| self.checked(false)).transpose()
    }

    fn ground(&mut self, side: usize) -> Result<Option<Ground>> {
        let is_new = self.search.is_none();
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(Search::new(self.pair, side, &self.context)?),
        };
        let round = self
            .effort
            .saturating_mul(TRIES_PER_ROUND)
            .saturating_add(self.size * ROUND_PER_SYMBOL);
        let (work, before) = (round.min(self.work_left), search.spent());
        let outcome =
            search.advance(work, self.effort.saturating_add(self.size * EFFORT_PER_SYMBOL))?;
        // A round that ends early counts as a whole try, so that the rounds end.
        let spent = search.spent() - before;
        let is_proved = matches!(outcome, Outcome::Proved(_));
        self.work_left =
            self.work_left.saturating_sub(if is_proved { spent } else { spent.max(self.effort) });
        match outcome {
            Outcome::Proved(certificate) => return Ok(Some(Ground::Certificate(certificate))),
            Outcome::Refuted => self.is_refuted = true,
            Outcome::Open if is_new => return self.by_product(side),
            Outcome::Open => {}
        }
        Ok(None)
    }

    /// Half of an equality of a grammar and a regular language. A plain inclusion has been tried so.
    fn by_product(&mut self, side: usize) -> Result<Option<Ground>> {
        let languages = [self.languages[side], self.languages[1 - side]];
        let as_automaton = languages.map(is_regular);
        if self.scope.relation != Relation::Equal || as_automaton[0] == as_automaton[1] {
            return Ok(None);
        }
        let scope = Scope { relation: Relation::Subset, ..self.scope };
        let finding = mixed::compare(languages, as_automaton, scope, &self.context)?;
        self.is_refuted = matches!(finding, Some(Finding::Different { .. }));
        Ok(matches!(finding, Some(Finding::Equal)).then_some(Ground::Product))
    }

    fn checked(&mut self, has_same_rules: bool) -> Result<Proof> {
        let (pair, meter) = (self.pair, &mut self.context.silent_pass("the proof"));
        for (side, ground) in self.grounds.iter().enumerate() {
            if let Ground::Certificate(certificate) = ground
                && !checker::accepts(&pair.rules, pair.inclusion(side), certificate, meter)?
            {
                return Err(Error::refused(
                    "the comparison found a proof that the checker rejects; this is a bug in efsc",
                ));
            }
        }
        Ok(Proof { pair: pair.clone(), has_same_rules, grounds: std::mem::take(&mut self.grounds) })
    }
}
