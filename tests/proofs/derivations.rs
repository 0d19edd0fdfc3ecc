//! Grammars of types 0 and 1, against a search that tries every rewriting.

use std::collections::BTreeSet;

use efsc::{Form, Format, Kind, Language, Options, Question, Verdict, View};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::Value;

use crate::common::{efsc, fixture, seeded};
use crate::oracle::words;

/// Capitals are nonterminals, and the start is `S`.
type Rules = Vec<(String, String)>;

/// The words that have a derivation with no form longer than `longest`.
fn derived(rules: &Rules, longest: usize) -> BTreeSet<String> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec!["S".to_owned()]);
    while let Some(form) = pending.pop() {
        for ((left, right), at) in rules.iter().cartesian_product(0..form.len()) {
            let Some(after) = form[at..].strip_prefix(left) else { continue };
            let next = format!("{}{right}{after}", &form[..at]);
            if next.len() <= longest && seen.insert(next.clone()) {
                pending.push(next);
            }
        }
    }
    seen.into_iter().filter(|form| !form.contains(char::is_uppercase)).collect()
}

fn check_derivation(rules: &Rules, shown: &Value, word: &str) {
    let text = |step: &Value| {
        let items = step["form"].as_array().unwrap().iter();
        items.map(|it| it.as_str().or(it["nonterminal"].as_str()).unwrap()).join("")
    };
    let steps = shown["steps"].as_array().unwrap();
    assert_eq!((text(&steps[0]), text(steps.last().unwrap())), ("S".into(), word.into()));
    for (before, step) in steps.iter().tuple_windows() {
        let (left, right) = &rules[step["rule"].as_u64().unwrap() as usize - 1];
        let (before, at) = (text(before), step["position"].as_u64().unwrap() as usize);
        let after = before[at..].strip_prefix(left).unwrap();
        assert_eq!(text(step), format!("{}{right}{after}", &before[..at]));
    }
}

fn grammars(is_monotone: bool) -> impl Strategy<Value = Rules> {
    let side = |lengths| {
        vec(prop::sample::select(&['S', 'A', 'A', 'B', 'a', 'a', 'b', 'b'][..]), lengths)
            .prop_map(String::from_iter)
    };
    let rule = (side(1..=2), side(0..=3))
        .prop_filter("shrinks", move |(left, right)| !is_monotone || left.len() <= right.len());
    (side(1..=3), side(1..=2), vec(rule, 2..=6)).prop_map(|(first, second, rest)| {
        [("S".into(), first), ("S".into(), second + "b")].into_iter().chain(rest).unique().collect()
    })
}

fn parse(rules: &Rules) -> Language {
    let text = rules.iter().map(|(left, right)| format!("{left} -> {right}\n")).join("");
    Language::parse(&text, Format::Csg).unwrap()
}

fn bounded(max_steps: u64) -> Options {
    let mut options = Options::default();
    (options.max_len, options.limits.max_steps) = (Some(5), max_steps);
    options
}

/// Each "yes" has a derivation, and no word that is known to have one gets a "no".
fn verdicts(rules: &Rules, known: &BTreeSet<String>) -> Vec<Verdict> {
    let language = parse(rules);
    let prover = language.prover_with(&bounded(5000)).unwrap();
    let verdict = |word: &String| {
        let reply = prover.ask(Question::word(word).shown(View::Derivation)).unwrap();
        match reply.verdict {
            Verdict::Yes => {
                check_derivation(rules, &serde_json::to_value(&reply).unwrap()["derivation"], word)
            }
            Verdict::No => assert!(!known.contains(word), "{word}"),
            Verdict::Unknown => {}
        }
        reply.verdict
    };
    words(0..=5).iter().map(verdict).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn monotone_grammars_are_decided_listed_and_rewritten(rules in grammars(true)) {
        let (known, grammar) = (derived(&rules, 5), parse(&rules));
        assert!(!verdicts(&rules, &known).contains(&Verdict::Unknown));
        assert!(grammar.summary().class("monotone").unwrap().holds);
        let efs = grammar.transform(Form::Efs).unwrap();
        assert!(efs.summary().class("weakly-reducing").unwrap().holds);
        let read_back = |it: &Language, format| Language::parse(&it.to_text(format).unwrap(), format).unwrap();
        let written = [Format::Csg, Format::Json, Format::Jflap].map(|format| read_back(&grammar, format));
        for language in written.iter().chain([&read_back(&efs, Format::Efs), &grammar]) {
            let options = bounded(5_000_000);
            assert_eq!(language.words_with(&options).unwrap().map(Result::unwrap).collect::<BTreeSet<_>>(), known);
        }
    }

    #[test]
    fn unrestricted_grammars_are_never_answered_wrongly(rules in grammars(false), is_erasing in any::<bool>()) {
        let (known, grammar, mut options) = (derived(&rules, 7), parse(&rules), bounded(20_000));
        let verdicts = verdicts(&rules, &known);
        options.erasing = is_erasing;
        let efs = grammar.transform_with(Form::Efs, &options).unwrap();
        assert!(efs.summary().class("variable-bounded").unwrap().holds);
        for (language, has_empty_word) in [(grammar, true), (efs, is_erasing)] {
            let list = language.words_with(&options).unwrap().into_list().unwrap();
            for (word, verdict) in words(0..=5).iter().zip(&verdicts).skip(usize::from(!has_empty_word)) {
                let is_claimed = list.complete || list.complete_up_to >= Some(word.len());
                let is_listed = list.words.contains(word);
                assert!(is_listed || !is_claimed || (*verdict != Verdict::Yes && !known.contains(word)), "{word}");
                assert!(!is_listed || *verdict != Verdict::No, "{word}");
            }
        }
    }
}

