//! `.efs`: elementary formal systems, in efsc's notation and in the papers'.

mod group;
mod letters;
mod lexer;
mod lower;
mod read;
mod slips;
mod syntax;
mod variables;
mod write;

// Every generated action takes the vector of parts, but only some push to it.
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::ptr_arg)]
    parser,
    "/efs.rs"
);

pub use letters::VariableLetters;
pub use read::{Goal, read, read_goal};
pub use write::{Printer, VariableNames, write};
