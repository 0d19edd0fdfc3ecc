//! efsc's own JSON, for every kind of language. `docs/formats.md` describes it.
//!
//! Everywhere in it a symbol is a string, a range of characters is a pair of them, and what is
//! neither is an object.

mod automaton;
mod pushdown;
mod read;
mod rules;
mod value;
mod write;

pub use read::read;
pub use write::{write, write_regex, write_with_steps};

/// Raised only by a change that an older efsc would misread.
const VERSION: u32 = 1;
/// A kind of its own and not a field, which an older efsc would pass over with a warning.
const ERASING_EFS: &str = "erasing-efs";
