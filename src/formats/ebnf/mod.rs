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

/// In a file with this comment, each string is one token even if every name has a rule.
const TOKENS_COMMENT: &str = "/* efsc: each string is one token */";
