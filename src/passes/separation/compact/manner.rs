//! Descending in several manners, since each ends in another local optimum, and refining the best.

use super::algebra::Algebra;
use super::descent::{Descent, SMALL_GAIN, Snapshot};
use super::effort::{Attempt, Budget};
use super::forms::Forms;
use super::guess::Doubts;
use super::outline::Outline;
use super::recursion::Method;
use super::strategy::{Change, Strategy};
use super::writing::Blueprint;
use crate::base::context::Meter;
use crate::base::error::Result;

/// One change may take this part of the whole budget: a few counts of the largest useful plan.
const CHANGES_PER_BUDGET: u64 = 32;

/// Other manners and refining are not expected to shrink a climbed plan by a greater factor.
const BEYOND_REPAIR: f64 = 16.0;

/// The parts of the budget for a first run in each manner, and for those and the longer ones.
const FOR_FIRST_RUNS: f64 = 0.3;
const FOR_ALL_RUNS: f64 = 0.55;

/// So many manners are tried for a first plan, whatever they take.
const MOST_FAILED_RUNS: usize = 2;

/// The grammar of a result with more clauses than this may need long for any plan at all.
const SMALL_RIVAL: f64 = 20_000.0;

/// Longer runs are made only if there was time for so many first ones.
const FEWEST_FIRST_RUNS: usize = 3;

/// The least share of the clauses that a node must have for a climb to visit it. The coarse one
/// ranks the manners, and gains most of what there is to gain.
const COARSE: f64 = 0.003;
const MEDIUM: f64 = 0.000_5;
const FINE: f64 = 0.000_02;

/// Where a descent starts, and what it goes by. Every manner is correct.
pub(super) struct Manner {
    pub doubts: Doubts,
    pub copies: Copies,
    /// At first, a nonterminal with at most so many callers is inlined.
    most_callers: usize,
    /// Whether all forms are folded at first.
    folds: bool,
    /// At first, a group of at least so many members is solved thoroughly.
    smallest_thorough: usize,
}

/// About how many times a nonterminal's patterns are copied into the clauses of its callers.
#[derive(Clone, Copy)]
pub(super) struct Copies {
    /// Those with a constant at both ends, and at one.
    pub whole: f64,
    pub ends: f64,
}

impl Manner {
    /// Each is the best for some grammars of programming languages.
    pub const ALL: [Manner; 8] = [
        Manner::new(30.0, 0.0),
        Manner::new(10.0, 300.0).thorough(),
        Manner::new(30.0, 1000.0).folding(),
        Manner::new(3.0, 50.0).in_place().thorough(),
        Manner::new(5.0, 0.0).inlining().thorough(),
        Manner::new(30.0, 100.0).flattening().folding().thorough(),
        Manner::new(10.0, 1500.0).flattening().inlining(),
        Manner::new(3.0, 5000.0).in_place().inlining().thorough(),
    ];

    const fn new(whole: f64, ends: f64) -> Self {
        // Sets make joins small, so one of this size has several calls in it already.
        let doubts = Doubts { most_in_place: 1.0, most_joined: 20.0, flattens: false };
        Self {
            doubts,
            copies: Copies { whole, ends },
            most_callers: 0,
            folds: false,
            smallest_thorough: 8,
        }
    }

    const fn thorough(self) -> Self {
        Self { smallest_thorough: 2, ..self }
    }

    const fn flattening(self) -> Self {
        Self { doubts: Doubts { flattens: true, ..self.doubts }, ..self }
    }

    const fn in_place(self) -> Self {
        Self { doubts: Doubts { most_in_place: 2.0, ..self.doubts }, ..self }
    }

    const fn inlining(self) -> Self {
        Self { most_callers: 1, ..self }
    }

    const fn folding(self) -> Self {
        Self { folds: true, ..self }
    }

    pub fn first_strategy(&self, outline: &Outline) -> Strategy {
        let mut strategy = Strategy::inlining(outline, self.most_callers);
        for (group, members) in outline.groups.iter().enumerate() {
            strategy.folded.set(group, self.folds && !outline.letters.is_phrase(members[0]));
            if members.len() >= self.smallest_thorough {
                strategy.methods[group] = Method::Thorough;
            }
        }
        strategy
    }
}

