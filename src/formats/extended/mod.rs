//! What ABNF, BNF, EBNF, GBNF and regular expressions share: one syntax of right sides, one tree
//! and one lowering to a grammar. Each notation has a lexer that feeds a [`Reader`]. The way
//! back, for writers and pictures, is [`raise`].

pub mod class;
mod counts;
pub mod escapes;
pub mod expression;
mod lower;
pub mod patterns;
pub mod printing;
pub mod raise;
mod reader;
mod right_side;
pub mod tree;
pub mod writing;

lalrpop_util::lalrpop_mod!(parser, "/extended.rs");

pub use lower::Terminals;
pub use reader::{Reader, count_errors, quoted_quote};
pub use right_side::{Token, with_ranges, without_empty_terms};
