//! Questions about a language. Each module uses only those above it in this list.
//!
//! - [`parsing`]: whether a grammar derives a word, and how.
//! - [`derivation`]: the same for a grammar of type 0 or 1.
//! - [`slices`]: which words of each length a grammar has.
//! - [`resolution`]: membership, answers and proofs, for every kind of language.
//! - [`words`]: listing and counting the words.
//! - [`random`]: random words and near misses.
//! - [`compare`]: whether two languages are the same.
//! - [`tables`]: FIRST and FOLLOW, and the conflicts of LL and LR parsers.
//! - [`ambiguity`]: whether some word has two trees.

pub mod ambiguity;
pub mod compare;
pub mod derivation;
pub mod parsing;
pub mod random;
pub mod resolution;
pub mod slices;
pub mod tables;
pub mod words;
