//! An automaton's transition table, as textbooks print it: `→` marks the start, `*` a final state.
//!
//! `grid` cuts the text into cells, whatever separates them, and the grammar reads one cell.

mod cell;
mod grid;
mod pieces;
mod read;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/table.rs");

pub use grid::DIALECTS;
pub use read::{is_table, read};
pub use write::{cells, write};
