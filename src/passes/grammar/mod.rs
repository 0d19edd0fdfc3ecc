//! Rewrites of grammars, and so of regular EFSs.
//!
//! | pass | what holds of its result |
//! |---|---|
//! | [`regular_efs`] | a regular EFS with the source's rules, but for the empty ones |
//! | [`cnf`] | Chomsky normal form; keeps the empty word |
//! | [`reducing`] | a reducing EFS |
//! | [`gnf`] | Greibach normal form, of polynomial size; keeps the empty word |
//! | [`operator()`] | no two nonterminals side by side; keeps the empty word |
//! | [`separate_classic`] | variable-separated; every source predicate keeps its language |
//! | [`separate_compact`] | variable- or type-separated, of polynomial size; the start keeps its language |
//!
//! An EFS cannot hold the empty word, so the passes that give one drop it.

mod chomsky;
mod classic;
mod compact;
mod empty_rules;
mod equal_nonterminals;
mod greibach;
mod links;
mod operator;
mod precedence;
mod preterminals;
mod side;
mod table;
mod unit_rules;

pub use chomsky::{cnf, reducing};
pub use classic::separate_classic;
pub use compact::{Constants, separate_compact};
pub use empty_rules::regular_efs;
pub use greibach::gnf;
pub use operator::operator;
