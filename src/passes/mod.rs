//! Pure functions from IR to IR. Each hands on the alphabet, and a rewrite keeps the language of
//! the start.
//!
//! - [`notation`]: the same rules in another notation, such as a regular EFS as a grammar.
//! - [`grammar`]: normal forms. An EFS loses the empty word.
//! - [`separation`]: variable-separated EFSs.
//! - [`automata`]: automata, RUS programs and regular expressions, from anything regular.
//! - [`pushdown`]: a pushdown automaton, from anything context-free.
//! - [`approximation`]: a regular subset or superset of a grammar, which does change the language.
//! - [`erasing`], [`rewriting`]: Smullyan's EFS, and a grammar of type 0 or 1, as an ordinary EFS.
//! - [`operations`]: union, intersection and the like, which make a language of others.
//! - [`difference`]: EBNF's `A - B` as plain rules.
//! - [`steps`], [`lesson`]: how a pass shows its intermediate results, and explains them.
//! - [`route`]: which of these lead from a language to each [`form`].

pub mod approximation;
pub mod automata;
pub mod difference;
pub mod erasing;
pub mod form;
pub mod grammar;
pub mod lesson;
pub mod notation;
pub mod operations;
pub mod pushdown;
pub mod rewriting;
pub mod route;
pub mod separation;
pub mod steps;
