//! The search for a strategy whose plan is small.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::algebra::Algebra;
use super::climbing::improve;
use super::effort::Attempt;
use super::forms::Forms;
use super::outline::Outline;
use super::plan::Plan;
use super::pool::Lang;
use super::size::Size;
use super::strategy::{Change, Strategy};
use super::tally::Tally;
use super::writing::Blueprint;
use crate::context::Meter;
use crate::error::Result;

/// How many of the best strategies are remembered.
const FINALISTS: usize = 4;

/// A plan is counted no further once it costs this many times the best.
const HOPELESS: f64 = 2.0;

/// The steps that the search may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    /// For each of the first strategies, until one gives a plan.
    pub first_plan: u64,
    /// For making the best plan smaller, however large it is.
    pub improvement: u64,
}

/// How a strategy is judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// By what one group costs.
    Group(usize),
    /// By its plan as it is first guessed.
    Guessed,
    /// By its plan once that is improved.
    Improved,
}

struct Search<'a, 'm> {
    outline: &'a Outline<'a>,
    budget: Budget,
    meter: &'a mut Meter<'m>,
    algebra: Algebra,
    forms: Forms,
    stage: Stage,
    /// The best strategies of this stage, the best first.
    ranking: Vec<(Size, Strategy)>,
    /// The forms that this stage has judged. Many strategies give the same.
    seen: FxHashSet<Vec<Lang>>,
    /// The steps that even the smallest result is worth.
    least_worth: f64,
    /// The cost of the smallest whole plan, after and before hill climbing.
    least_improved: f64,
    least_guessed: f64,
    blueprint: Option<Blueprint<'a>>,
}

/// The smallest plan that is found within the budget, if any is.
pub(super) fn search<'a>(
    outline: &'a Outline<'a>,
    budget: Budget,
    meter: &'a mut Meter,
) -> Result<Option<Blueprint<'a>>> {
    let mut algebra = Algebra::new();
    algebra.pool.effort.allow(budget.first_plan);
    let plain = Strategy::inlining(outline, 0);
    let Ok(forms) = Forms::unsettled(outline, &mut algebra) else { return Ok(None) };
    // Strategies differ most where recursion is mutual.
    let largest_group = outline.groups.iter().map(Vec::len).max().unwrap_or(0) as f64;
    let mut search = Search {
        outline,
        budget,
        meter,
        algebra,
        forms,
        stage: Stage::Guessed,
        ranking: Vec::new(),
        seen: FxHashSet::default(),
        least_worth: (500.0 * largest_group.powi(5)).max(100_000.0),
        least_improved: f64::INFINITY,
        least_guessed: f64::INFINITY,
        blueprint: None,
    };
    let bottom_up = search.group_by_group(plain.clone())?;
    let first =
        [bottom_up, plain, Strategy::inlining(outline, 1), Strategy::inlining(outline, usize::MAX)];
    let changes = Change::all(outline);
    search.run(Stage::Guessed, first, &changes)?;
    let finalists = search.ranking.drain(..).map(|(_, strategy)| strategy).collect_vec();
    search.run(Stage::Improved, finalists, &changes)?;
    Ok(search.blueprint)
}

impl Search<'_, '_> {
    /// Settles each group before those that use it.
    fn group_by_group(&mut self, mut strategy: Strategy) -> Result<Strategy> {
        let changes = Change::by_group(self.outline);
        if changes.iter().filter(|changes| !changes.is_empty()).count() < 2 {
            return Ok(strategy);
        }
        for (group, changes) in changes.iter().enumerate() {
            self.stage = Stage::Group(group);
            if !changes.is_empty() {
                self.run(self.stage, [strategy.clone()], changes)?;
                strategy = self.ranking.drain(..).next().map_or(strategy, |(_, best)| best);
            }
            self.algebra.pool.effort.allow(self.steps_left());
            if self.forms.solve_group(group, self.outline, &strategy, &mut self.algebra).is_err() {
                break;
            }
        }
        Ok(strategy)
    }

