//! `.cfg`: context-free grammars in NLTK style and in textbook style.

mod habits;
mod lexer;
mod read;
mod style;
mod syntax;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/cfg.rs");

pub use read::read;
pub use write::{push_terminal, rule_text, write, write_for_nltk};
