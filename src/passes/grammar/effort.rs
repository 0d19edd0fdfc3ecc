//! Counting the steps of work that builds no rules, and so is not seen by a meter.

use crate::base::budget::{Budget, Exhausted};
use crate::base::context::Context;
use crate::base::error::{Error, Result};

/// So many steps take milliseconds: often enough for a cancellation to seem immediate, and seldom
/// enough that asking the observer costs nothing.
const POLL_EVERY: usize = 1 << 16;

/// Asks the observer now and then whether the work is cancelled.
pub struct Poller<'c> {
    context: Context<'c>,
    until_poll: usize,
    is_cancelled: bool,
}

impl<'c> Poller<'c> {
    pub fn new(context: &Context<'c>) -> Self {
        Self { context: *context, until_poll: POLL_EVERY, is_cancelled: false }
    }

    /// Counts steps, each about as much work as reading one symbol. Once this has failed, it fails
    /// on every call.
    #[inline]
    pub fn tick(&mut self, steps: usize) -> Result<()> {
        if self.notices_cancellation(steps) { Err(Error::Cancelled) } else { Ok(()) }
    }

    #[inline]
    fn notices_cancellation(&mut self, steps: usize) -> bool {
        self.until_poll = self.until_poll.saturating_sub(steps);
        self.until_poll == 0 && self.poll()
    }

    #[cold]
    fn poll(&mut self) -> bool {
        self.is_cancelled = self.is_cancelled || self.context.check_cancelled().is_err();
        self.until_poll = if self.is_cancelled { 0 } else { POLL_EVERY };
        self.is_cancelled
    }
}

/// The outcome of work that is given up when its steps run out.
pub type Attempt<T> = Result<T, Exhausted>;

/// A [`Budget`] that also runs out, for good, when the work is cancelled.
///
/// Work on a budget can stop anywhere already, so it needs no second way out. But whoever takes
/// what the work has found must first check for cancellation.
pub struct Effort<'c> {
    budget: Budget,
    poller: Poller<'c>,
}

impl<'c> Effort<'c> {
    /// It allows no steps yet.
    pub fn new(context: &Context<'c>) -> Self {
        Self { budget: Budget::default(), poller: Poller::new(context) }
    }

    pub fn spent(&self) -> u64 {
        self.budget.spent()
    }

    /// The steps that are left until `end` are spent in all. After a cancellation there are none.
    pub fn left_until(&self, end: u64) -> u64 {
        if self.poller.is_cancelled { 0 } else { end.saturating_sub(self.spent()) }
    }

    /// Allows so many steps from now on, in place of what was left.
    pub fn allow(&mut self, steps: u64) {
        self.budget.allow(steps);
    }

    /// Enough steps to repeat any work done so far. That took at most all the steps spent, and the
    /// factor of two allows for tables that have grown since.
    pub fn for_replay(&self) -> u64 {
        self.spent().saturating_mul(2)
    }

    pub fn allow_replay(&mut self) {
        self.allow(self.for_replay());
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Attempt<()> {
        self.budget.spend(steps)?;
        if self.poller.notices_cancellation(steps) { Err(Exhausted) } else { Ok(()) }
    }
}
