//! Pure functions from IR to IR.

pub mod automata;
pub mod grammar;
pub mod notation;
