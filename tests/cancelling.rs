//! The observer can stop each long pass and question from inside, not only between two passes.

use std::sync::{Arc, Mutex};

use efsc::{Error, Form, Format, Language, Method, Observer, Options, Result};

/// Cancels while `target` runs. A pass asks once as it begins, so that question gets a no.
struct Canceller {
    target: &'static str,
    /// The running pass, and how often it has asked.
    running: Mutex<(&'static str, usize)>,
}

impl Observer for Canceller {
    fn pass_started(&self, pass: &'static str) {
        let mut running = self.running.lock().unwrap();
        assert!(running.0 != self.target || running.1 < 2, "`{pass}` began after the cancellation");
        *running = (pass, 0);
    }

    fn is_cancelled(&self) -> bool {
        let mut running = self.running.lock().unwrap();
        running.1 += 1;
        running.0 == self.target && running.1 >= 2
    }
}

/// The name for work that is not announced as a pass.
const UNANNOUNCED: &str = "";

#[track_caller]
fn assert_cancels<T>(target: &'static str, work: impl FnOnce(&mut Options) -> Result<T>) {
    let mut options = Options::default();
    options.observer = Some(Arc::new(Canceller { target, running: Mutex::new((UNANNOUNCED, 0)) }));
    let error = work(&mut options).err();
    assert!(matches!(error, Some(Error::Cancelled)), "`{target}` ended with {error:?}");
}

fn parse(text: &str, format: Format) -> Language {
    Language::parse(text, format).unwrap()
}

/// An NFA whose DFA has 2ⁿ states.
fn nth_from_end(n: usize) -> Language {
    let rest = (1..n).map(|state| format!("{state} {0} a\n{state} {0} b\n", state + 1));
    parse(&format!("0 0 a\n0 0 b\n0 1 a\n{}{n}\n", rest.collect::<String>()), Format::Att)
}

#[test]
fn the_automaton_passes_stop() {
    let transform = |language: &Language, form, pass| {
        assert_cancels(pass, |options| language.transform_with(form, options));
    };
    // Subsets are bit sets for the first, and lists for the second.
    transform(&nth_from_end(30), Form::Dfa, "subset construction");
    transform(&nth_from_end(2000), Form::Dfa, "subset construction");
    transform(&nth_from_end(14), Form::MinDfa, "minimisation");
    let links = (0..1000).map(|state| format!("{state} {0} a\n{state} {0} <eps>\n", state + 1));
    let chain = parse(&(links.collect::<String>() + "1000\n"), Format::Att);
    transform(&chain, Form::Nfa, "removing empty moves");
    let dfa = nth_from_end(7).transform(Form::Dfa).unwrap();
    transform(&dfa, Form::Regex, "state elimination");
}

#[test]
fn the_constructions_for_a_us_program_stop() {
    let program = parse(include_str!("../fixtures/seen-before-4.us"), Format::Us);
    // This is an attempt with limits of its own, which must not take a cancellation for a limit.
    assert_cancels("subset construction", |options| program.transform_with(Form::Rus, options));
    assert_cancels("Expand", |options| {
        options.method = Method::Classic;
        program.transform_with(Form::Enfa, options)
    });
}

#[test]
fn each_engine_of_the_prover_stops() {
    let decide = |text, format, word: &str, pass| {
        let language = parse(text, format);
        assert_cancels(pass, |options| language.prover_with(options)?.decide(word));
    };
    let long = "a".repeat(2_000_000);
    decide("S -> aS | a", Format::Cfg, &long, "parsing");
    decide("S -> aSa | bSb | a", Format::Cfg, &long[..2001], "parsing");
    decide("0 0 a\n0\n", Format::Att, &long, UNANNOUNCED);
    decide("p(X) :- q(X), q(a(X)). q(a(X)) :- q(X). q(0).", Format::Us, &long, "resolution");
    decide("p(a X) <- p(X), p(X). p(a).", Format::Efs, &long[..100_000], "resolution");
    // An endless search, which the step limit would end with "unknown".
    decide("p(X) <- p(X a). p(b).", Format::Efs, "a", "resolution");
}

#[test]
fn counting_listing_and_comparing_stop() {
    let grammar = parse("S -> SS | a", Format::Cfg);
    let word = "a".repeat(200);
    assert_cancels("counting parse trees", |options| grammar.prover_with(options)?.count(&word));

    let dyck = parse("S -> aSbS | ε", Format::Cfg);
    assert_cancels("listing the words", |options| {
        dyck.words_with(options)?.take(1_000_000).try_for_each(|word| word.map(drop))
    });
    // They first differ in a long word, so there is neither a proof nor a quick answer.
    let mirrored = parse(&format!("S -> SaSb | ε | {}", "b".repeat(999)), Format::Cfg);
    assert_cancels("the comparison", |options| dyck.compare_with(&mirrored, options));
    let dfa = nth_from_end(15).transform(Form::Dfa).unwrap();
    assert_cancels("the comparison", |options| dfa.compare_with(&dfa, options));
}
