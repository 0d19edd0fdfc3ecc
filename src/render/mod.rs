//! Pictures and traces. Every picture is DOT first.

pub mod embedded;
pub mod proofs;
pub mod uses;
