//! Pushdown automata, runs and derivations, held to a direct simulator.

#[path = "../common/mod.rs"]
mod common;

mod checking;
mod derivations;
mod files;
mod latex;
mod properties;
mod simulator;

use efsc::{Language, Options};

/// The words of at most `max_len` symbols.
fn words_of(language: &Language, max_len: usize) -> Vec<String> {
    let mut options = Options::default();
    options.max_len = Some(max_len);
    language.words_with(&options).unwrap().map(Result::unwrap).collect()
}
