//! The search by letters: it plans each strategy afresh, which suits small grammars and lexicons.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::algebra::Algebra;
use super::climbing::{Route, improve};
use super::effort::{Attempt, Budget};
use super::forms::Forms;
use super::guess::Doubts;
use super::outline::Outline;
use super::plan::Plan;
use super::pool::Lang;
use super::size::Size;
use super::strategy::{Change, Strategy};
use super::tally::Tally;
use super::writing::Blueprint;
use crate::base::context::Meter;
use crate::base::error::Result;

/// How many of the best strategies are remembered.
const FINALISTS: usize = 4;

/// A plan is counted no further once it costs this many times the best.
const HOPELESS: f64 = 2.0;

/// Hill climbing is not expected to shrink a plan by a greater factor.
const BEYOND_REPAIR: f64 = 16.0;

/// About how many times a nonterminal's own patterns are copied into the clauses of its callers.
const COPIES: f64 = 30.0;

/// Among plain letters a part with a few patterns is mostly best in place.
const DOUBTS: Doubts = Doubts { most_in_place: f64::INFINITY, most_joined: 200.0, flattens: false };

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

struct Candidate {
    size: Size,
    strategy: Strategy,
    /// How many changes have been tried on it.
    tried: usize,
}

struct Search<'a> {
    outline: &'a Outline<'a>,
    budget: Budget,
    meter: Meter<'a>,
    algebra: Algebra,
    forms: Forms,
    stage: Stage,
    /// The best strategies of this stage, the best first.
    ranking: Vec<Candidate>,
    /// The forms that this stage has judged. Many strategies give the same.
    seen: FxHashSet<Vec<Lang>>,
    /// The clauses of a result that is to be had without the search.
    rival: f64,
    /// The cost of the smallest whole plan, after and before hill climbing.
    least_improved: f64,
    least_guessed: f64,
    blueprint: Option<Blueprint<'a>>,
}

/// The smallest plan that is found within the budget, if any is.
pub(super) fn search<'a>(
    outline: &'a Outline<'a>,
    budget: Budget,
    rival: Option<usize>,
    meter: Meter<'a>,
) -> Result<Option<Blueprint<'a>>> {
    let mut algebra = Algebra::new(false);
    algebra.pool.effort.allow(budget.first_plan);
    let Ok(forms) = Forms::unsettled(outline, &mut algebra) else { return Ok(None) };
    let mut search = Search {
        outline,
        budget,
        meter,
        algebra,
        forms,
        stage: Stage::Guessed,
        ranking: Vec::new(),
        seen: FxHashSet::default(),
        rival: rival.map_or(f64::INFINITY, |clauses| clauses as f64),
        least_improved: f64::INFINITY,
        least_guessed: f64::INFINITY,
        blueprint: None,
    };
    let bottom_up = search.group_by_group()?;
    let uniform = [1, 0, usize::MAX].map(|callers| Strategy::inlining(outline, callers));
    let changes = Change::all(outline);
    search.run(Stage::Guessed, bottom_up.into_iter().chain(uniform), &changes)?;
    if search.least_guessed > BEYOND_REPAIR * search.rival {
        return Ok(None);
    }
    let finalists = search.ranking.drain(..).map(|finalist| finalist.strategy).collect_vec();
    search.run(Stage::Improved, finalists, &changes)?;
    Ok(search.blueprint)
}

