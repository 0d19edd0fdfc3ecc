//! Running each construction no further than it can win, and keeping the smallest result.

use super::super::classic::{self, is_separated};
use super::allowance::Allowance;
use super::corners::{Bounds, MiddleGrammar};
use super::letter_search::search_by_letters;
use super::letters::Letters;
use super::phrase_search::search_by_phrases;
use super::sets::Sets;
use super::siblings::{Merge, merge_siblings};
use super::structure::CallStructure;
use super::writing::FinishedPlan;
use crate::base::context::Context;
use crate::base::error::Result;
use crate::base::limits::{LimitReached, Limits, Resource};
use crate::ir::{Cfg, Item};
use crate::passes::grammar::chomsky::smallest_form;
use crate::passes::grammar::equal_nonterminals::simplify;
use crate::passes::grammar::fallback::catch_limit;
use crate::passes::grammar::table::{Table, symbol_count};

pub(super) const PASS: &str = "compact variable separation";

/// The classic construction may hold so many symbols, plus a multiple of those in the source and
/// the best result. That lets it finish where it could win, and stops it early where it blows up.
const CLASSIC_SYMBOLS: usize = 10_000;
const CLASSIC_GROWTH: usize = 4;

/// A result may pass the limit by so many clauses until its equal predicates are merged. A wider
/// margin saves more results from a refusal, and writes more that are then refused anyway.
const MERGING_MARGIN: usize = 100_000;

/// Within these bounds the middles are cheap, so they are counted before the searches, which then
/// know what they have to beat.
const CHEAP_MIDDLES: Bounds = Bounds { clauses: u64::MAX, rules: 20_000 };

/// A result of so many clauses is written in a few milliseconds, so it is written even if its
/// count is far behind: merging may still shrink it severalfold.
const SMALL_RESULT: u64 = 5_000;

/// The search by letters takes time that is quadratic in the length of a rule. A grammar with a
/// longer rule than this is left to the search by phrases, which cuts its rules.
const LONGEST_PEELED: usize = 256;

/// The search by letters is cut short if its first plan is larger than the plan by phrases by this
/// factor, since it seldom catches up from there. It makes no sets of its own, so with types it has
/// to be nearly level.
const MOST_BEHIND: f64 = 12.0;
const MOST_BEHIND_WITH_TYPES: f64 = 2.0;

/// Phrases make clauses longer, so their result has to be smaller by this factor to win.
const CLEARLY_SMALLER: f64 = 1.05;

/// What may stand beside a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constants {
    Plain,
    /// Also a variable whose type holds only single symbols.
    Typed,
}

pub(super) struct Contest<'a> {
    context: &'a Context<'a>,
    /// The context for results whose equal predicates are not merged yet.
    intermediate: Context<'a>,
    constants: Constants,
    sets: &'a mut Sets,
    best: Option<Entry>,
    /// The fewest clauses among the plans that were too large to write.
    estimate: Option<u64>,
    /// The last limit that stopped a construction while it ran.
    failure: Option<LimitReached>,
}

/// A finished result. Of those with the fewest clauses, the first wins.
pub(super) struct Entry {
    /// How it was made.
    pub title: &'static str,
    pub grammar: Cfg,
    /// Its rules and the members of its sets.
    clauses: u64,
    /// Its clauses are multiplied by this when it is compared with another.
    handicap: f64,
}

/// A context that shows no steps, and whose limit on clauses is higher by [`MERGING_MARGIN`].
pub(super) fn for_intermediate_results<'a>(context: &Context<'a>) -> Context<'a> {
    let mut intermediate = context.without_steps();
    intermediate.limits.max_clauses = context.limits.max_clauses.saturating_add(MERGING_MARGIN);
    intermediate
}

impl<'a> Contest<'a> {
    pub fn new(constants: Constants, sets: &'a mut Sets, context: &'a Context<'a>) -> Self {
        let intermediate = for_intermediate_results(context);
        Self { context, intermediate, constants, sets, best: None, estimate: None, failure: None }
    }

    pub fn enter_source(&mut self, grammar: &Cfg) {
        if grammar.rules.iter().all(|rule| is_separated(&rule.right)) {
            self.consider("the source is separated already", grammar.clone(), 1.0);
        }
    }

