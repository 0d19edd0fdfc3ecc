//! `.us`: unary string logic programs, which are valid Prolog.

mod goal;
mod lexer;
mod read;
mod syntax;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/us.rs");

pub use goal::{has_term, read_goal};
pub use read::read;
pub use write::{Printer, write};
