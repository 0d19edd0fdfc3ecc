//! The budget of the search. It counts steps, not time, so the result is the same everywhere.

use super::outline::Outline;

/// The steps that the search may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    /// For each of the first strategies, until one gives a plan.
    pub first_plan: u64,
    /// For making the best plan smaller, however large it is.
    pub improvement: u64,
    /// What it takes to look around among the strategies.
    pub survey: f64,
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
            survey: (500.0 * fifth_power).max(1000.0 * calls * calls),
        }
    }

    /// The steps that a result of so many clauses is worth. A small one is not worth a wait.
    pub fn worth(&self, clauses: f64) -> f64 {
        let per_clause = (clauses / 2.0).min(8000.0);
        let steps = (per_clause * clauses).max(self.survey.min(100_000.0 * clauses));
        steps.max(50_000.0).min(self.improvement as f64)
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

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Attempt<()> {
        self.spent += steps as u64;
        if self.spent > self.limit { Err(Exhausted) } else { Ok(()) }
    }
}
