//! Trying a construction that may explode, where there is another way to go on.

use crate::context::Context;
use crate::limits::Limits;
use crate::{Error, Result};

/// What a budget allows for each of its states, so that large sets of states use it up too.
const BYTES_PER_STATE: usize = 512;

/// The result of `attempt`, unless it needs more than `states` states or passes a limit.
/// Nobody observes the attempt, since its failure is no news.
pub fn within<T>(
    states: usize,
    context: &Context,
    attempt: impl FnOnce(&Context) -> Result<T>,
) -> Result<Option<T>> {
    let limits = Limits {
        max_states: context.limits.max_states.min(states),
        max_memory: context.limits.max_memory.min(states.saturating_mul(BYTES_PER_STATE)),
        ..context.limits
    };
    match attempt(&Context { limits, ..Context::default() }) {
        Ok(result) => Ok(Some(result)),
        Err(Error::Limit(_)) => Ok(None),
        Err(other) => Err(other),
    }
}
