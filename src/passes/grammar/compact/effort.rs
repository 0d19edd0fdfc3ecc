//! The budget of the search. It counts steps, not time, so the result is the same everywhere.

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
