//! Running each construction no further than it can win, and keeping the smallest result.

use super::super::classic::{self, is_separated};
use super::corners::{Bounds, Sketch};
use super::effort::Budget;
use super::letters::Letters;
use super::manner::descend;
use super::outline::Outline;
use super::search::search;
use super::sets::Sets;
use super::siblings::{Merge, merge_siblings};
use super::writing::Blueprint;
use super::{Constants, PASS};
use crate::base::context::Context;
use crate::base::error::{Error, Result};
use crate::base::limits::{Limits, Resource};
use crate::ir::{Cfg, Item};
use crate::passes::grammar::chomsky::smallest_form;
use crate::passes::grammar::equal_nonterminals::simplify;
use crate::passes::grammar::table::{Table, symbol_count};

/// The classic construction may hold so many symbols, besides a few times the best result's.
const CLASSIC_SYMBOLS: usize = 10_000;

/// A result may pass the limit by so many clauses until its equal predicates are merged.
const ROOM: usize = 100_000;

/// A sketch that is this small is made before the search, which then knows what to beat.
const SMALL_SKETCH: Bounds = Bounds { clauses: usize::MAX, rules: 20_000 };

/// A result of so many clauses is written in a few milliseconds.
const SMALL_RESULT: usize = 5_000;

/// The search by letters is quadratic in the length of a rule, so it leaves longer ones to the other.
const LONGEST_PEELED: usize = 256;

/// The search by letters seldom catches up from a first plan that is larger by this factor. It makes
/// no sets of its own, so with types it has to be nearly level.
const MOST_BEHIND: f64 = 12.0;
const MOST_BEHIND_WITH_TYPES: f64 = 2.0;

/// Phrases make clauses longer, so their result has to be smaller by this factor.
const CLEARLY_SMALLER: f64 = 1.05;

pub(super) struct Contest<'a> {
    context: &'a Context<'a>,
    /// For intermediate results.
    roomy: Context<'a>,
    constants: Constants,
    sets: &'a mut Sets,
    best: Option<Entry>,
    /// The fewest clauses among the plans that were too large to write.
    estimate: Option<usize>,
    /// Why else a result was not written.
    failure: Option<Error>,
}

/// The first of the results with the fewest clauses.
pub(super) struct Entry {
    /// How it was made.
    pub title: &'static str,
    pub grammar: Cfg,
    /// Its rules and the members of its sets.
    clauses: usize,
    handicap: f64,
}

/// The context for results that are not final.
pub(super) fn roomy<'a>(context: &Context<'a>) -> Context<'a> {
    let mut roomy = context.without_steps();
    roomy.limits.max_clauses = context.limits.max_clauses.saturating_add(ROOM);
    roomy
}

impl<'a> Contest<'a> {
    pub fn new(constants: Constants, sets: &'a mut Sets, context: &'a Context<'a>) -> Self {
        let roomy = roomy(context);
        Self { context, roomy, constants, sets, best: None, estimate: None, failure: None }
    }

    pub fn enter_source(&mut self, grammar: &Cfg) {
        if grammar.rules.iter().all(|rule| is_separated(&rule.right)) {
            self.consider("the source is separated already", grammar.clone(), 1.0);
        }
    }

