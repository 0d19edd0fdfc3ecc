//! What the predicates of a result are called.

use crate::common::fixture;
use crate::families::ring;
use crate::oracle::Grammar;
use crate::rewriting::{Rewrite, cfg, efs};

#[test]
fn a_source_name_keeps_its_language_and_a_new_one_is_named_after_its_origin() {
    let examples = ["ambn.efs", "expr.efs", "five-axioms.efs"].map(|name| efs(&fixture(name)));
    for source in examples.into_iter().chain([ring(4), ring(5)]) {
        let before = Grammar::of(&source).words_by_name(6);
        for rewrite in Rewrite::POLYNOMIAL {
            let result = Grammar::of(&rewrite.of(&source));
            assert_eq!(result.start, Grammar::of(&source).start);
            for (name, words) in result.words_by_name(6) {
                match before.get(&name) {
                    Some(kept) => assert_eq!(&words, kept, "{rewrite:?}: {name}"),
                    None => {
                        let origin = name.split('_').next().unwrap();
                        assert!(
                            origin == "T" || before.contains_key(origin),
                            "{rewrite:?}: {name}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn predicates_between_constants_survive() {
    let source =
        efs("list(X Y) <- item(X), list(Y). list(.). item(<X>) <- name(X). name(n). name(m).");
    let result = Grammar::of(&Rewrite::Compact.of(&source));
    assert!(result.rules.contains_key("name"));
}

#[test]
fn new_names_avoid_the_names_of_the_source() {
    let text = "S -> S 'a' S_1 S0\nS ->\nS_1 -> S_q T_a\nS0 -> 'b'\nS0 -> S_mid 'a'\n\
        S_q -> 'c'\nS_q ->\nT_a -> 'b'\nT_a -> 'c' S\nS_mid -> 'c'";
    let mut words = Grammar::read(text).words(7);
    words.remove("");
    for rewrite in Rewrite::POLYNOMIAL.into_iter().chain([Rewrite::Classic]) {
        let mut after = rewrite.checked(&rewrite.of(&cfg(text))).words(7);
        after.remove("");
        assert_eq!(after, words, "{rewrite:?}");
    }
}
