//! The budget of the search. It counts steps, not time, so the result is the same everywhere.

use std::ops::Range;

use super::outline::Outline;

/// So many steps take about a fifth of a second, which nobody waits for.
const SHORT: u64 = 10_000_000;

/// Sets multiply a plain result without making its search harder, by about this factor.
const PLAIN_PER_TYPED: f64 = 4.0;

/// A plan of so many clauses may end up on either side of the default limit.
const NEAR_THE_LIMIT: Range<f64> = 4e6..4e7;

/// The steps that the search may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    /// For each of the first strategies, until one gives a plan.
    pub first_plan: u64,
    /// For making the best plan smaller, however large it is.
    pub improvement: u64,
    /// What it takes to look around among the strategies.
    pub survey: f64,
    /// Whether one tangled group is most of the grammar. Then a first plan says little of the last.
    pub is_knot: bool,
    /// A larger first plan will not catch up with another search's.
    pub largest_first_plan: f64,
    /// Whether the result is typed, and so the last resort.
    pub has_types: bool,
}

impl Budget {
    pub fn new(outline: &Outline) -> Self {
        let size: usize = outline.letters.rules.iter().flatten().map(Vec::len).sum();
        // Strategies differ most, and cost most to judge, where recursion is mutual at both ends.
        let tangled = outline.groups.iter().filter(|group| outline.recurs_at_both_ends(group));
        let largest_group = tangled.map(Vec::len).max().unwrap_or(0) as f64;
        let calls = outline.calls.len() as f64;
        let fifth_power: f64 = [largest_group; 5].iter().product();
        Self {
            first_plan: 40_000_000 + 800 * size as u64,
            improvement: 250_000_000,
            is_knot: 2.0 * largest_group > outline.groups.iter().flatten().count() as f64,
            largest_first_plan: f64::INFINITY,
            has_types: outline.letters.has_types,
            survey: (500.0 * fifth_power).max(1000.0 * calls * calls),
        }
    }

    /// For a search whose first plan is no use if it has more clauses than this.
    pub fn unless_above(self, largest_first_plan: f64) -> Self {
        let first_plan = self.first_plan.min(SHORT);
        if self.is_knot { self } else { Self { first_plan, largest_first_plan, ..self } }
    }

    pub fn short(self) -> Self {
        let (first_plan, improvement) = (self.first_plan.min(SHORT), self.improvement.min(SHORT));
        Self { first_plan, improvement, ..self }
    }

    /// What is left after a first plan of so many clauses.
    pub fn after_first_plan(self, clauses: f64) -> Self {
        if clauses > self.largest_first_plan { self.short() } else { self }
    }

    /// The steps that a result of so many clauses is worth. A small one is not worth a wait.
    pub fn worth(&self, clauses: f64) -> f64 {
        let per_clause = (clauses / 2.0).min(8000.0);
        let steps = (per_clause * clauses).max(self.survey.min(100_000.0 * clauses));
        steps.max(50_000.0).min(self.improvement as f64)
    }

    /// The same for the search by phrases, whose steps gain more while the result is small.
    pub fn worth_by_phrases(&self, clauses: f64) -> f64 {
        let patterns = if self.has_types { clauses } else { clauses / PLAIN_PER_TYPED };
        let steps = patterns * (10.0 * patterns).min(8000.0);
        steps.max(200_000.0).min(self.improvement as f64)
    }

    /// The steps to add where more of them may turn a refusal into a result.
    pub fn overtime(&self, clauses: f64) -> f64 {
        if self.has_types && NEAR_THE_LIMIT.contains(&clauses) {
            self.improvement as f64
        } else {
            0.0
        }
    }
}

/// The work in hand went over its allowance, and is given up.
#[derive(Debug)]
pub(super) struct Exhausted;

pub(super) type Attempt<T> = Result<T, Exhausted>;

#[derive(Debug, Default)]
pub(super) struct Effort {
    spent: u64,
    limit: u64,
}

impl Effort {
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Allows so many more steps, in place of what was allowed before.
    pub fn allow(&mut self, steps: u64) {
        self.limit = self.spent.saturating_add(steps);
    }

    /// The steps for work that has been done before. It cannot take more than all so far did, but
    /// for what the pool has grown since.
    pub fn for_replay(&self) -> u64 {
        self.spent.saturating_mul(2)
    }

    pub fn allow_replay(&mut self) {
        self.allow(self.for_replay());
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Attempt<()> {
        self.spent += steps as u64;
        if self.spent > self.limit { Err(Exhausted) } else { Ok(()) }
    }
}
