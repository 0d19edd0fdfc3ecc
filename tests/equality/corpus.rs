use efsc::{Comparison, Format, Language};

use crate::common::{corpus, efsc};
use crate::refactoring::Grammar;

const LARGE: [&str; 3] = ["grammars/pascal.y", "grammars/c11.y", "grammars/postgres16.y"];

fn rules(file: &str) -> String {
    efsc(&["transform", "--to", "cfg", &corpus(file)]).expect(0)
}

fn after_edits(text: &str, edits: usize, seed: u64) -> Comparison {
    let edited = Grammar::read(text).refactored(edits, seed).to_string();
    let [first, second] = [text, &edited].map(|it| Language::parse(it, Format::Cfg).unwrap());
    first.compare(&second).unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn a_grammar_equals_its_renamed_copy() {
    let others = ["commandtalk.cfg", "sql-92.bnf", "toml.abnf", "rfc3986-uri.abnf", "c.gbnf"];
    for file in
        others.map(|name| format!("grammars/{name}")).into_iter().chain(LARGE.map(String::from))
    {
        assert_eq!(after_edits(&rules(&file), 0, 0), Comparison::Equal, "{file}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_grammar_equals_its_refactored_copy() {
    for (file, seed) in LARGE.into_iter().cycle().zip(0..6) {
        assert_eq!(after_edits(&rules(file), 15, seed), Comparison::Equal, "{file}, seed {seed}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_chomsky_form_is_proved_right() {
    for file in ["grammars/pascal.y", "grammars/c11.y", "grammars/rfc8259-json.abnf"] {
        let run = efsc(&["transform", "--to", "cnf", "--verify", &corpus(file)]);
        assert!(run.stderr.contains("verified: proved"), "{file}: {}", run.stderr);
    }
}
