//! Everything that can go wrong.

use crate::limits::LimitReached;

/// The result of a call that can fail with an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request cannot be met for this input, such as an automaton for a self-embedding grammar.
    #[error("{0}")]
    Refused(String),
    /// A limit stopped the work.
    #[error(transparent)]
    Limit(#[from] LimitReached),
    /// Output could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl Error {
    pub(crate) fn refused(reason: impl Into<String>) -> Self {
        Error::Refused(reason.into())
    }
}
