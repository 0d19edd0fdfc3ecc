//! Results print and serialise as the command's output, and can outlive their language.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use efsc::{
    Ending, Form, Format, Language, Medium, Observer, Options, Question, Timings, Transcript,
    Verdict, View,
};
use serde_json::{Value, to_value};

use crate::common::efsc;

fn parse(text: &str, format: Format) -> Language {
    Language::parse(text, format).unwrap()
}

fn printed(arguments: &[&str]) -> (String, Value) {
    let json = efsc(&[arguments, &["--format", "json"]].concat()).stdout;
    (efsc(arguments).stdout, serde_json::from_str(&json).unwrap())
}

#[test]
fn summaries_lists_and_replies_are_the_commands() {
    let mut options = Options::default();
    (options.max_len, options.max_count) = (Some(8), Some(3));
    for (path, language) in super::fixtures() {
        let summary = language.summary();
        assert_eq!(printed(&["check", &path]), (summary.to_string(), to_value(&summary).unwrap()));

        let Ok(list) = language.words_with(&options).and_then(efsc::Words::into_list) else {
            continue;
        };
        if matches!(list.ending, Ending::Stopped { .. }) || list.words.concat().contains('\t') {
            continue;
        }
        let listed = printed(&["words", &path, "--max-len", "8", "--limit", "3"]);
        assert_eq!(listed, (list.to_string(), to_value(&list).unwrap()), "{path}");

        if language.kind() == efsc::Kind::Csg {
            continue;
        }
        let prover = language.prover().unwrap();
        let words = list.words.iter().map(String::as_str).chain(["ba"]);
        for (word, view) in words.zip([View::Tree, View::Refutation, View::Figure, View::Tree]) {
            let reply = prover.ask(Question::word(word).counted().shown(view)).unwrap();
            let (text, json) = printed(&["prove", &path, "--count", "--show", view.name(), word]);
            assert_eq!(text, reply.to_string(), "{path}");
            assert_eq!(json["results"][0], to_value(&reply).unwrap(), "{path}");
        }
    }
}

#[test]
fn a_reply_tells_no_from_undecided() {
    let mut options = Options::default();
    options.limits.max_steps = 500;
    // The two arguments have infinitely many unifiers, and `r` holds of words without an `a`.
    let efs = parse("p(a) <- q(a X, X a). q(X, X) <- r(X). r(b). r(b X) <- r(X).", Format::Efs);
    let prover = efs.prover_with(&options).unwrap();
    let reply = prover.ask(Question::goal("r(aa)")).unwrap();
    assert_eq!((reply.verdict, reply.is_undecided()), (Verdict::No, false));
    let reply = prover.ask(Question::word("a").counted()).unwrap();
    assert_eq!((reply.verdict, reply.is_undecided()), (Verdict::Unknown, true));
    assert_eq!(reply.count.unwrap().to_string(), "unknown");
    assert_eq!(reply.reason.unwrap().undecided.unwrap().unbounded_clause, Some(1));

    let to_binary = parse("t(a, 1). t(X X, Y 0) <- t(X, Y).", Format::Efs);
    let prover = to_binary.prover().unwrap();
    let [four, three] =
        ["aaaa", "aaa"].map(|it| prover.ask(Question::word(it).translated()).unwrap());
    assert_eq!((four.verdict, four.to_string()), (Verdict::Yes, "aaaa\t100\n".into()));
    assert_eq!((three.verdict, three.ending), (Verdict::No, Some(Ending::Complete)));
    assert!(
        prover.ask(Question::word("a")).is_err() && prover.check(&Question::word("a")).is_err()
    );
}

#[test]
fn a_transcript_in_parts_is_the_whole_one() {
    let efs = parse("p(ab). p(aXb) <- p(X).", Format::Efs);
    let prover = efs.prover().unwrap();
    for medium in [Medium::Text, Medium::Json, Medium::Dot, Medium::Latex] {
        let (mut whole, mut joined) = (Transcript::new(medium), Transcript::new(medium));
        for question in prover.questions_in("ab\n\n ba \naabb\n").map(|it| it.shown(View::Figure)) {
            let mut part = Transcript::new(medium);
            part.ask(&prover, question.clone()).unwrap();
            joined.append(part);
            whole.ask(&prover, question).unwrap();
        }
        assert_eq!((whole.verdict(), joined.verdict()), (Verdict::No, Verdict::No));
        assert_eq!(whole.take_text(), joined.take_text());
    }
    let refutation = Question::word("ab").shown(View::Refutation);
    assert!(Transcript::new(Medium::Latex).ask(&prover, refutation).is_err());
}

