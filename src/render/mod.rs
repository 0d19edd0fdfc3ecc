//! Pictures and traces. Every picture but a syntax diagram is DOT first.

pub mod ambiguity;
pub mod drawing;
pub mod embedded;
pub mod equality;
pub mod proofs;
pub mod railroad;
mod sets;
pub mod uses;
