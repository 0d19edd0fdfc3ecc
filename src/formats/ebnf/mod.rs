//! EBNF: the W3C's (`::=`), ISO 14977's (`=`), and the mixtures of the two that people write.

mod brackets;
mod dialects;
mod lexeme;
mod lexer;
mod names;
mod prose;
mod read;
mod rex;
mod rules;
mod spacing;
mod style;
mod write;

pub use read::read;
pub use write::write;

use super::bnf;
use super::dialect::{Dialect, Escapes};

/// A file with `<names>` is read as BNF is.
pub const DIALECTS: &[&[&str]] = &[
    dialects::Notation::NAMES,
    dialects::Brackets::NAMES,
    spacing::Gaps::NAMES,
    bnf::Style::NAMES,
    Escapes::NAMES,
];
