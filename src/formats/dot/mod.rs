//! Automata in Graphviz's DOT.

mod aalpy;
mod arrows;
mod foma;
mod fstdraw;
mod graph;
mod label;
mod lexer;
mod marks;
mod moves;
mod pushdown;
mod read;
mod shown;
mod style;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/dot.rs");

pub use aalpy::write as write_for_aalpy;
pub use label::{Entry, entries};
pub use lexer::starts_graph;
pub use pushdown::write as write_pushdown;
pub use read::{read, read_as_aalpy};
pub use style::DIALECTS;
pub use write::{edge_label, quoted, symbols_label, write, write_labelled};
