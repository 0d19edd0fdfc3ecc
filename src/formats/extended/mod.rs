//! What ABNF, BNF, EBNF and regular expressions share: one syntax of right sides, one tree and one
//! lowering to a grammar. Each notation has a lexer that feeds a [`Reader`].

pub mod class;
mod lower;
mod reader;
mod right_side;
pub mod tree;

lalrpop_util::lalrpop_mod!(parser, "/extended.rs");

pub use lower::Terminals;
pub use reader::{Reader, quoted_quote};
pub use right_side::{Token, with_ranges};
