//! Automata as the passes work on them: over numbered classes of symbols, in flat arrays.

mod class_nfa;
mod classes;
mod dfa;

pub use class_nfa::{ClassId, ClassNfa, ClassNfaBuilder, Transition};
pub use classes::{SymbolClasses, disjoint_intervals};
pub use dfa::{Dfa, DfaBuilder};
