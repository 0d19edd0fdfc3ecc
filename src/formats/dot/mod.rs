//! Automata in Graphviz's DOT.

mod write;

pub use write::{edge_label, quoted, write};
