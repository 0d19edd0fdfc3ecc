//! How many steps a search may take. More steps give a smaller result and a longer wait, and the
//! figures here strike that balance. None of them affects the language of the result.

use std::ops::Range;

use super::structure::CallStructure;

/// The steps of a search that is unlikely to win. They take about a fifth of a second, which is
/// too short to be felt as a wait.
const SHORT: u64 = 10_000_000;

/// The steps for a first plan: a fixed part, and a part for each letter of the grammar. Without a
/// first plan the result is the polynomial one, which is usually far larger, so this is generous.
/// It has to stay linear in the grammar for the whole method to be polynomial.
const FIRST_PLAN: u64 = 40_000_000;
const FIRST_PLAN_PER_LETTER: u64 = 800;

/// The most steps for improving a plan. It caps the wait for the largest grammars at some seconds.
const IMPROVEMENT: u64 = 250_000_000;

/// The steps for each clause grow with the result, up to this many. From there on the search takes
/// time in proportion to its result. At 3,000, the search on a Pascal grammar was cut short while it
/// still had a third to gain.
const MOST_STEPS_PER_CLAUSE: f64 = 8000.0;

/// Sets multiply a plain result without making its search harder, by about this factor.
const PLAIN_PER_TYPED: f64 = 4.0;

/// A plan of so many clauses may end up on either side of the default limit of five million, once
/// it is refined.
const NEAR_THE_LIMIT: Range<f64> = 4e6..4e7;

/// The steps that the search may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    /// For each of the first strategies, until one gives a plan.
    pub first_plan: u64,
    /// For making the best plan smaller, however large it is.
    pub improvement: u64,
    /// About how many steps it takes to compare the strategies with each other.
    pub to_compare_strategies: f64,
    /// Whether most nonterminals are in one group that is recursive at both ends. The size of the
    /// first plan then says little about the size of the last.
    pub is_mostly_one_group: bool,
    /// A first plan with more clauses than this is not expected to catch up with the other search.
    pub largest_first_plan: f64,
    /// Whether the result is typed. If that one is too large, nothing is left to fall back on.
    pub has_types: bool,
}

impl Allowance {
    pub fn new(structure: &CallStructure) -> Self {
        let size: usize = structure.letters.rules.iter().flatten().map(Vec::len).sum();
        // Strategies differ most, and cost most to judge, where recursion is mutual at both ends.
        let tangled = structure.groups.iter().filter(|group| structure.recurs_at_both_ends(group));
        let largest_group = tangled.map(Vec::len).max().unwrap_or(0) as f64;
        let calls = structure.calls.len() as f64;
        let fifth_power: f64 = [largest_group; 5].iter().product();
        Self {
            first_plan: FIRST_PLAN + FIRST_PLAN_PER_LETTER * size as u64,
            improvement: IMPROVEMENT,
            is_mostly_one_group: 2.0 * largest_group
                > structure.groups.iter().flatten().count() as f64,
            largest_first_plan: f64::INFINITY,
            has_types: structure.letters.has_types,
            // A rough model: the work rises steeply with the largest group, and each call gives a
            // change to try, whose cost grows with the number of calls.
            to_compare_strategies: (500.0 * fifth_power).max(1000.0 * calls * calls),
        }
    }

    /// For a search whose first plan is no use if it has more clauses than this.
    pub fn unless_above(self, largest_first_plan: f64) -> Self {
        let cut = Self { first_plan: self.first_plan.min(SHORT), largest_first_plan, ..self };
        if self.is_mostly_one_group { self } else { cut }
    }

    pub fn short(self) -> Self {
        let (first_plan, improvement) = (self.first_plan.min(SHORT), self.improvement.min(SHORT));
        Self { first_plan, improvement, ..self }
    }

    /// What is left after a first plan of so many clauses.
    pub fn after_first_plan(self, clauses: f64) -> Self {
        if clauses > self.largest_first_plan { self.short() } else { self }
    }

    /// The steps that the search by letters may take for a result of so many clauses. A small
    /// result is not worth a wait, even where comparing all strategies would take one. The floor
    /// gives the smallest grammars a search too, for about a millisecond.
    pub fn worth(&self, clauses: f64) -> f64 {
        let per_clause = (clauses / 2.0).min(MOST_STEPS_PER_CLAUSE);
        let steps = (per_clause * clauses).max(self.to_compare_strategies.min(100_000.0 * clauses));
        steps.max(50_000.0).min(self.improvement as f64)
    }

    /// The same for the search by phrases, whose steps gain more while the result is small.
    pub fn worth_by_phrases(&self, clauses: f64) -> f64 {
        let patterns = if self.has_types { clauses } else { clauses / PLAIN_PER_TYPED };
        let steps = patterns * (10.0 * patterns).min(MOST_STEPS_PER_CLAUSE);
        steps.max(200_000.0).min(self.improvement as f64)
    }

    /// The steps to add where more of them may turn a refusal into a result.
    pub fn extra_near_limit(&self, clauses: f64) -> f64 {
        let is_near = self.has_types && NEAR_THE_LIMIT.contains(&clauses);
        if is_near { self.improvement as f64 } else { 0.0 }
    }
}