    /// The plans of both searches, and the polynomial construction. All are counted before they
    /// are written. `gathered` is `grammar` with sets, which for a typed result has them too.
    pub fn enter_constructions(
        &mut self,
        grammar: &Cfg,
        gathered: &Cfg,
        budget: impl Fn(&Outline) -> Budget,
    ) -> Result<()> {
        let roomy = self.roomy;
        let normal_form = smallest_form(grammar, &roomy);
        let small = normal_form.as_ref().ok().and_then(|form| Sketch::new(form, SMALL_SKETCH));
        let counts = small.iter().map(|sketch| sketch.clauses);
        let rival = counts.chain(self.best.iter().map(|best| best.clauses)).min();

        let letters = Letters::in_phrases(gathered, self.sets, self.constants == Constants::Typed);
        let outline = Outline::new(letters, gathered.start);
        let by_phrases = self.plan_in_phrases(&outline, budget(&outline), rival)?;
        let in_phrases = cost(&by_phrases);
        // Small results are quick to write, and merging may shrink them severalfold.
        let worth_writing = in_phrases.saturating_mul(2).saturating_add(SMALL_RESULT);

        let outline = Outline::new(Letters::new(grammar), grammar.start);
        let to_beat = by_phrases.as_ref().map(|plan| plan.size.cost());
        let by_letters = self.plan_in_letters(&outline, budget(&outline), rival, to_beat)?;
        let planned = cost(&by_letters);

        let sketch = match (small, normal_form) {
            (Some(sketch), _) => Some(sketch),
            (None, Ok(form)) => self.sketch_to_beat(&form, planned.min(worth_writing)),
            (None, Err(error)) => {
                self.failure = Some(error);
                None
            }
        };

        // Merging takes a few clauses off each, so a close second is written too.
        let least = sketch.as_ref().map_or(planned, |sketch| sketch.clauses.min(planned));
        let least = least.min(self.clause_count());
        let has_chance =
            |clauses: usize| clauses <= least.saturating_add(ROOM.min(least)).min(worth_writing);
        if let Some(plan) = by_letters.filter(|_| has_chance(planned)) {
            self.enter("predicates peeled from both ends", plan.size.clauses, 1.0, |sets| {
                plan.write(Table::new(grammar.with_rules(Vec::new()), roomy.pass(PASS)), sets)
            });
        }
        let to_beat = self.clause_count().min(worth_writing);
        if let Some(sketch) = sketch.filter(|sketch| sketch.clauses < to_beat) {
            let title = "middles between left and right corners";
            self.enter(title, sketch.clauses as f64, 1.0, |_| sketch.write(roomy.pass(PASS)));
        }
        if let Some(plan) = by_phrases.filter(|_| has_chance(in_phrases)) {
            self.enter_phrases(&plan, gathered);
        }
        Ok(())
    }

