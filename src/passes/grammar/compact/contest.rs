//! Running each construction no further than it can win, and keeping the smallest result.

use super::super::chomsky::smallest_form;
use super::super::classic::{self, is_separated};
use super::super::equal_nonterminals::simplify;
use super::super::table::{Table, symbol_count};
use super::PASS;
use super::corners::{Abandoned, Bounds, Sketch};
use super::effort::Budget;
use super::letters::Letters;
use super::outline::Outline;
use super::search::search;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::ir::{Cfg, Item};
use crate::limits::{LimitReached, Resource};

/// The classic construction may hold so many symbols, besides a few times the best result's.
const CLASSIC_SYMBOLS: usize = 10_000;

/// A result may pass the limit by so many clauses until its equal predicates are merged.
const ROOM: usize = 100_000;

/// A sketch that is this small is made before the search, which then knows what to beat.
const SMALL_SKETCH: Bounds = Bounds { clauses: usize::MAX, rules: 20_000 };

pub(super) struct Contest<'a> {
    context: &'a Context<'a>,
    /// For intermediate results.
    pub roomy: Context<'a>,
    /// The first of the results with the fewest clauses, and how it was made.
    best: Option<(&'static str, Cfg)>,
    /// The fewest clauses among the results that were too large to write.
    estimate: usize,
    /// Why else a result was not written.
    failure: Option<Error>,
}

impl<'a> Contest<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let mut roomy = context.without_steps();
        roomy.limits.max_clauses = context.limits.max_clauses.saturating_add(ROOM);
        Self { context, roomy, best: None, estimate: usize::MAX, failure: None }
    }

    pub fn enter_source(&mut self, grammar: &Cfg) {
        if grammar.rules.iter().all(|rule| is_separated(&rule.right)) {
            self.best = Some(("the source is separated already", grammar.clone()));
        }
    }

    /// The search's plan and the polynomial construction. Both are counted before they are written.
    pub fn enter_constructions(
        &mut self,
        grammar: &Cfg,
        budget: impl Fn(&Outline) -> Budget,
    ) -> Result<()> {
        let roomy = self.roomy;
        let normal_form = smallest_form(grammar, &roomy);
        let small = normal_form.as_ref().ok().and_then(|form| Sketch::new(form, SMALL_SKETCH).ok());
        let counts = small.iter().map(|sketch| sketch.clauses);
        let rival = counts.chain(self.best.iter().map(|(_, best)| best.rules.len())).min();

        let outline = Outline::new(Letters::new(grammar), grammar.start);
        let blueprint = search(&outline, budget(&outline), rival, roomy.pass(PASS))?;
        let planned = blueprint.as_ref().map_or(usize::MAX, |plan| plan.size.cost() as usize);
        let sketch = match (small, normal_form) {
            (Some(sketch), _) => Some(sketch),
            (None, Ok(form)) => self.sketch_to_beat(&form, planned.min(self.clause_count())),
            (None, Err(error)) => {
                self.failure = Some(error);
                None
            }
        };

        // Merging takes a few clauses off each, so a close second is written too.
        let least = sketch.as_ref().map_or(planned, |sketch| sketch.clauses.min(planned));
        let least = least.min(self.clause_count());
        let has_chance = |clauses: usize| clauses <= least.saturating_add(ROOM.min(least));
        if let Some(blueprint) = blueprint.filter(|_| has_chance(planned)) {
            self.enter("predicates peeled from both ends", blueprint.size.clauses as usize, || {
                blueprint.write(Table::new(grammar.with_rules(Vec::new()), roomy.pass(PASS)))
            });
        }
        if let Some(sketch) = sketch.filter(|it| it.clauses < self.clause_count()) {
            let title = "middles between left and right corners";
            self.enter(title, sketch.clauses, || sketch.write(roomy.pass(PASS)));
        }
        Ok(())
    }

    fn sketch_to_beat(&mut self, normal_form: &Cfg, to_beat: usize) -> Option<Sketch> {
        self.roomy.pass(PASS);
        let most = to_beat.min(self.roomy.limits.max_clauses);
        // A sketch is counted before its equal predicates are merged.
        let bounds = Bounds { clauses: most.saturating_mul(2), rules: most };
        let outcome = Sketch::new(normal_form, bounds);
        if let Err(Abandoned { clauses }) = outcome {
            self.estimate = clauses.max(most);
        }
        outcome.ok()
    }

    /// The classic construction on the predicates that the start uses.
    pub fn enter_classic(&mut self, source: &Cfg) {
        let of_best = self.best.as_ref().map_or(0, |(_, best)| symbol_count(&best.rules));
        let symbols = CLASSIC_SYMBOLS + 4 * (of_best + symbol_count(&source.rules));
        let mut within = Context::default();
        within.limits.max_memory =
            (symbols * size_of::<Item>()).min(self.context.limits.max_memory / 4);
        within.limits.max_clauses = symbols;
        let reachable = source.dependencies().reachable([source.start]);
        let used = source.rules.iter().filter(|rule| reachable[rule.left.index()]);
        if let Ok(result) = classic::separate(source.with_rules(used.cloned().collect()), &within) {
            self.enter("the classic construction", 0, || Ok(result));
        }
    }

    /// Writes a result of so many clauses, unless they are too many.
    fn enter(&mut self, title: &'static str, clauses: usize, write: impl FnOnce() -> Result<Cfg>) {
        if clauses > self.roomy.limits.max_clauses {
            self.estimate = self.estimate.min(clauses);
            return;
        }
        match write().map(simplify) {
            Ok(result) if result.rules.len() < self.clause_count() => {
                self.best = Some((title, result))
            }
            Ok(_) => {}
            Err(error) => self.failure = Some(error),
        }
    }

    fn clause_count(&self) -> usize {
        self.best.as_ref().map_or(usize::MAX, |(_, best)| best.rules.len())
    }

    pub fn winner(self) -> Result<(&'static str, Cfg)> {
        let mut meter = self.context.pass(PASS);
        match (self.best, self.failure) {
            (Some(best), _) => Ok(meter.clauses(best.1.rules.len()).map(|()| best)?),
            (None, Some(Error::Limit(reached))) if reached.resource != Resource::Clauses => {
                Err(reached.into())
            }
            (None, failure) => {
                let at_least = self.roomy.limits.max_clauses;
                let needed = if failure.is_some() { at_least } else { self.estimate };
                let limit = self.context.limits.max_clauses as u64;
                let (resource, needed) = (Resource::Clauses, needed as u64);
                Err(LimitReached { pass: PASS, resource, limit, needed }.into())
            }
        }
    }
}
