//! Proofs that two grammars are equal, or that one is within the other.

#[path = "../common/mod.rs"]
mod common;
// The other suite uses all of it.
#[allow(dead_code)]
#[path = "../words/oracle.rs"]
mod oracle;
#[path = "../../benches/peers/refactoring.rs"]
mod refactoring;

mod budgets;
mod corpus;
mod course;
mod near_misses;
mod showing;

use efsc::{Comparison, Format, Language, Options, Relation};

/// A grammar in which `;` may end a rule.
fn grammar(text: &str) -> Language {
    Language::parse(&text.replace("; ", "\n"), Format::Cfg).unwrap()
}

/// The search for a difference ends at once, so nearly every answer is the proof's.
fn by_proof(first: &Language, second: &Language, relation: Relation) -> Comparison {
    let mut options = Options::default();
    (options.max_len, options.relation) = (Some(0), relation);
    // A search that fails ends sooner.
    options.limits.max_steps = 300_000;
    first.compare_with(second, &options).unwrap()
}