    /// `rival` is the size of a result that is to be had without a search.
    fn plan_in_phrases<'o>(
        &self,
        outline: &'o Outline<'o>,
        budget: Budget,
        rival: Option<usize>,
    ) -> Result<Option<Blueprint<'o>>> {
        // A typed result is the last resort. A lower limit must not change a plain one, or a
        // refusal would name a wrong size.
        let limit = self.roomy.limits.max_clauses.max(Limits::default().max_clauses + ROOM);
        let limit = (self.constants == Constants::Plain).then_some(limit);
        let wanted = limit.into_iter().chain(rival).min().map_or(f64::INFINITY, |it| it as f64);
        // A knot has no phrases to speak of, and the other constructions do better on it.
        let budget = if budget.is_knot { budget.short() } else { budget };
        descend(outline, budget, wanted, self.roomy.pass(PASS))
    }

    fn plan_in_letters<'o>(
        &self,
        outline: &'o Outline<'o>,
        budget: Budget,
        rival: Option<usize>,
        in_phrases: Option<f64>,
    ) -> Result<Option<Blueprint<'o>>>
    where
        'a: 'o,
    {
        let mut words = outline.letters.rules.iter().flatten();
        let budget = match (in_phrases, self.constants) {
            (None, _) => budget,
            _ if words.any(|word| word.len() > LONGEST_PEELED) => return Ok(None),
            (Some(cost), Constants::Plain) => budget.unless_above(MOST_BEHIND * cost),
            (Some(cost), Constants::Typed) => budget.unless_above(MOST_BEHIND_WITH_TYPES * cost),
        };
        search(outline, budget, rival, self.roomy.pass(PASS))
    }

    fn enter_phrases(&mut self, plan: &Blueprint, gathered: &Cfg) {
        let (roomy, constants) = (self.roomy, self.constants);
        self.enter("phrases peeled from both ends", plan.size.clauses, CLEARLY_SMALLER, |sets| {
            let table = Table::new(gathered.with_rules(Vec::new()), roomy.pass(PASS));
            let with_sets = plan.write(table, sets)?;
            match constants {
                Constants::Plain => sets.expand(simplify(with_sets), roomy.pass(PASS)),
                Constants::Typed => Ok(with_sets),
            }
        });
    }

    fn sketch_to_beat(&self, normal_form: &Cfg, planned: usize) -> Option<Sketch> {
        self.roomy.pass(PASS);
        let most = planned.min(self.clause_count()).min(self.roomy.limits.max_clauses);
        // A sketch is counted before its equal predicates are merged.
        Sketch::new(normal_form, Bounds { clauses: most.saturating_mul(2), rules: most })
    }

    /// The classic construction on the predicates that the start uses.
    pub fn enter_classic(&mut self, source: &Cfg) {
        let of_best = self.best.as_ref().map_or(0, |best| symbol_count(&best.grammar.rules));
        let symbols = CLASSIC_SYMBOLS + 4 * (of_best + symbol_count(&source.rules));
        let mut within = self.context.silent_attempt(Limits::default());
        within.limits.max_memory =
            (symbols * size_of::<Item>()).min(self.context.limits.max_memory / 4);
        within.limits.max_clauses = symbols;
        let reachable = source.dependencies().reachable([source.start]);
        let used = source.rules.iter().filter(|rule| reachable[rule.left.index()]);
        if let Ok(result) = classic::separate(source.with_rules(used.cloned().collect()), &within) {
            self.enter("the classic construction", 0.0, 1.0, |_| Ok(result));
        }
    }

    /// Writes a result of so many clauses, unless they are too many.
    fn enter(
        &mut self,
        title: &'static str,
        clauses: f64,
        handicap: f64,
        write: impl FnOnce(&mut Sets) -> Result<Cfg>,
    ) {
        let clauses = clauses as usize;
        if clauses > self.roomy.limits.max_clauses {
            self.estimate = Some(self.estimate.map_or(clauses, |other| other.min(clauses)));
            return;
        }
        match write(self.sets).map(simplify) {
            Ok(result) if self.constants == Constants::Plain => {
                self.consider(title, result, handicap)
            }
            Ok(result) => {
                let merged = merge_siblings(result, self.sets, Merge::Paying);
                self.consider(title, merged, handicap);
            }
            Err(error) => self.failure = Some(error),
        }
    }

    fn consider(&mut self, title: &'static str, grammar: Cfg, handicap: f64) {
        let facts: usize = self.sets.members_in(&grammar.rules).map(Vec::len).sum();
        let clauses = grammar.rules.len() + facts;
        let score = |entry: &Entry| entry.handicap * entry.clauses as f64;
        let entry = Entry { title, grammar, clauses, handicap };
        if self.best.as_ref().is_none_or(|best| score(&entry) < score(best)) {
            self.best = Some(entry);
        }
    }

    fn clause_count(&self) -> usize {
        self.best.as_ref().map_or(usize::MAX, |best| best.clauses)
    }

    pub fn winner(self) -> Result<Entry> {
        let mut meter = self.context.pass(PASS);
        let limit = self.context.limits.max_clauses as u64;
        let reached = |needed: u64| self.context.limit_reached(PASS, Resource::Clauses, needed);
        match (self.best, self.failure, self.estimate) {
            // With a higher limit the plan would be written, and might merge to less.
            (Some(best), _, Some(_)) if best.clauses as u64 > limit => {
                Err(reached(best.clauses as u64).estimated().into())
            }
            (Some(best), ..) => meter.clauses(best.clauses).map(|()| best),
            (None, Some(Error::Limit(other)), _) if other.resource != Resource::Clauses => {
                Err(other.into())
            }
            (None, _, Some(planned)) => Err(reached(planned as u64).estimated().into()),
            (None, _, None) => Err(reached(limit.saturating_add(1)).into()),
        }
    }
}

fn cost(plan: &Option<Blueprint>) -> usize {
    plan.as_ref().map_or(usize::MAX, |plan| plan.size.cost() as usize)
}
