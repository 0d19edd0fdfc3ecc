//! The search by letters: it plans each strategy afresh, which suits small grammars and lexicons.
//!
//! It judges strategies in three [stages](Stage), each slower and more exact than the one before,
//! and hands the best of one stage to the next.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::algebra::Algebra;
use super::allowance::Allowance;
use super::climbing::{Visits, improve};
use super::counting::ClauseCounter;
use super::forms::Forms;
use super::guess::GuessLimits;
use super::plan::Plan;
use super::pool::Lang;
use super::size::Size;
use super::strategy::{Change, Strategy};
use super::structure::CallStructure;
use super::writing::FinishedPlan;
use crate::base::context::Meter;
use crate::base::error::Result;
use crate::passes::grammar::effort::Attempt;

/// How many of the best strategies go on to the last stage. The best guess does not always give
/// the best improved plan, but each finalist costs a round of hill climbing.
const FINALISTS: usize = 4;

/// A plan is counted no further once it costs this many times the best. Hill climbing about
/// halves a guess, so a plan within this factor may still win.
const HOPELESS: f64 = 2.0;

/// The search ends if its best guess is larger than a result in hand by this factor. Hill climbing
/// is not expected to make up so much.
const BEYOND_REPAIR: f64 = 16.0;

/// About how many times a nonterminal's own patterns are copied into the clauses of its callers.
/// A group is judged before its callers exist, so this stands in for what it will cost them.
const COPIES: f64 = 30.0;

/// Among plain letters a part with a few patterns is mostly best written in place, so no such guess
/// is taken back. Only large joins are counted both ways, since every strategy pays for that anew.
const GUESS_LIMITS: GuessLimits =
    GuessLimits { most_in_place: f64::INFINITY, most_joined: 200.0, flattens: false };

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

struct LetterSearch<'a> {
    structure: &'a CallStructure<'a>,
    allowance: Allowance,
    meter: Meter<'a>,
    algebra: Algebra<'a>,
    forms: Forms<'a>,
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
    finished: Option<FinishedPlan<'a>>,
}

/// The smallest plan that is found, if any is, before the steps run out or the work is cancelled.
pub(super) fn search_by_letters<'a>(
    structure: &'a CallStructure<'a>,
    allowance: Allowance,
    rival: Option<u64>,
    meter: Meter<'a>,
) -> Result<Option<FinishedPlan<'a>>> {
    let mut algebra = Algebra::new(false, &meter.context());
    algebra.pool.effort.allow(allowance.first_plan);
    let Ok(forms) = Forms::unsettled(structure, &mut algebra) else {
        return Ok(None);
    };
    let mut search = LetterSearch {
        structure,
        allowance,
        meter,
        algebra,
        forms,
        stage: Stage::Guessed,
        ranking: Vec::new(),
        seen: FxHashSet::default(),
        rival: rival.map_or(f64::INFINITY, |clauses| clauses as f64),
        least_improved: f64::INFINITY,
        least_guessed: f64::INFINITY,
        finished: None,
    };
    let bottom_up = search.group_by_group()?;
    let uniform = [1, 0, usize::MAX].map(|callers| Strategy::inlining(structure, callers));
    let changes = Change::all(structure);
    search.run(Stage::Guessed, bottom_up.into_iter().chain(uniform), &changes)?;
    if search.least_guessed > BEYOND_REPAIR * search.rival {
        return Ok(None);
    }
    let finalists = search.ranking.drain(..).map(|finalist| finalist.strategy).collect_vec();
    search.run(Stage::Improved, finalists, &changes)?;
    Ok(search.finished)
}

impl LetterSearch<'_> {
    /// Chooses a strategy for each group before those that use it. `None` if the steps run out, or
    /// if at most one group has a choice, which the next stage covers anyway.
    fn group_by_group(&mut self) -> Result<Option<Strategy>> {
        let changes = Change::by_group(self.structure);
        if changes.iter().filter(|changes| !changes.is_empty()).count() < 2 {
            return Ok(None);
        }
        let mut strategy = Strategy::inlining(self.structure, 0);
        for (group, changes) in changes.iter().enumerate() {
            self.stage = Stage::Group(group);
            if !changes.is_empty() {
                self.run(self.stage, [strategy.clone()], changes)?;
                strategy = self.ranking.drain(..).next().map_or(strategy, |best| best.strategy);
            }
            self.algebra.pool.effort.allow(self.steps_left());
            if self.forms.solve_group(group, &strategy, &mut self.algebra).is_err() {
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
            self.allowance = self.allowance.after_first_plan(self.least_guessed);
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
        // The part of all steps that may be spent by the end of each stage.
        let share = match self.stage {
            Stage::Group(_) => 0.2,
            Stage::Guessed => 0.6,
            Stage::Improved => 1.0,
        };
        let steps = share * self.allowance.worth(least);
        self.algebra.pool.effort.left_until(steps as u64)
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
        let (structure, steps) = (self.structure, self.steps_left());
        // The first plan of a stage gets more steps, since without it the stage has no result. A
        // later one gets a part of what is left, so that one that blows up leaves some for others.
        self.algebra.pool.effort.allow(match (self.stage, self.ranking.is_empty()) {
            (Stage::Guessed, true) if self.rival.is_infinite() => self.allowance.first_plan,
            (Stage::Guessed, true) => steps / 2,
            (Stage::Improved, true) => self.algebra.pool.effort.for_replay(),
            (Stage::Improved, false) => steps,
            _ => steps / 4,
        });
        // Copying and comparing the strategy is work too, even if all its forms are known.
        self.algebra.pool.effort.spend((structure.groups.len() + structure.calls.len()) / 8)?;
        let (languages, least) = if let Stage::Group(group) = self.stage {
            self.forms.solve_group(group, strategy, &mut self.algebra)?;
            let members =
                structure.groups[group].iter().map(|name| self.forms.languages[name.index()]);
            (members.collect(), self.ranking.first().map_or(f64::INFINITY, |best| best.size.cost()))
        } else {
            self.forms = Forms::new(structure, strategy, &mut self.algebra)?;
            (self.forms.languages.clone(), HOPELESS * self.least_guessed)
        };
        if !self.seen.insert(languages) {
            return Ok(None);
        }
        let plan = Plan::new(&mut self.forms, &mut self.algebra);
        let mut counter = ClauseCounter::new(plan, GUESS_LIMITS);
        if let Stage::Group(group) = self.stage {
            counter.focus_on(structure.groups[group].iter().copied());
        }
        let mut size = counter.total(least)?;
        if let Stage::Group(_) = self.stage {
            size.clauses += COPIES * counter.size_of_roots().clauses;
        }
        if size.cost() > least || !size.cost().is_finite() {
            return Ok(None);
        }
        match self.stage {
            Stage::Group(_) => {}
            Stage::Guessed => self.least_guessed = self.least_guessed.min(size.cost()),
            Stage::Improved => {
                size = improve(&mut counter, Visits::Downwards, steps)?;
                if size.cost() < self.least_improved {
                    self.least_improved = size.cost();
                    self.finished = Some(FinishedPlan::new(&counter, size));
                }
            }
        }
        Ok(Some(size))
    }
}
