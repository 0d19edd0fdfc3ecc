//! Stopping a rewrite through the observer. Work is measured in polls, so no test reads a clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use efsc::{Error, Form, Language, Observer, Options};

use crate::common::fixture;
use crate::families::{chain, expressions, ring};
use crate::rewriting::{Rewrite, cfg, efs};

/// A cancelled rewrite may ask a few more times on its way out, but must not go on working.
const MOST_LATE_POLLS: usize = 4;

#[derive(Default)]
struct CancelAfter {
    patience: usize,
    polls: AtomicUsize,
    /// The polls since the last pass began, and the most that any one pass made.
    in_pass: AtomicUsize,
    most_in_a_pass: AtomicUsize,
}

impl Observer for CancelAfter {
    fn pass_started(&self, _pass: &'static str) {
        self.in_pass.store(0, Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.most_in_a_pass.fetch_max(self.in_pass.fetch_add(1, Relaxed) + 1, Relaxed);
        self.polls.fetch_add(1, Relaxed) >= self.patience
    }
}

type Work<'a> = &'a dyn Fn(Options) -> efsc::Result<Language>;

fn run(work: Work, patience: usize) -> (efsc::Result<Language>, Arc<CancelAfter>) {
    let observer = Arc::new(CancelAfter { patience, ..Default::default() });
    let mut options = Options::default();
    options.observer = Some(observer.clone());
    (work(options), observer)
}

/// Cancels at up to `tries` polls, spread evenly back from the last. Returns the most polls that
/// one pass makes when it is left to finish.
#[track_caller]
fn assert_stops(name: &str, tries: usize, work: Work) -> usize {
    let (uncancelled, whole) = run(work, usize::MAX);
    let refusal = uncancelled.err().map(|error| error.to_string());
    let polls = whole.polls.load(Relaxed);
    for patience in (0..polls).rev().step_by(polls.div_ceil(tries)) {
        let (outcome, observer) = run(work, patience);
        let (error, late) = (outcome.err(), observer.polls.load(Relaxed) - patience - 1);
        // A limit that ends the work at the very last poll is reported as it would be anyway.
        let is_refusal = |it: &Error| patience + 1 == polls && Some(it.to_string()) == refusal;
        let has_stopped = |it: &Error| matches!(it, Error::Cancelled) || is_refusal(it);
        assert!(error.as_ref().is_some_and(has_stopped), "{name}, poll {patience}: {error:?}");
        assert!(late <= MOST_LATE_POLLS, "{name}, poll {patience}: {late} more");
    }
    whole.most_in_a_pass.load(Relaxed)
}

/// Under the lower limits, the rewrites fall back from one way to another.
#[test]
fn no_fallback_swallows_a_cancellation() {
    let sources = [efs(&fixture("ambn.efs")), efs("p(a X b). p(c)."), expressions(3)];
    for rewrite in Rewrite::POLYNOMIAL.into_iter().chain([Rewrite::Classic, Rewrite::Operator]) {
        for (source, max_clauses) in sources.iter().flat_map(|it| [(it, 8), (it, 2_000)]) {
            assert_stops(&format!("{rewrite:?} within {max_clauses}"), 100, &|mut options| {
                options.limits.max_clauses = max_clauses;
                rewrite.with(source, options)
            });
        }
    }
}

#[test]
fn a_cancelled_plain_separation_does_not_become_a_typed_one() {
    let source = efs(&fixture("japanese.efs"));
    assert_stops("plain or typed", 40, &|mut options| {
        options.limits.max_clauses = 100;
        source.transform_with(Form::VarSeparated, &options)
    });
}

#[test]
fn the_searches_stop_in_the_middle() {
    let statements = "S -> 'if' E 'then' S | 'if' E 'then' S 'else' S | '{' L '}' | E ';' | D
        L -> S | L S
        D -> T 'id' ';' | T 'id' '=' E ';'
        T -> 'int' | 'char' | T '*' | T '[' E ']'
        E -> F | E '+' F | E '?' E ':' F
        F -> P | '-' F | '(' T ')' F | F '*' P
        P -> 'id' | 'n' | '(' E ')' | P '[' E ']' | P '(' E ')' | P '.' 'id'";
    for source in [ring(5), cfg(statements)] {
        let polls = assert_stops("the search", 16, &|it| Rewrite::Compact.with(&source, it));
        assert!(polls > 10, "{polls}");
    }
}

#[test]
fn the_other_constructions_stop_in_the_middle() {
    let (units, pairs) = (chain(300, "@ | 't#' A#", "'b'"), chain(300, "@ @ | 't#'", "'b'"));
    let cases = [
        (Rewrite::Cnf, &units),
        (Rewrite::Gnf, &pairs),
        (Rewrite::Operator, &pairs),
        (Rewrite::Classic, &ring(5)),
    ];
    for (rewrite, source) in cases {
        let polls = assert_stops(&format!("{rewrite:?}"), 8, &|mut options| {
            options.limits.max_clauses = 100_000;
            rewrite.with(source, options)
        });
        assert!(polls > 10, "{rewrite:?}: {polls}");
    }
}
