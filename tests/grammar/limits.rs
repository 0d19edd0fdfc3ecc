//! Results that are too large, and sources that are very long.

use efsc::{Error, Language, LimitReached, Resource};

use crate::common::{efsc, fixture};
use crate::families::{chain, ring};
use crate::rewriting::{Rewrite, cfg, efs};

#[track_caller]
fn refusal(rewrite: Rewrite, source: &Language, max_clauses: usize) -> LimitReached {
    match rewrite.within(source, max_clauses) {
        Err(Error::Limit(reached)) => reached,
        Err(error) => panic!("{rewrite:?}: {error}"),
        Ok(_) => panic!("{rewrite:?} kept within {max_clauses}"),
    }
}

#[test]
fn compact_is_held_to_the_size_of_its_result() {
    for name in ["ambn.efs", "japanese.efs", "five-axioms.efs"] {
        let source = efs(&fixture(name));
        for rewrite in [Rewrite::Compact, Rewrite::Typed] {
            let size = rewrite.size(&source);
            assert!(rewrite.within(&source, size).is_ok());
            let reached = refusal(rewrite, &source, size - 1);
            assert_eq!((reached.needed, reached.is_estimate), (size as u64, false));
        }
    }
}

/// Each pair of a first and a last token needs a clause.
#[test]
fn a_huge_result_is_refused_with_its_size_before_it_is_built() {
    let tokens = Vec::from_iter((0..30_000).map(|number| format!("'t{number}'")));
    let source = cfg(&format!("S -> W W\nW -> {}", tokens.join(" | ")));
    let reached = refusal(Rewrite::Compact, &source, 1_000);
    assert_eq!((reached.resource, reached.needed), (Resource::Clauses, 30_000 * 30_000));
    // A plan is counted before its equal predicates are merged, so its size is no lower bound.
    let message = reached.to_string();
    assert!(reached.is_estimate && !message.contains("or more"), "{message}");
    assert!(!message.contains("raise"), "{message}");
}

#[test]
fn every_rewrite_stops_at_the_limit() {
    for rewrite in Rewrite::POLYNOMIAL.into_iter().chain([Rewrite::Classic]) {
        let reached = refusal(rewrite, &ring(5), 6);
        assert_eq!((reached.resource, reached.limit), (Resource::Clauses, 6), "{rewrite:?}");
    }
}

#[test]
fn the_binary_names_the_pass_the_size_and_the_flag() {
    let command = "transform --to var-separated --max-clauses 50 fixtures/japanese.efs";
    let run = efsc(&Vec::from_iter(command.split(' ')));
    let message = "compact variable separation needs 65 clauses or more, and the limit is 50 \
        clauses; raise --max-clauses";
    for part in [message, "--to operator", "--start"] {
        assert!(run.stderr.contains(part), "{}", run.stderr);
    }
    assert_eq!(run.expect(3), "");
}

#[test]
fn long_chains_give_results_in_proportion() {
    const LENGTH: usize = 3_000;
    for link in ["@", "'a' @", "@ 'a'", "'a' @ 'b'", "@ | 't#'", "'a' @ | 'c'"] {
        let source = chain(LENGTH, link, "'b'");
        for rewrite in [Rewrite::Compact, Rewrite::Typed, Rewrite::Cnf, Rewrite::Gnf] {
            let result = rewrite.within(&source, 10 * LENGTH);
            assert!(result.is_ok(), "{rewrite:?} on {link}: {result:?}");
        }
    }
}

#[test]
fn a_rule_may_have_ten_thousand_nullable_symbols() {
    let source = cfg(&format!("S ->{}\nA -> 'a' | ε", " A".repeat(10_000)));
    for rewrite in Rewrite::POLYNOMIAL {
        let result = rewrite.checked(&rewrite.within(&source, 200_000).unwrap());
        assert!(result.rights().count() < 10_000, "{rewrite:?}");
        let words = result.words(3);
        assert_eq!(words.len(), 3 + usize::from(rewrite.keeps_the_empty_word()), "{rewrite:?}");
    }
}