    /// Judges the first strategies, and then takes each change that improves the best.
    fn run(
        &mut self,
        stage: Stage,
        first: impl IntoIterator<Item = Strategy>,
        changes: &[Change],
    ) -> Result<()> {
        self.stage = stage;
        self.seen.clear();
        for strategy in first.into_iter().dedup() {
            self.judge(strategy)?;
        }
        let mut untried = changes.len();
        for change in changes.iter().cycle() {
            let Some((_, best)) =
                self.ranking.first().filter(|_| untried > 0 && self.steps_left() > 0)
            else {
                break;
            };
            let neighbour = best.changed(change);
            let is_better = neighbour != *best && self.judge(neighbour)?;
            untried = if is_better { changes.len() } else { untried - 1 };
        }
        Ok(())
    }

    /// A small result is not worth a wait.
    fn steps_left(&self) -> u64 {
        let least = self.least_improved.min(self.least_guessed / 2.0);
        let worth = (least * least / 6.0).max(self.least_worth);
        let share = match self.stage {
            Stage::Group(_) => 0.25,
            Stage::Guessed => 0.6,
            Stage::Improved => 1.0,
        };
        let steps = share * worth.min(self.budget.improvement as f64);
        (steps as u64).saturating_sub(self.algebra.pool.effort.spent())
    }

    /// Returns whether the strategy is the best of this stage so far.
    fn judge(&mut self, strategy: Strategy) -> Result<bool> {
        self.meter.memory(self.algebra.pool.bytes())?;
        let measured = self.measure(&strategy);
        let Ok(Some(size)) = measured else { return Ok(false) };
        let rank = self.ranking.partition_point(|(other, _)| other.cost() <= size.cost());
        if rank == 0 || self.ranking[rank - 1].0 != size {
            self.ranking.insert(rank, (size, strategy));
            self.ranking.truncate(FINALISTS);
        }
        Ok(rank == 0)
    }

    fn measure(&mut self, strategy: &Strategy) -> Attempt<Option<Size>> {
        let (outline, steps) = (self.outline, self.steps_left());
        self.algebra.pool.effort.allow(match (self.stage, self.ranking.is_empty()) {
            (Stage::Guessed, true) => self.budget.first_plan,
            // This repeats what was done within the budget before.
            (Stage::Improved, true) => u64::MAX,
            (Stage::Improved, false) => steps,
            _ => steps / 8,
        });
        self.algebra.pool.effort.spend(outline.groups.len() / 8)?;
        let (languages, least) = if let Stage::Group(group) = self.stage {
            self.forms.solve_group(group, outline, strategy, &mut self.algebra)?;
            let members =
                outline.groups[group].iter().map(|name| self.forms.languages[name.index()]);
            (members.collect(), self.ranking.first().map_or(f64::INFINITY, |(best, _)| best.cost()))
        } else {
            self.forms = Forms::new(outline, strategy, &mut self.algebra)?;
            (self.forms.languages.clone(), HOPELESS * self.least_guessed)
        };
        if !self.seen.insert(languages) {
            return Ok(None);
        }
        let plan = Plan::new(&self.forms, outline.start, &outline.letters, &mut self.algebra);
        let mut tally = match self.stage {
            Stage::Group(group) => Tally::of_group(plan, &outline.groups[group]),
            _ => Tally::new(plan),
        };
        let mut size = tally.total(least)?;
        if size.cost() > least || !size.cost().is_finite() {
            return Ok(None);
        }
        match self.stage {
            Stage::Group(_) => {}
            Stage::Guessed => self.least_guessed = self.least_guessed.min(size.cost()),
            Stage::Improved => {
                size = improve(&mut tally, steps.max(50_000))?;
                if size.cost() < self.least_improved {
                    self.least_improved = size.cost();
                    self.blueprint = Some(Blueprint::new(&tally, size, &outline.letters));
                }
            }
        }
        Ok(Some(size))
    }
}