    /// Enters the plans of both searches, and the polynomial construction. All are counted before
    /// they are written. `gathered` is the grammar with one terminal for each set. For a typed
    /// result, `grammar` is that same grammar.
    pub fn enter_constructions(
        &mut self,
        grammar: &Cfg,
        gathered: &Cfg,
        allowance: impl Fn(&CallStructure) -> Allowance,
    ) -> Result<()> {
        let intermediate = self.intermediate;
        let normal_form = catch_limit(smallest_form(grammar, &intermediate))?;
        let small = match &normal_form {
            Ok(form) => MiddleGrammar::new(form, CHEAP_MIDDLES, &intermediate)?,
            Err(_) => None,
        };
        let counts = small.iter().map(|middles| middles.clauses);
        let rival = counts.chain(self.best.iter().map(|best| best.clauses)).min();

        let letters = Letters::in_phrases(gathered, self.sets, self.constants == Constants::Typed);
        let structure = CallStructure::new(letters, gathered.start);
        let by_phrases = self.plan_in_phrases(&structure, allowance(&structure), rival)?;
        intermediate.check_cancelled()?;
        let in_phrases = cost(&by_phrases);
        let worth_writing = in_phrases.saturating_mul(2).saturating_add(SMALL_RESULT);

        let structure = CallStructure::new(Letters::new(grammar), grammar.start);
        let to_beat = by_phrases.as_ref().map(|plan| plan.size.cost());
        let by_letters = self.plan_in_letters(&structure, allowance(&structure), rival, to_beat)?;
        intermediate.check_cancelled()?;
        let planned = cost(&by_letters);

        let middles = match (small, normal_form) {
            (Some(middles), _) => Some(middles),
            (None, Ok(form)) => self.middles_to_beat(&form, planned.min(worth_writing))?,
            (None, Err(error)) => {
                self.failure = Some(error);
                None
            }
        };

        // Merging takes a few clauses off each, so a close second is written too.
        let least = middles.as_ref().map_or(planned, |middles| middles.clauses.min(planned));
        let least = least.min(self.clause_count());
        let margin = least.min(MERGING_MARGIN as u64);
        let has_chance = |clauses: u64| clauses <= least.saturating_add(margin).min(worth_writing);
        if let Some(plan) = by_letters.filter(|_| has_chance(planned)) {
            self.enter("predicates peeled from both ends", plan.size.clauses, 1.0, |sets| {
                let table = Table::new(grammar.with_rules(Vec::new()), intermediate.pass(PASS));
                plan.write(table, sets)
            })?;
        }
        let to_beat = self.clause_count().min(worth_writing);
        if let Some(middles) = middles.filter(|middles| middles.clauses < to_beat) {
            let title = "middles between left and right corners";
            self.enter(title, middles.clauses as f64, 1.0, |_| {
                middles.write(intermediate.pass(PASS))
            })?;
        }
        if let Some(plan) = by_phrases.filter(|_| has_chance(in_phrases)) {
            self.enter_phrases(&plan, gathered)?;
        }
        Ok(())
    }

