//! Automata in Graphviz's DOT.

mod aalpy;
mod graph;
mod label;
mod lexer;
mod marks;
mod read;
mod shown;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/dot.rs");

pub use aalpy::write as write_for_aalpy;
pub use lexer::starts_graph;
pub use read::read;
pub use write::{edge_label, quoted, write};
