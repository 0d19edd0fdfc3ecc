//! `ambiguity`, FIRST and FOLLOW, and the classes `ll1`, `lalr1` and `lr1`.

#[path = "../common/mod.rs"]
mod common;

mod classes;
mod command;
mod corpus;
mod oracle;
mod properties;