    /// `rival` is the size of a result that is to be had without a search.
    fn plan_in_phrases<'o>(
        &self,
        structure: &'o CallStructure<'o>,
        allowance: Allowance,
        rival: Option<u64>,
    ) -> Result<Option<FinishedPlan<'o>>>
    where
        'a: 'o,
    {
        // The search for a plain result gives up once it has no hope of fitting the limit. A limit
        // below the default must not make it give up sooner, or a refusal would name a wrong size.
        // The search for a typed result goes on regardless, since nothing comes after it.
        let default_limit = Limits::default().max_clauses + MERGING_MARGIN;
        let limit = self.intermediate.limits.max_clauses.max(default_limit) as u64;
        let limit = (self.constants == Constants::Plain).then_some(limit);
        let wanted = limit.into_iter().chain(rival).min().map_or(f64::INFINITY, |it| it as f64);
        // Such a grammar has hardly any phrases, and the other constructions do better on it.
        let allowance = if allowance.is_mostly_one_group { allowance.short() } else { allowance };
        search_by_phrases(structure, allowance, wanted, self.intermediate.pass(PASS))
    }

    fn plan_in_letters<'o>(
        &self,
        structure: &'o CallStructure<'o>,
        allowance: Allowance,
        rival: Option<u64>,
        in_phrases: Option<f64>,
    ) -> Result<Option<FinishedPlan<'o>>>
    where
        'a: 'o,
    {
        let mut words = structure.letters.rules.iter().flatten();
        let allowance = match (in_phrases, self.constants) {
            (None, _) => allowance,
            _ if words.any(|word| word.len() > LONGEST_PEELED) => return Ok(None),
            (Some(cost), Constants::Plain) => allowance.unless_above(MOST_BEHIND * cost),
            (Some(cost), Constants::Typed) => allowance.unless_above(MOST_BEHIND_WITH_TYPES * cost),
        };
        search_by_letters(structure, allowance, rival, self.intermediate.pass(PASS))
    }

    fn enter_phrases(&mut self, plan: &FinishedPlan, gathered: &Cfg) -> Result<()> {
        let (intermediate, constants) = (self.intermediate, self.constants);
        self.enter("phrases peeled from both ends", plan.size.clauses, CLEARLY_SMALLER, |sets| {
            let table = Table::new(gathered.with_rules(Vec::new()), intermediate.pass(PASS));
            let with_sets = plan.write(table, sets)?;
            match constants {
                Constants::Plain => {
                    sets.expand(simplify(with_sets, &intermediate)?, intermediate.pass(PASS))
                }
                Constants::Typed => Ok(with_sets),
            }
        })
    }

    /// The polynomial construction, unless it cannot beat a plan of so many clauses.
    fn middles_to_beat(&self, normal_form: &Cfg, planned: u64) -> Result<Option<MiddleGrammar>> {
        // Tells the observer that the time from here on belongs to this pass.
        self.intermediate.pass(PASS);
        let most =
            planned.min(self.clause_count()).min(self.intermediate.limits.max_clauses as u64);
        // The middles are counted before their equal predicates are merged, so they get a margin.
        let bounds = Bounds { clauses: most.saturating_mul(2), rules: most };
        MiddleGrammar::new(normal_form, bounds, &self.intermediate)
    }

    /// The classic construction on the predicates that the start uses.
    pub fn enter_classic(&mut self, source: &Cfg) -> Result<()> {
        let of_best = self.best.as_ref().map_or(0, |best| symbol_count(&best.grammar.rules));
        let symbols = CLASSIC_GROWTH.saturating_mul(of_best + symbol_count(&source.rules));
        let symbols = symbols.saturating_add(CLASSIC_SYMBOLS);
        let mut within = self.context.silent_attempt(Limits::default());
        within.limits.max_memory =
            symbols.saturating_mul(size_of::<Item>()).min(self.context.limits.max_memory / 4);
        within.limits.max_clauses = symbols;
        let reachable = source.dependencies().reachable([source.start]);
        let used = source.rules.iter().filter(|rule| reachable[rule.left.index()]);
        match catch_limit(classic::separate(source.with_rules(used.cloned().collect()), &within))? {
            Ok(result) => self.enter("the classic construction", 0.0, 1.0, |_| Ok(result)),
            Err(_) => Ok(()),
        }
    }

    /// Writes a result of so many clauses, unless they are too many.
    fn enter(
        &mut self,
        title: &'static str,
        clauses: f64,
        handicap: f64,
        write: impl FnOnce(&mut Sets) -> Result<Cfg>,
    ) -> Result<()> {
        let clauses = clauses as u64;
        if clauses > self.intermediate.limits.max_clauses as u64 {
            self.estimate = Some(self.estimate.map_or(clauses, |other| other.min(clauses)));
            return Ok(());
        }
        match catch_limit(write(self.sets))? {
            Ok(result) => {
                let mut result = simplify(result, self.context)?;
                if self.constants == Constants::Typed {
                    result = merge_siblings(result, self.sets, Merge::Profitable, self.context)?;
                }
                self.consider(title, result, handicap);
            }
            Err(reached) => self.failure = Some(reached),
        }
        Ok(())
    }

    fn consider(&mut self, title: &'static str, grammar: Cfg, handicap: f64) {
        let facts: usize = self.sets.members_in(&grammar.rules).map(Vec::len).sum();
        let clauses = (grammar.rules.len() + facts) as u64;
        let score = |entry: &Entry| entry.handicap * entry.clauses as f64;
        let entry = Entry { title, grammar, clauses, handicap };
        if self.best.as_ref().is_none_or(|best| score(&entry) < score(best)) {
            self.best = Some(entry);
        }
    }

    fn clause_count(&self) -> u64 {
        self.best.as_ref().map_or(u64::MAX, |best| best.clauses)
    }

    pub fn winner(self) -> Result<Entry> {
        let mut meter = self.context.pass(PASS);
        let limit = self.context.limits.max_clauses as u64;
        let reached = |needed: u64| self.context.limit_reached(PASS, Resource::Clauses, needed);
        match (self.best, self.failure, self.estimate) {
            // With a higher limit the plan would be written, and might merge to less.
            (Some(best), _, Some(_)) if best.clauses > limit => {
                Err(reached(best.clauses).estimated().into())
            }
            (Some(best), ..) => meter.clauses(best.clauses as usize).map(|()| best),
            (None, Some(other), _) if other.resource != Resource::Clauses => Err(other.into()),
            (None, _, Some(planned)) => Err(reached(planned).estimated().into()),
            (None, _, None) => Err(reached(limit.saturating_add(1)).into()),
        }
    }
}

fn cost(plan: &Option<FinishedPlan>) -> u64 {
    plan.as_ref().map_or(u64::MAX, |plan| plan.size.cost() as u64)
}
