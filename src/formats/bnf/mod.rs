//! BNF with angle brackets, with its terminals quoted or bare.

mod lexer;
mod read;

pub use lexer::starts_rule;
pub use read::{read, read_as_ebnf};
