//! The search by phrases, which suits the grammars of real languages.
//!
//! Each [preset](Preset) ends in another local optimum. So the search makes a quick run from each,
//! then longer runs from the best of them, and last refines the best plan with the steps left.

use super::algebra::Algebra;
use super::allowance::Allowance;
use super::descent::{Descent, SMALL_GAIN, Snapshot};
use super::forms::Forms;
use super::preset::Preset;
use super::strategy::Change;
use super::structure::CallStructure;
use super::writing::FinishedPlan;
use crate::base::context::Meter;
use crate::base::error::Result;
use crate::passes::grammar::effort::Attempt;

/// One change may take the steps for improvement divided by this. That is enough for a few counts
/// of the largest useful plan, and a change that blows up leaves steps for the others.
const CHANGES_PER_BUDGET: u64 = 32;

/// The search ends if its best plan is larger than what is wanted by this factor. Longer runs and
/// refining are not expected to make up so much.
const BEYOND_REPAIR: f64 = 16.0;

/// The part of all steps that may be spent by the end of the quick runs, and of the longer runs.
/// Runs find a better optimum and refining makes more of one, so each gets about half.
const FOR_FIRST_RUNS: f64 = 0.3;
const FOR_ALL_RUNS: f64 = 0.55;

/// Until there is a plan, so many presets are tried even if the steps are used up. One preset can
/// blow up where the next does not, but each failure costs the steps of a first plan.
const MOST_FAILED_RUNS: usize = 2;

/// If a result of at most so many clauses is in hand, a first plan gets only the steps that this
/// result is worth. A grammar with a larger one may need all the steps for any plan at all.
const SMALL_RIVAL: f64 = 20_000.0;

/// Longer runs are made only if there were steps for so many quick ones. Where runs are slower
/// than that, the steps gain more in refining.
const FEWEST_FIRST_RUNS: usize = 3;

/// The least share of the clauses that a node must have for a climb to visit it: in a quick run, in
/// a longer one, and at the end of refining. A lower share visits more nodes for less gain each.
/// The coarse climb gains most of what there is to gain, so it is enough to rank the presets.
const COARSE: f64 = 0.003;
const MEDIUM: f64 = 0.000_5;
const FINE: f64 = 0.000_02;

/// The smallest plan that is found, if any is, before the steps run out or the work is cancelled.
/// The search ends early where there is no hope of `wanted` clauses.
pub(super) fn search_by_phrases<'a>(
    structure: &'a CallStructure<'a>,
    allowance: Allowance,
    wanted: f64,
    mut meter: Meter<'a>,
) -> Result<Option<FinishedPlan<'a>>> {
    let mut algebra = Algebra::new(true, &meter.context());
    algebra.pool.effort.allow(allowance.first_plan);
    let Ok(mut forms) = Forms::unsettled(structure, &mut algebra) else {
        return Ok(None);
    };
    let steps_per_change = allowance.improvement / CHANGES_PER_BUDGET;
    let Ok(descent) = Descent::new(&mut forms, &mut algebra, steps_per_change) else {
        return Ok(None);
    };
    let changes = Change::all(structure);
    let mut search =
        PhraseSearch { descent, allowance, changes, best: None, wanted, is_refining: false };
    let mut ranking = Vec::new();
    for preset in &Preset::ALL {
        let is_needed = search.best.is_none() && ranking.len() < MOST_FAILED_RUNS;
        if is_needed || search.has_time(FOR_FIRST_RUNS, ranking.len()) {
            ranking.push((search.run(preset, false).unwrap_or(f64::INFINITY), preset));
            meter.memory(search.descent.bytes())?;
        }
    }
    ranking.sort_by(|a, b| a.0.total_cmp(&b.0));
    let has_time = ranking.len() >= FEWEST_FIRST_RUNS;
    for &(_, preset) in ranking.iter().filter(|(cost, _)| has_time && cost.is_finite()) {
        if search.descent.left_until(search.share(FOR_ALL_RUNS)) > 0 && !search.is_hopeless() {
            search.run(preset, true).unwrap_or_default();
            meter.memory(search.descent.bytes())?;
        }
    }
    Ok(search.refine())
}

struct PhraseSearch<'a, 'o> {
    descent: Descent<'a, 'o>,
    allowance: Allowance,
    changes: Vec<Change>,
    best: Option<Snapshot<'o>>,
    wanted: f64,
    is_refining: bool,
}

impl<'a, 'o: 'a> PhraseSearch<'a, 'o> {
    /// A part of the steps that the best result so far is worth.
    fn share(&self, part: f64) -> u64 {
        let best = self.best.as_ref().map_or(f64::INFINITY, |best| best.cost);
        let least = best.min(self.descent.cost).min(self.wanted);
        let extra_near_limit =
            if self.is_refining { self.allowance.extra_near_limit(least) } else { 0.0 };
        (part * (self.allowance.worth_by_phrases(least) + extra_near_limit)) as u64
    }

    /// A part of the steps that are left. No phase takes all of them, so the next always has some.
    fn left(&self, part: f64) -> u64 {
        (part * self.descent.left_until(self.share(1.0)) as f64) as u64
    }

    fn is_hopeless(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.cost > BEYOND_REPAIR * self.wanted)
    }

    /// Whether one more run like those so far would be half done within this part of the steps.
    fn has_time(&self, part: f64, runs: usize) -> bool {
        self.descent.left_until(self.share(part)) > self.descent.spent() / runs.max(1) as u64 / 2
    }

    /// The cost that a preset leads to. A longer run `sweeps`: it also tries each change of
    /// strategy on the whole plan.
    fn run(&mut self, preset: &Preset, sweeps: bool) -> Attempt<f64> {
        // Nobody should wait long for a first plan that has a small result to beat.
        let to_finish = match self.best {
            None if self.wanted > SMALL_RIVAL => self.allowance.first_plan,
            None => self.allowance.first_plan.min(self.share(0.5)),
            Some(_) => self.left(0.2),
        };
        let to_choose = self.left(if self.best.is_none() || sweeps { 0.2 } else { 0.1 });
        if let Err(exhausted) = self.descent.settle(preset, to_choose, to_finish) {
            self.descent.cost = f64::INFINITY;
            return Err(exhausted);
        }
        if sweeps {
            self.descent.sweep(&self.changes, self.descent.spent() + self.left(0.3));
        }
        let (least_share, part) = if sweeps { (MEDIUM, 0.2) } else { (COARSE, 0.06) };
        self.descent.improve(least_share, self.left(part))?;
        if self.best.as_ref().is_none_or(|best| self.descent.cost < best.cost) {
            self.best = Some(self.descent.snapshot()?);
        }
        Ok(self.descent.cost)
    }

    /// Takes all kinds of move in turn on the best plan, while they gain and steps are left.
    fn refine(mut self) -> Option<FinishedPlan<'o>> {
        let mut goes_on = !self.is_hopeless();
        self.is_refining = true;
        self.descent.resume(self.best.take()?).ok()?;
        while goes_on && self.left(1.0) > self.share(0.05) {
            let before = self.descent.cost;
            self.descent.improve(MEDIUM, self.left(0.5)).ok()?;
            self.descent.reconsider(self.descent.spent() + self.left(0.25)).ok()?;
            self.descent.sweep(&self.changes, self.descent.spent() + self.left(0.35));
            self.descent.improve(FINE, self.left(0.7)).ok()?;
            goes_on = self.descent.cost < SMALL_GAIN * before;
        }
        self.descent.finish().ok()
    }
}
