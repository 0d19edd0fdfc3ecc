//! ABNF: RFC 5234, with the case-sensitive strings of RFC 7405.

mod core_rules;
mod layout;
mod lexer;
mod read;
mod write;

pub use read::read;
pub use write::write;
