//! Membership, answers and proofs; listing and comparing languages.

pub mod chart;
pub mod compare;
pub mod proving;
pub mod words;
