//! GBNF, the grammars by which llama.cpp constrains what a model writes.

mod lexer;
mod read;
mod terminals;
mod write;

pub use read::{is_grammar, read};
pub use write::write;