#[test]
fn a_list_says_why_it_ends() {
    let ending = |text: &str, format, max_count| {
        let mut options = Options::default();
        options.max_count = max_count;
        let list = parse(text, format).words_with(&options).unwrap().into_list().unwrap();
        (list.words.len(), list.ending, list.complete_up_to)
    };
    assert_eq!(ending("[a-j]{4}", Format::Regex, None), (10_000, Ending::Complete, None));
    assert_eq!(ending("a|b", Format::Regex, Some(2)), (2, Ending::Complete, None));
    assert_eq!(ending("a*", Format::Regex, Some(2)), (2, Ending::Bounded, Some(1)));
    assert_eq!(ending("a*", Format::Regex, None), (1000, Ending::Infinite, Some(999)));
}

#[test]
fn a_prover_and_a_list_outlive_their_language() {
    let (prover, words) = {
        let (language, options) = (parse("S -> aSb | ε", Format::Cfg), Options::default());
        (
            language.prover().unwrap().into_owned(),
            language.words_with(&options).unwrap().into_owned(),
        )
    };
    let verdicts = std::thread::spawn(move || {
        words.take(5).map(|word| prover.decide(&word.unwrap()).unwrap()).collect::<Vec<_>>()
    });
    assert_eq!(verdicts.join().unwrap(), [Verdict::Yes; 5]);
}

#[test]
fn a_wrong_result_does_not_verify() {
    let grammar = parse("S -> aS | b", Format::Cfg);
    let verification = grammar.verify(&parse("a+b", Format::Regex)).unwrap();
    assert!(!verification.agrees());
    assert!(verification.to_string().ends_with("only the source holds b"));

    // The options for reading the source are not those for the pattern that efsc wrote.
    let mut options = Options::default();
    (options.textbook_regex, options.start) = (true, Some("S".into()));
    let source = Language::parse_with("S -> aS | ab", Format::Cfg, &options).unwrap();
    assert!(
        source.verify_with(&source.transform(Form::Regex).unwrap(), &options).unwrap().agrees()
    );
}

#[test]
fn timings_add_up_each_pass() {
    let now = Arc::new(AtomicU64::new(0));
    let clock = now.clone();
    let timings = Timings::new(move || Duration::from_secs(clock.load(Ordering::Relaxed)));
    for (pass, seconds) in [("reading", 1), ("trimming", 2), ("reading", 4)] {
        timings.pass_started(pass);
        now.fetch_add(seconds, Ordering::Relaxed);
    }
    let expected = [("reading", 5), ("trimming", 2)].map(|it| (it.0, Duration::from_secs(it.1)));
    assert_eq!(timings.finish(), expected);
    assert!(timings.finish().is_empty());
}

#[test]
fn a_long_word_has_the_verdict_of_its_automaton_at_every_end() {
    // Binary numbers that leave 2 when divided by 3. The second has a choice at the `c` after them.
    let rows = [
        "-> r0 r0 r1 -\nr1 r2 r0 -\n* r2 r1 r2 -",
        "-> r0 r0 r1 -\nr1 r2 r0 -\nr2 r1 r2 {r1,f}\n* f - - -",
    ];
    for (rows, end) in rows.into_iter().zip(["", "c"]) {
        let automaton = parse(&format!("0 1 c\n{rows}\n"), Format::Table);
        let (prover, mut word, mut remainder) = (automaton.prover().unwrap(), String::new(), 0);
        for position in 0..600_u32 {
            let bit = position.wrapping_mul(position).count_ones() % 2;
            word += &bit.to_string();
            remainder = (2 * remainder + bit) % 3;
            let expected = if remainder == 2 { Verdict::Yes } else { Verdict::No };
            assert_eq!(prover.decide(&format!("{word}{end}")).unwrap(), expected, "{word}");
            assert_eq!(prover.decide(&format!("{word}x{end}")).unwrap(), Verdict::No);
        }
    }
}
