//! BNF with angle brackets, with its terminals quoted or bare, and its relatives in standards.

mod dialects;
mod iso_sql;
mod lexer;
mod literal;
mod read;
mod right_side;
mod style;
mod warnings;
mod write;

pub use dialects::Style;
pub use iso_sql::has_markup;
pub use lexer::starts_rule;
pub use read::{read, read_with_groups};
pub use write::write;

use super::dialect::{Dialect, Escapes};

pub const DIALECTS: &[&[&str]] = &[Style::NAMES, Escapes::NAMES];
