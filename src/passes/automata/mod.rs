//! Finite automata: getting one from any language that has one, and rewriting it.
//!
//! The functions here take and give automata over symbols. Beneath them the alphabet is split into
//! classes once ([`Classified`]), and every pass works on class numbers.

pub mod classic;
mod classify;
mod complete;
mod empty_moves;
mod forms;
mod grammar;
mod minimise;
mod programs;
mod regex;
#[cfg(test)]
pub mod samples;
mod scratch;
mod subsets;
mod trim;
mod us;

pub use self::classify::{Classified, classify, spell_out};
pub use self::complete::complete;
pub use self::empty_moves::{Listed, remove_empty_moves};
pub use self::forms::{class_min_dfa, class_nfa, dfa, enfa, min_dfa, nfa};
pub use self::minimise::{minimal_dfa_in_turns, minimal_dfa_of, minimal_if_small};
pub use self::programs::{rus, to_cfg};
pub use self::regex::regex;
pub use self::scratch::{Buckets, StateSet};
pub use self::subsets::{Pause, Subsets};
pub use self::trim::trim;
