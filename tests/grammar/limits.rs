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
        let size = Rewrite::Compact.size(&source);
        assert!(Rewrite::Compact.within(&source, size).is_ok());
        assert_eq!(refusal(Rewrite::Compact, &source, size - 1).needed, size as u64);
    }
}

/// Each pair of a first and a last token needs a clause.
#[test]
fn a_huge_result_is_refused_with_its_size_before_it_is_built() {
    let tokens = Vec::from_iter((0..30_000).map(|number| format!("'t{number}'")));
    let source = cfg(&format!("S -> W W\nW -> {}", tokens.join(" | ")));
    let reached = refusal(Rewrite::Compact, &source, 1_000);
    assert_eq!((reached.resource, reached.needed), (Resource::Clauses, 30_000 * 30_000));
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
    let command = "transform --to var-separated --max-clauses 100 fixtures/japanese.efs";
    let run = efsc(&Vec::from_iter(command.split(' ')));
    let message = "compact variable separation needs 228 clauses or more, and the limit is 100 \
        clauses; raise --max-clauses";
    assert!(run.stderr.contains(message), "{}", run.stderr);
    assert_eq!(run.expect(3), "");
}

#[test]
fn long_chains_give_results_in_proportion() {
    const LENGTH: usize = 3_000;
    for link in ["@", "'a' @", "@ 'a'", "'a' @ 'b'", "@ | 't#'", "'a' @ | 'c'"] {
        let source = chain(LENGTH, link, "'b'");
        for rewrite in [Rewrite::Compact, Rewrite::Cnf, Rewrite::Gnf] {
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
