//! The words of a grammar, a length at a time. The words of one length are a *slice*.

mod binary;
mod lengths;
mod table;
mod walk;

pub use binary::{BinaryGrammar, Right};
pub use lengths::Lengths;
pub use table::{Slice, Slices};
pub use walk::Walk;
