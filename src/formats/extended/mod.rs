//! What ABNF, BNF, EBNF, GBNF and regular expressions share: one syntax of right sides, one tree
//! and one lowering to a grammar. Each notation has a lexer that feeds a [`Reader`].

pub mod class;
pub mod escapes;
mod lower;
pub mod patterns;
mod reader;
mod right_side;
pub mod tree;
pub mod writing;

lalrpop_util::lalrpop_mod!(parser, "/extended.rs");

pub use lower::Terminals;
pub use reader::{Reader, count_errors, quoted_quote};
pub use right_side::{Token, with_ranges, without_empty_terms};
