//! The depth-first prover on variables whose types hold only single symbols.

use itertools::{Itertools, iproduct};
use serde_json::Value;

use crate::common::efsc_with_input;

fn trees(program: &str, arguments: &[&str]) -> Vec<Value> {
    let command = ["prove", "-", "--from", "efs", "--show", "search", "--format", "json"];
    let mut output = efsc_with_input(&[&command, arguments].concat(), program).json();
    let results = output["results"].as_array_mut().unwrap();
    results.iter_mut().map(|result| result["search"].take()).collect()
}

#[test]
fn the_tree_is_that_of_the_clauses_with_constants() {
    // The codes of `a` and `á` are 128 apart, so the prover's masks cannot tell them apart.
    let typed = "p(A X B Y C) <- p(X), p(Y) where A: s, B: t, C: s. p(A) where A: t.
        s('a'..'b'). t(X) <- u(X). t(á). u(X) where X: v. u(X) <- t(X). v(b).";
    let clauses = iproduct!(["a", "b"], ["b", "á"], ["a", "b"])
        .map(|(first, middle, last)| format!("p({first} X {middle} Y {last}) <- p(X), p(Y)."));
    let plain = clauses.chain(["p(b). p(á).".to_owned()]).join(" ");
    let mut random = fastrand::Rng::with_seed(1997);
    let letters = ['a', 'b', 'b', 'b', 'á'];
    let mut word = |length| String::from_iter((0..length).map(|_| letters[random.usize(..5)]));
    let words = (0..300).map(|round| word(1 + round % 13)).collect_vec();
    let words = words.iter().map(String::as_str).collect_vec();
    let sizes = |program| {
        let size = |tree: &Value| {
            ["node_count", "height", "refutations"].map(|it| tree[it].as_u64().unwrap())
        };
        trees(program, &words).iter().map(size).collect_vec()
    };
    let expected = sizes(&plain);
    assert!(expected.iter().any(|&[_, height, refutations]| height > 3 && refutations > 0));
    assert_eq!(sizes(typed), expected);
}

/// Trying each length would take 400⁴ splits at the root alone.
#[test]
fn no_other_length_is_tried() {
    let program = "p(A B X C D) <- p(X) where A: t, B: t, C: t, D: t. p(n). t(a).";
    let word = format!("{0}n{0}", "a".repeat(200));
    let tree = &trees(program, &[&word, "--max-steps", "1000", "--limit", "1"])[0];
    assert_eq!((&tree["node_count"], &tree["refutations"]), (&102.into(), &1.into()));
}

#[test]
fn a_type_with_a_longer_word_gets_every_length() {
    let tree = &trees("p(A X) <- q(X) where A: t. t(a). t(aa). q(b). q(ab).", &["aab"])[0];
    assert_eq!(tree["refutations"], 2);
}
