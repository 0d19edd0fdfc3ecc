//! `.efs`: elementary formal systems, in efsc's notation and in the papers'.

mod group;
mod lexer;
mod lower;
mod read;
mod syntax;
mod variables;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/efs.rs");

pub use read::{Goal, read, read_goal};
pub use write::{Printer, VariableNames, write};
