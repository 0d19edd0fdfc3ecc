//! What the formats of pushdown automata share.

mod assembling;
mod notation;

pub use assembling::Assembly;
pub use notation::StackNotation;
