//! EBNF: the W3C's (`::=`), ISO 14977's (`=`), and the mixtures of the two that people write.

mod brackets;
mod lexer;
mod names;
mod read;
mod rules;
mod spacing;
mod write;

pub use read::read;
pub use write::write;
