//! Normal forms and variable separation.

#[path = "../common/mod.rs"]
mod common;

mod cancelling;
mod classic;
mod families;
mod limits;
mod long_sentences;
mod names;
mod operator;
mod oracle;
mod precedence;
mod properties;
mod refusals;
mod rewriting;
mod sentences;
mod sizes;
mod snapshots;
mod typed;
