//! Pictures and traces. Every picture is DOT first.

pub mod dependencies;
pub mod embedded;
pub mod proofs;