impl Search<'_> {
    /// Settles each group before those that use it, unless that cannot be done or needs no doing.
    fn group_by_group(&mut self) -> Result<Option<Strategy>> {
        let changes = Change::by_group(self.outline);
        if changes.iter().filter(|changes| !changes.is_empty()).count() < 2 {
            return Ok(None);
        }
        let mut strategy = Strategy::inlining(self.outline, 0);
        for (group, changes) in changes.iter().enumerate() {
            self.stage = Stage::Group(group);
            if !changes.is_empty() {
                self.run(self.stage, [strategy.clone()], changes)?;
                strategy = self.ranking.drain(..).next().map_or(strategy, |best| best.strategy);
            }
            self.algebra.pool.effort.allow(self.steps_left());
            if self.forms.solve_group(group, self.outline, &strategy, &mut self.algebra).is_err() {
                return Ok(None);
            }
        }
        Ok(Some(strategy))
    }

    /// Judges the first strategies, and then each change to the best that has any left to try.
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
        if stage == Stage::Guessed {
            self.budget = self.budget.after_first_plan(self.least_guessed);
        }
        let breadth = if matches!(stage, Stage::Group(_)) { 1 } else { FINALISTS };
        for change in changes.iter().cycle() {
            let has_steps = self.steps_left() > 0;
            let mut open = self.ranking.iter_mut().take(breadth);
            let Some(next) = open.find(|it| has_steps && it.tried < changes.len()) else { break };
            next.tried += 1;
            if let Some(neighbour) = next.strategy.changed(change) {
                self.judge(neighbour)?;
            }
        }
        Ok(())
    }

    fn steps_left(&self) -> u64 {
        // Hill climbing about halves a guess.
        let least = self.least_improved.min(self.least_guessed / 2.0).min(self.rival);
        let share = match self.stage {
            Stage::Group(_) => 0.2,
            Stage::Guessed => 0.6,
            Stage::Improved => 1.0,
        };
        let steps = share * self.budget.worth(least);
        (steps as u64).saturating_sub(self.algebra.pool.effort.spent())
    }

    fn judge(&mut self, strategy: Strategy) -> Result<()> {
        self.meter.memory(self.algebra.pool.bytes())?;
        let measured = self.measure(&strategy);
        let Ok(Some(size)) = measured else { return Ok(()) };
        let rank = self.ranking.partition_point(|other| other.size.cost() <= size.cost());
        if rank == 0 || self.ranking[rank - 1].size != size {
            self.ranking.insert(rank, Candidate { size, strategy, tried: 0 });
            self.ranking.truncate(FINALISTS);
        }
        Ok(())
    }

    fn measure(&mut self, strategy: &Strategy) -> Attempt<Option<Size>> {
        let (outline, steps) = (self.outline, self.steps_left());
        self.algebra.pool.effort.allow(match (self.stage, self.ranking.is_empty()) {
            (Stage::Guessed, true) if self.rival.is_infinite() => self.budget.first_plan,
            (Stage::Guessed, true) => steps / 2,
            (Stage::Improved, true) => self.algebra.pool.effort.for_replay(),
            (Stage::Improved, false) => steps,
            _ => steps / 4,
        });
        self.algebra.pool.effort.spend((outline.groups.len() + outline.calls.len()) / 8)?;
        let (languages, least) = if let Stage::Group(group) = self.stage {
            self.forms.solve_group(group, outline, strategy, &mut self.algebra)?;
            let members =
                outline.groups[group].iter().map(|name| self.forms.languages[name.index()]);
            (members.collect(), self.ranking.first().map_or(f64::INFINITY, |best| best.size.cost()))
        } else {
            self.forms = Forms::new(outline, strategy, &mut self.algebra)?;
            (self.forms.languages.clone(), HOPELESS * self.least_guessed)
        };
        if !self.seen.insert(languages) {
            return Ok(None);
        }
        let plan = Plan::new(&mut self.forms, outline.start, &outline.letters, &mut self.algebra);
        let mut tally = Tally::new(plan, DOUBTS);
        if let Stage::Group(group) = self.stage {
            tally.focus_on(outline.groups[group].iter().copied());
        }
        let mut size = tally.total(least)?;
        if let Stage::Group(_) = self.stage {
            size.clauses += COPIES * tally.size_of_roots().clauses;
        }
        if size.cost() > least || !size.cost().is_finite() {
            return Ok(None);
        }
        match self.stage {
            Stage::Group(_) => {}
            Stage::Guessed => self.least_guessed = self.least_guessed.min(size.cost()),
            Stage::Improved => {
                size = improve(&mut tally, Route::Downwards, steps)?;
                if size.cost() < self.least_improved {
                    self.least_improved = size.cost();
                    self.blueprint = Some(Blueprint::new(&tally, size, &outline.letters));
                }
            }
        }
        Ok(Some(size))
    }
}
