//! The search's budget. A unit is about one item of the parser, or one look-up in a table.

use crate::base::budget::Budget;
use crate::base::context::Meter;
use crate::{Error, Result};

/// More than the budget allows for each step, so that only a search that overdraws it meets the limit.
const UNITS_PER_STEP: usize = 16;

/// Why a search ended early.
#[derive(Debug)]
pub enum Stop {
    Exhausted,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub type Searched<T> = Result<T, Stop>;

pub struct Work<'a> {
    pub budget: Budget,
    pub meter: Meter<'a>,
}

impl Work<'_> {
    #[inline]
    pub fn spend(&mut self, units: usize) -> Searched<()> {
        self.meter.work(units)?;
        self.budget.spend(units).map_err(|_| Stop::Exhausted)
    }

    /// Counts work that cannot be left half done. The next [`Work::spend`] stops for it, and the step
    /// limit ends the whole search if there is far too much of it.
    pub fn owe(&mut self, units: usize) -> Result<()> {
        _ = self.budget.spend(units);
        self.meter.add_steps(units.div_ceil(UNITS_PER_STEP) as u64)
    }
}