#[test]
fn long_words_of_the_textbooks_grammars_are_decided() {
    let other = "S -> aSBC | aBC\nCB -> BC\naB -> ab\nbB -> bb\nbC -> bc\ncC -> cc";
    let mut options = Options::default();
    (options.limits.max_steps, options.limits.max_memory) = (1, 100 << 20);
    for text in [&*fixture("anbncn.csg"), other] {
        let grammar = Language::parse(text, Format::Csg).unwrap();
        let word = |counts: [usize; 3]| {
            "abc"
                .chars()
                .zip(counts)
                .flat_map(|(it, n)| std::iter::repeat_n(it, n))
                .collect::<String>()
        };
        let asked = [word([40; 3]), word([40, 40, 39]), word([20; 3]).repeat(2)];
        let verdicts = asked.map(|it| grammar.prover_with(&options).unwrap().decide(&it).unwrap());
        assert_eq!(verdicts, [Verdict::Yes, Verdict::No, Verdict::No]);
    }
}

#[test]
fn an_endless_search_stops_at_the_step_limit() {
    // Only powers of two are derived, and the forms grow and shrink without end.
    let doubling = "csg:S -> LaR\nL -> LD | ε\nDa -> aaD\nDR -> R\nR -> ε";
    efsc(&["prove", doubling, "aaaa", "--max-steps", "100000"]).expect(0);
    assert_eq!(
        efsc(&["prove", doubling, "aaa", "--max-steps", "100000"]).expect(3),
        "unknown\taaa\n"
    );
    assert!(efsc(&["check", doubling]).stdout.contains("unrestricted"));
}

#[test]
fn the_notation_is_that_of_cfg() {
    let listed = |text: &str| {
        let grammar = Language::parse(text, Format::Csg).unwrap();
        assert_eq!(grammar.diagnostics(), [], "{text}");
        let again = Language::read(grammar.to_text(Format::Csg).unwrap()).unwrap();
        let [first, second] =
            [grammar, again].map(|it| it.words().unwrap().map(Result::unwrap).join(","));
        assert_eq!(first, second);
        first
    };
    assert_eq!(listed("S -> A01\nA0 -> 0A\nA1 -> 11"), "011");
    assert_eq!(listed("S -> aS1\nS1 -> b\nab -> c"), "c,ab");
    assert_eq!(listed("S -> A_1B₂\nA_1B₂ -> xy"), "xy");
    assert_eq!(listed("S -> NP VP\nNP VP -> it rains"), "it rains");
    assert_eq!(listed("S -> a B C\nBC -> b c"), "abc");
    assert_eq!(listed("%start top\n'if' rest -> 'x'..'y'\ntop -> 'if' rest"), "x,y");
    assert_eq!(listed("S -> AB\nAB -> ε"), "");

    let message = |format, text: &str| match Language::parse(text, format) {
        Ok(language) => language.diagnostics().iter().join("\n"),
        Err(error) => error.to_string(),
    };
    assert!(message(Format::Cfg, &fixture("anbncn.csg")).contains("name the file `.csg`"));
    assert!(message(Format::Cfg, "S -> a B\na B -> b").contains("name the file `.csg`"));
    assert!(
        message(Format::Csg, "S -> a\nε -> b").contains("line 2, column 1: expected a left side")
    );
    assert!(message(Format::Csg, "AB -> a").contains("%start"));
    assert!(message(Format::Csg, "S -> $A\n#A -> #a").contains("read as a comment"));
}

#[test]
fn jflap_s_grammars_can_be_unrestricted() {
    let rule = |(left, right)| {
        format!("<production><left>{left}</left><right>{right}</right></production>")
    };
    let rules = [("S", "aSBc"), ("S", "abc"), ("cB", "Bc"), ("bB", "bb")].map(rule).join("");
    let grammar = Language::parse(
        &format!("<structure><type>grammar</type>{rules}</structure>"),
        Format::Jflap,
    )
    .unwrap();
    assert_eq!(grammar.kind(), Kind::Csg);
    assert_eq!(grammar.words().unwrap().nth(2).unwrap().unwrap(), "aaabbbccc");
    assert!(
        grammar.prover().unwrap().count("abc").is_err() && grammar.transform(Form::Cnf).is_err()
    );
}
