//! The context-free parser, through `efsc prove`. Its engines are held to an oracle in
//! `src/query/parsing/tests/`.

#[path = "../common/mod.rs"]
mod common;
mod corpus;
mod counts;
mod long_words;
mod trees;

use common::{Run, Scratch, efsc};

/// `efsc prove` on a grammar in the `.cfg` format and one word.
fn prove(grammar: &str, word: &str, flags: &[&str]) -> Run {
    let scratch = Scratch::new();
    let (grammar, word) = (scratch.file("grammar.cfg", grammar), scratch.file("word", word));
    efsc(&[&["prove", &grammar, "--text", &word], flags].concat())
}

/// The number of trees of a word that is in the language.
#[track_caller]
fn count(grammar: &str, word: &str) -> String {
    last_field(&prove(grammar, word, &["--count"]).expect(0)).to_owned()
}

fn last_field(line: &str) -> &str {
    line.trim_end().rsplit('\t').next().unwrap()
}
