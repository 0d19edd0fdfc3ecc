//! The dialects of a `.cfg` file that change its tokens.

use crate::formats::dialect::{Escapes, dialect};

dialect! {
    /// What a `'` right after a name is.
    Apostrophes {
        Prime = "primes",
        /// As in NLTK, where `B'c'` is a name and a terminal.
        Quote = "no-primes",
    }
}

/// What the lexer has to know.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub apostrophes: Apostrophes,
    pub escapes: Escapes,
}
