//! The library's public types. Each file adds one kind of use to [`Language`], and calls the
//! layers beneath it; none holds an algorithm.

mod approximation;
mod asking;
mod bits;
mod builders;
mod combination;
mod comparison;
mod count;
mod goal;
mod language;
mod load;
mod options;
mod picture;
mod prover;
mod question;
mod random;
mod reading;
mod refusal;
mod reply;
mod size;
mod step;
mod summary;
mod timings;
mod transcript;
mod transform;
mod verification;
mod views;
mod words;
mod writing;

pub use comparison::Comparison;
pub use count::{Count, ProofCount};
pub use language::Language;
pub use options::Options;
pub use picture::Picture;
pub use prover::Prover;
pub use question::Question;
pub use random::RandomWords;
pub use reading::{Guess, decode};
pub use reply::{Answer, Reply, Solution};
pub use size::Size;
pub use step::Step;
pub use summary::{Class, Summary, UselessNames, Witness};
pub use timings::Timings;
pub use transcript::Transcript;
pub use verification::Verification;
pub use words::{WordList, Words};