/// The smallest plan that is found within the budget, if any is. The search ends early where
/// there is no hope of `wanted` clauses.
pub(super) fn descend<'a>(
    outline: &'a Outline<'a>,
    budget: Budget,
    wanted: f64,
    mut meter: Meter,
) -> Result<Option<Blueprint<'a>>> {
    let mut algebra = Algebra::new(true);
    algebra.pool.effort.allow(budget.first_plan);
    let Ok(mut forms) = Forms::unsettled(outline, &mut algebra) else { return Ok(None) };
    let steps_per_change = budget.improvement / CHANGES_PER_BUDGET;
    let Ok(descent) = Descent::new(outline, &mut forms, &mut algebra, steps_per_change) else {
        return Ok(None);
    };
    let mut search = Search {
        descent,
        budget,
        changes: Change::all(outline),
        best: None,
        wanted,
        is_refining: false,
    };
    let mut ranking = Vec::new();
    for manner in &Manner::ALL {
        let is_needed = search.best.is_none() && ranking.len() < MOST_FAILED_RUNS;
        if is_needed || search.has_time(FOR_FIRST_RUNS, ranking.len()) {
            ranking.push((search.run(manner, false).unwrap_or(f64::INFINITY), manner));
            meter.memory(search.descent.bytes())?;
        }
    }
    ranking.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Where a few runs take all that time, climbing gains more than longer runs do.
    let has_time = ranking.len() >= FEWEST_FIRST_RUNS;
    for &(_, manner) in ranking.iter().filter(|(cost, _)| has_time && cost.is_finite()) {
        if search.descent.spent() < search.share(FOR_ALL_RUNS) && !search.is_hopeless() {
            search.run(manner, true).unwrap_or_default();
            meter.memory(search.descent.bytes())?;
        }
    }
    Ok(search.refine())
}

struct Search<'a, 'o> {
    descent: Descent<'a, 'o>,
    budget: Budget,
    changes: Vec<Change>,
    best: Option<Snapshot>,
    wanted: f64,
    is_refining: bool,
}

impl<'a, 'o: 'a> Search<'a, 'o> {
    /// A part of the steps that the best result so far is worth.
    fn share(&self, part: f64) -> u64 {
        let best = self.best.as_ref().map_or(f64::INFINITY, |best| best.cost);
        let least = best.min(self.descent.cost).min(self.wanted);
        let overtime = if self.is_refining { self.budget.overtime(least) } else { 0.0 };
        (part * (self.budget.worth_by_phrases(least) + overtime)) as u64
    }

    /// A part of those steps that are left. Each phase takes a part that leaves the next enough.
    fn left(&self, part: f64) -> u64 {
        (part * self.share(1.0).saturating_sub(self.descent.spent()) as f64) as u64
    }

    fn is_hopeless(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.cost > BEYOND_REPAIR * self.wanted)
    }

    /// Whether one more run like those so far would end within this part of the steps.
    fn has_time(&self, part: f64, runs: usize) -> bool {
        self.descent.spent() + self.descent.spent() / runs.max(1) as u64 / 2 < self.share(part)
    }

    /// The cost that a manner leads to, with or without a look at every change of its strategy.
    fn run(&mut self, manner: &Manner, sweeps: bool) -> Attempt<f64> {
        // Nobody should wait long for a first plan that has a small result to beat.
        let to_finish = match self.best {
            None if self.wanted > SMALL_RIVAL => self.budget.first_plan,
            None => self.budget.first_plan.min(self.share(0.5)),
            Some(_) => self.left(0.2),
        };
        let to_choose = self.left(if self.best.is_none() || sweeps { 0.2 } else { 0.1 });
        if let Err(exhausted) = self.descent.settle(manner, to_choose, to_finish) {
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

    fn refine(mut self) -> Option<Blueprint<'o>> {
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
        self.descent.blueprint().ok()
    }
}
