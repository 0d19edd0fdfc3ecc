//! A bound on work that can be given up for another way to the same result.
//!
//! Unlike a limit, a budget is not the user's to set, and running out of it is no error of theirs.
//! It counts steps, not time, so the result is the same on every machine.

/// The work in hand went over its budget.
#[derive(Clone, Copy, Debug)]
pub struct Exhausted;

/// Steps spent against steps allowed. The default allows none.
#[derive(Debug, Default)]
pub struct Budget {
    spent: u64,
    allowed: u64,
}

impl Budget {
    pub fn of(steps: usize) -> Self {
        Self { spent: 0, allowed: steps as u64 }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The steps allowed in all, those that are spent among them.
    pub fn allowed(&self) -> u64 {
        self.allowed
    }

    pub fn allow_in_all(&mut self, steps: u64) {
        self.allowed = steps;
    }

    /// Allows so many steps from now on, in place of what was left.
    pub fn allow(&mut self, steps: u64) {
        self.allowed = self.spent.saturating_add(steps);
    }

    /// Counts steps that have been taken, whether or not they were allowed.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.spent += steps as u64;
        if self.spent > self.allowed { Err(Exhausted) } else { Ok(()) }
    }

    /// Counts steps that are yet to be taken, but only if all of them are allowed.
    pub fn reserve(&mut self, steps: usize) -> Result<(), Exhausted> {
        if self.spent + steps as u64 > self.allowed { Err(Exhausted) } else { self.spend(steps) }
    }
}
