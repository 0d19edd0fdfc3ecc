//! Questions about a language.
//!
//! - [`parsing`]: whether a grammar derives a word, and how.
//! - [`resolution`]: membership, answers and proofs, for every kind of language.
//! - [`words`]: listing and counting the words.
//! - [`compare`]: whether two languages are the same.

pub mod compare;
pub mod parsing;
pub mod resolution;
pub mod words;
