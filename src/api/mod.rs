//! The library's public surface. The command line is built on it.

mod comparison;
mod goal;
mod language;
mod load;
mod options;
mod prover;
mod refusal;
mod summary;
mod words;

pub use comparison::Comparison;
pub(crate) use goal::read_goal;
pub use language::Language;
pub use options::Options;
pub use prover::{ProofCount, Prover, Verdict, View};
pub(crate) use refusal::clause_text;
pub(crate) use summary::{Summary, sizes};
pub use words::Words;
