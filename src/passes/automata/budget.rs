//! Trying a construction that may explode, where there is another way to go on.

use crate::base::context::Context;
use crate::base::limits::Limits;
use crate::{Error, Result};

/// What a budget allows for each of its states, so that large sets of states use it up too.
const BYTES_PER_STATE: usize = 512;
const STEPS_PER_STATE: u64 = 16;

/// The result of `attempt`, unless it needs more than `states` states or passes a limit.
pub fn within<T>(
    states: usize,
    context: &Context,
    attempt: impl FnOnce(&Context) -> Result<T>,
) -> Result<Option<T>> {
    let limits = Limits {
        max_states: context.limits.max_states.min(states),
        max_memory: context.limits.max_memory.min(states.saturating_mul(BYTES_PER_STATE)),
        max_steps: context.limits.max_steps.min(STEPS_PER_STATE.saturating_mul(states as u64)),
        ..context.limits
    };
    match attempt(&context.attempt(limits)) {
        Ok(result) => Ok(Some(result)),
        Err(Error::Limit(_)) => Ok(None),
        Err(other) => Err(other),
    }
}
