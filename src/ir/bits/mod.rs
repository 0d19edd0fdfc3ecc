//! Symbols that are assignments of named bits, as in model checking.
//!
//! An automaton over many bits has a symbol for each class of assignments that its moves treat alike.
//! The alphabet keeps what each symbol stands for, so that two automata can be put on common symbols.

mod classes;
mod diagrams;
mod sharing;

pub use classes::{BitSymbols, bit_order};
pub use diagrams::{Diagrams, MOST_BITS, Node};
pub use sharing::over_shared_bits;
