//! Rewrites of grammars as the textbooks do them, each with its steps explained.
//!
//! Every pass keeps the language, the empty word too. It leaves alone the rules that it is not
//! about, and keeps the order in which the nonterminals were written.

mod cleaning;
mod factoring;
mod left_recursion;
mod normal_forms;
mod notation;
mod sheet;

pub use cleaning::{no_empty, no_units, trim};
pub use factoring::left_factored;
pub use left_recursion::no_left_recursion;
pub use normal_forms::{cnf, gnf};
