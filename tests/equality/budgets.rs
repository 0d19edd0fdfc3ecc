//! What the search for a proof may cost the other work.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use efsc::{Comparison, Form, Observer, Options};

use crate::grammar;

#[test]
fn a_known_difference_gets_all_the_steps() {
    // A fifth of the steps does not reach these words.
    for (rules, extra, max_steps) in [
        ("S -> aSa | bSb | ε", "ab".repeat(14) + " | " + &"ab".repeat(20), 100_000),
        ("S -> SS | aSb | ε", "ba".repeat(70), 200_000),
        ("S -> aSb | ε", "c".repeat(400), 30_000),
    ] {
        let [first, second] = [grammar(rules), grammar(&format!("{rules} | {extra}"))];
        let mut options = Options::default();
        options.limits.max_steps = max_steps;
        let open_ended = first.compare_with(&second, &options).unwrap();
        options.max_len = Some(10_000);
        assert_eq!(open_ended, first.compare_with(&second, &options).unwrap(), "{rules}");
        assert!(matches!(open_ended, Comparison::Different { .. }), "{rules}");
        options.limits.max_steps /= 5;
        let cut_short = first.compare_with(&second, &options).unwrap();
        assert!(matches!(cut_short, Comparison::NoDifference { .. }), "{rules}");
    }
}

#[test]
fn so_does_one_that_only_the_search_for_a_proof_knows_of() {
    // The second is a*b*, but for the words with just so many `a`. No random word has that many.
    let missing = 160;
    let chain = (0..=missing + 1).map(|count| {
        let end = if count == missing { "" } else { " | B" };
        format!("A{count} -> 'a' A{}{end}; ", (count + 1).min(missing + 1))
    });
    let second = grammar(&(chain.collect::<String>() + "B -> 'b' B | ε"));
    let mut options = Options::default();
    options.limits.max_steps = 200_000;
    let found = grammar("S -> aSb | aS | Sb | ε").compare_with(&second, &options).unwrap();
    assert!(matches!(found, Comparison::Different { word, .. } if word == "a".repeat(missing)));
}

/// Every pass asks whether to stop after a fixed amount of work, so this measures the work.
#[derive(Default)]
struct Polls(AtomicUsize);

impl Observer for Polls {
    fn is_cancelled(&self) -> bool {
        self.0.fetch_add(1, Ordering::Relaxed);
        false
    }
}

#[test]
fn a_proof_that_fails_adds_little_to_verifying() {
    let source = grammar("S -> SS | aSb | ab");
    let result = source.transform(Form::VarSeparated).unwrap();
    let work = |max_steps| {
        let (polls, mut options) = (Arc::new(Polls::default()), Options::default());
        options.observer = Some(polls.clone());
        options.limits.max_steps = max_steps;
        let verification = source.verify_with(&result, &options).unwrap();
        assert!(verification.agrees() && !verification.proved);
        polls.0.load(Ordering::Relaxed)
    };
    // The whole budget of a comparison would add about 350.
    assert!(work(Options::default().limits.max_steps) < work(500_000) + 50);
}
