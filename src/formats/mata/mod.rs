//! The explicit NFAs of the Mata library.

mod formula;
mod lines;
mod read;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/mata.rs");

pub use read::read;
pub use write::write;
