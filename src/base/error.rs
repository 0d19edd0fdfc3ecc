//! Everything that can go wrong.

use itertools::Itertools;

use super::diagnostic::Diagnostic;
use super::limits::LimitReached;

/// The result of a call that can fail with an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not valid in its format. Holds every error that was found.
    #[error("{}", .0.iter().join("\n"))]
    Syntax(Vec<Diagnostic>),
    /// A start or a goal names something that the language does not have.
    #[error("there is no {what} `{name}`{}", did_you_mean(.suggestion))]
    #[non_exhaustive]
    UnknownName {
        /// What was looked for: `predicate`, `rule`, `state` or `dialect`.
        what: &'static str,
        /// The name as it was given.
        name: String,
        /// A known name that is close to it.
        suggestion: Option<String>,
    },
    /// The request cannot be met for this input, such as an automaton for a self-embedding grammar.
    #[error("{0}")]
    Refused(String),
    /// A limit stopped the work.
    #[error(transparent)]
    Limit(#[from] LimitReached),
    /// The observer [asked](crate::Observer::is_cancelled) for the work to stop.
    #[error("the work was cancelled")]
    Cancelled,
}

impl Error {
    pub(crate) fn refused(reason: impl Into<String>) -> Self {
        Error::Refused(reason.into())
    }
}

/// Sets a reached limit apart, for a caller that has another way to go on. Every other error, and a
/// cancellation above all, is left for `?` to pass up.
pub fn catch_limit<T>(result: Result<T>) -> Result<Result<T, LimitReached>> {
    match result {
        Err(Error::Limit(limit)) => Ok(Err(limit)),
        other => other.map(Ok),
    }
}

fn did_you_mean(suggestion: &Option<String>) -> String {
    suggestion.as_ref().map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}
