//! `.cfg`: context-free grammars in NLTK style and in textbook style. `.csg` has the same
//! notation.

mod dialects;
mod features;
mod habits;
mod lexer;
mod long_left;
mod marks;
mod nltk;
mod read;
mod runs;
mod spelling;
mod syntax;
mod unrestricted;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/cfg.rs");

pub use dialects::DIALECTS;
pub use nltk::{normalize_unless_exact, write as write_for_nltk};
pub use read::read;
pub use unrestricted::{
    HEADING as UNRESTRICTED_HEADING, production_text, read as read_unrestricted,
    write as write_unrestricted,
};
pub use write::{push_terminal, rule_text, terminal_text, write};
