//! Trying another way when one reaches a limit. A cancellation is never a reason to try another.

use crate::base::error::{Error, Result};
use crate::base::limits::LimitReached;

/// Sets a reached limit apart from the other errors, so that `?` passes a cancellation on.
pub fn catch_limit<T>(outcome: Result<T>) -> Result<Result<T, LimitReached>> {
    match outcome {
        Err(Error::Limit(reached)) => Ok(Err(reached)),
        outcome => outcome.map(Ok),
    }
}

/// Of several failed attempts at one result, the failure that asks for the least. Only that one
/// says how far the limit has to be raised at least. A `failure` that is no limit is kept.
pub fn least_need(failure: Error, others: impl IntoIterator<Item = LimitReached>) -> Error {
    let Error::Limit(first) = failure else { return failure };
    let lesser = |least: LimitReached, other: LimitReached| {
        if other.resource == least.resource && other.needed < least.needed { other } else { least }
    };
    others.into_iter().fold(first, lesser).into()
}
