//! LaTeX, which is only written: grammars, transition tables, and the text in them.
//!
//! Each is a fragment for a document's body. Its first line names the package that it needs, if any.

mod grammar;
mod table;
mod text;

pub use grammar::{aligned, string, write_grammar, write_unrestricted};
pub use table::{write_pushdown, write_table};
pub use text::{italic, plain, portable, symbol, typewriter};
