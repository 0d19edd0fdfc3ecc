//! Rewrites of grammars, and so of regular EFSs.
//!
//! | pass | what holds of its result |
//! |---|---|
//! | [`regular_efs`] | a regular EFS with the source's rules, except the empty ones |
//! | [`cnf`] | Chomsky normal form; keeps the empty word |
//! | [`reducing`] | a reducing EFS |
//! | [`gnf`] | Greibach normal form, of polynomial size; keeps the empty word |
//! | [`operator()`] | no two nonterminals side by side; keeps the empty word |
//! | [`with_only_left_loops`] | no left recursion but `A -> A x`; keeps the empty word |
//! | [`classic`] | the normal forms and the single steps as the textbooks have them |
//!
//! An EFS cannot hold the empty word, so the passes that give one drop it.

pub(super) mod chomsky;
pub mod classic;
pub(super) mod effort;
pub(super) mod empty_rules;
pub(super) mod equal_nonterminals;
pub(super) mod fallback;
mod greibach;
mod left_recursion;
pub(super) mod links;
mod operator;
pub(super) mod precedence;
mod preterminals;
pub(super) mod side;
pub(super) mod table;
pub(super) mod unit_rules;

pub use chomsky::{cnf, reducing};
pub use empty_rules::regular_efs;
pub use equal_nonterminals::twin_blocks;
pub use greibach::gnf;
pub use left_recursion::with_only_left_loops;
pub use operator::operator;
