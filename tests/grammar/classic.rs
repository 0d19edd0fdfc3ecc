//! The textbook's normal forms and single steps: their words, their shapes and their explanations.

use std::collections::BTreeSet;

use efsc::{Error, Form, Format, Language, Method, Options, Step, Verdict};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{efsc, efsc_with_input, fixture, seeded};
use crate::oracle::{Grammar, Symbol};
use crate::rewriting::{cfg, from_corpus};
use crate::sentences::Sentences;

const LONGEST: usize = 5;
const SINGLE_STEPS: [Form; 5] =
    [Form::NoEmpty, Form::NoUnits, Form::Trim, Form::NoLeftRecursion, Form::LeftFactored];

fn classic(
    source: &Language,
    form: Form,
    max_clauses: usize,
) -> efsc::Result<(Language, Vec<Step>)> {
    let (mut options, mut steps) = (Options::default(), Vec::new());
    (options.method, options.limits.max_clauses) = (Method::Classic, max_clauses);
    let result = source.transform_stepwise(form, &options, |step| steps.push(step))?;
    let unwatched = source.transform_with(form, &options)?;
    assert_eq!(result.to_text(Format::Cfg)?, unwatched.to_text(Format::Cfg)?);
    Ok((result, steps))
}

/// The nonterminals with a rule whose symbols are all among them, or terminals if those count.
fn closure(grammar: &Grammar, counts_terminals: bool) -> BTreeSet<&str> {
    let mut found = BTreeSet::new();
    loop {
        let holds = |it: &Symbol| it.name().map_or(counts_terminals, |name| found.contains(name));
        let rules =
            grammar.rules.iter().filter(|it| it.1.iter().any(|right| right.iter().all(holds)));
        let next: BTreeSet<&str> = rules.map(|it| it.0.as_str()).collect();
        if next == found {
            return found;
        }
        found = next;
    }
}

fn has_left_recursion(grammar: &Grammar) -> bool {
    let nullable = closure(grammar, false);
    let corners = |name: &str| {
        let rights = grammar.rights_of(name).iter();
        let fronts = rights.flat_map(|right| {
            right.iter().map_while(Symbol::name).take_while_inclusive(|it| nullable.contains(it))
        });
        fronts.collect_vec()
    };
    grammar.rules.keys().any(|name| {
        let (mut reached, mut pending) = (BTreeSet::new(), corners(name));
        while let Some(corner) = pending.pop() {
            if reached.insert(corner) {
                pending.extend(corners(corner));
            }
        }
        reached.contains(name.as_str())
    })
}

fn has_shape(grammar: &Grammar, form: Form) -> bool {
    let used = || grammar.rights().flatten().filter_map(Symbol::name);
    match form {
        Form::Cnf => grammar.is_chomsky(),
        Form::Gnf => grammar.is_greibach(),
        Form::NoEmpty => {
            closure(grammar, false).iter().all(|it| *it == grammar.start && !used().contains(it))
        }
        Form::NoUnits => !grammar.rights().any(|it| matches!(it[..], [Symbol::Name(_)])),
        Form::Trim => {
            let productive = closure(grammar, true);
            used().all(|name| productive.contains(name))
                && grammar.reachable_rule_count() == grammar.rights().count()
        }
        Form::NoLeftRecursion => !has_left_recursion(grammar),
        _ => grammar.rules.values().all(|rights| rights.iter().map(|it| it.first()).all_unique()),
    }
}

/// Any rules at all: empty ones, cycles, and nonterminals without a word.
fn grammars() -> impl Strategy<Value = String> {
    let item = select(vec!["S", "S", "A", "A", "B", "A1", "'a'", "'a'", "'b'"]);
    let rule = (select(vec!["S", "A", "B", "A1"]), vec(item, 0..4));
    // With a terminal in the result, its text needs no rules `A -> A` for the names without rules.
    vec(rule, 2..9).prop_map(|rules| {
        let rules = rules.iter().map(|(left, right)| format!("{left} -> {}", right.join(" ")));
        format!("S -> 'b' 'a'\n{}\n", rules.map(|it| it.trim_end().to_owned()).join("\n"))
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_form_and_each_of_its_steps_keep_the_words(text in grammars()) {
        let (source, words) = (cfg(&text), Grammar::read(&text).words(LONGEST));
        for form in SINGLE_STEPS.into_iter().chain([Form::Cnf, Form::Gnf]) {
            let most_rules = if form == Form::Gnf { 150 } else { 10_000 };
            let (result, steps) = match classic(&source, form, most_rules) {
                Err(Error::Limit(_)) if form == Form::Gnf => continue,
                outcome => outcome.unwrap(),
            };
            let result = Grammar::of(&result);
            prop_assert!(has_shape(&result, form), "{form}: {result:?}");
            prop_assert_eq!(&result.words(LONGEST), &words, "{}", form);
            prop_assert!(!steps.is_empty());
            for step in steps {
                prop_assert!(step.explanation.as_ref().is_some_and(|it| it.ends_with('.')));
                let short = words.iter().filter(|word| word.len() <= 3).cloned().collect();
                prop_assert_eq!(Grammar::of(&step.language).words(3), short, "{}", step);
            }
        }
    }

    /// Beyond the size of an exercise, hidden recursion is removed in another way.
    #[test]
    fn a_large_grammar_loses_its_left_recursion(text in grammars()) {
        let text = text + &(0..50).map(|it| format!("P{it} -> 'a'\n")).join("");
        let result = Grammar::of(&cfg(&text).transform(Form::NoLeftRecursion).unwrap());
        prop_assert!(!has_left_recursion(&result), "{result:?}");
        prop_assert_eq!(result.words(LONGEST), Grammar::read(&text).words(LONGEST));
    }
}

#[test]
fn sipsers_example_comes_out_as_by_hand() {
    let by_hand = "S0 -> A A1 | U_a B | 'a' | S A | A S\nS -> A A1 | U_a B | 'a' | S A | A S\n\
        A -> 'b' | A A1 | U_a B | 'a' | S A | A S\nA1 -> S A\nU_a -> 'a'\nB -> 'b'";
    let rules = |it: &Language| it.to_text(Format::Cfg).unwrap().lines().sorted().join("\n");
    let (result, _) = classic(&cfg(&fixture("sipser.cfg")), Form::Cnf, 100).unwrap();
    assert_eq!(rules(&result), rules(&cfg(by_hand)));
}

#[test]
fn a_single_step_leaves_alone_a_grammar_that_does_not_need_it() {
    let text = "S -> B 'x' A\nS -> 'y'\nA -> 'a' S\nB -> 'b'\n";
    for form in SINGLE_STEPS {
        assert_eq!(cfg(text).transform(form).unwrap().to_text(Format::Cfg).unwrap(), text);
    }
}

#[test]
fn the_single_steps_stay_small_where_the_textbooks_are_exponential() {
    let names = (0..40).map(|it| format!("N{it}")).collect_vec();
    let options = names.iter().map(|it| format!("{it} -> 'a'\n{it} ->\n")).join("");
    let nullable = format!("S -> {}\n{options}", names.join(" "));
    let doubling =
        names.iter().tuple_windows().map(|(a, b)| format!("{b} -> {a} 'a'\n{b} -> {a} 'b'\n"));
    let doubling = format!("N0 -> N39 'a'\nN0 -> 'b'\n{}", doubling.format(""));
    for (text, form) in [(nullable, Form::NoEmpty), (doubling, Form::NoLeftRecursion)] {
        let result = Grammar::of(&classic(&cfg(&text), form, 5000).unwrap().0);
        assert!(has_shape(&result, form));
        assert_eq!(result.words(2), Grammar::read(&text).words(2));
    }
}

#[test]
fn a_long_ring_of_left_recursion_is_not_substituted_round() {
    let ring = (0..2000).map(|it| format!("N{it} -> N{0} | N{0} 'a'\n", it + 1)).join("");
    let result = cfg(&(ring + "N2000 -> 'b' | N0 'c'")).transform(Form::NoLeftRecursion).unwrap();
    let prover = result.prover().unwrap();
    assert_eq!(["baca", "ab"].map(|it| prover.decide(it).unwrap()), [Verdict::Yes, Verdict::No]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_single_steps_take_grammars_of_the_corpus() {
    let source = from_corpus("grammars/pascal.y", Format::Yacc);
    for form in SINGLE_STEPS {
        let result = source.transform(form).unwrap();
        assert!(has_shape(&Grammar::of(&result), form), "{form}");
        for (writer, reader) in [(&source, &result), (&result, &source)] {
            let (grammar, prover) = (Grammar::of(writer), reader.prover().unwrap());
            let mut sentences = Sentences::new(&grammar);
            for choices in 1..30 {
                let sentence = sentences.sentence(10 * choices).join(" ");
                assert_eq!(prover.decide(&sentence).unwrap(), Verdict::Yes, "{form}: {sentence}");
            }
        }
    }
}

#[test]
fn steps() {
    let sipser = fixture("sipser.cfg");
    let runs = [
        ("cnf --method classic", &*sipser),
        ("gnf --method classic", "S -> AA | 0\nA -> SS | 1"),
        ("gnf --method classic", "S -> Sab | B | ε\nB -> c"),
        ("no-empty", "S -> aSbE | ε\nE -> ε"),
        ("no-units", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | n"),
        ("trim", "S -> AB | a\nA -> b\nB -> Bb"),
        ("no-left-recursion", "S -> Aa | b\nA -> Ac | Sd | ε"),
        ("no-left-recursion", "S -> ASa | b\nA -> c | ε"),
        ("left-factored", "S -> iEtS | iEtSeS | a\nE -> b"),
    ];
    let transcripts = runs.map(|(form, text)| {
        let command = format!("transform -q --from cfg - --steps --to {form}");
        let run = efsc_with_input(&command.split(' ').collect_vec(), text);
        let (steps, result) = (run.stderr.clone(), run.expect(0));
        assert_eq!(Grammar::read(&result).words(LONGEST), Grammar::of(&cfg(text)).words(LONGEST));
        format!("$ efsc {command}\n{}\n\n{steps}{result}", text.trim_end())
    });
    insta::assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn json_holds_the_steps_and_reads_back_as_the_result() {
    let flags = ["transform", "--to", "no-empty", "--format", "json", "fixtures/dyck.cfg"];
    let run = efsc(&[&flags[..], &["--steps"]].concat());
    assert_eq!(run.stderr, "");
    insta::assert_snapshot!(run.stdout);
    let read = Language::parse(&run.stdout, Format::Json).unwrap();
    assert!(read.diagnostics().is_empty());
    assert_eq!(read.to_text(Format::Json).unwrap(), efsc(&flags).expect(0));
}

#[test]
fn a_form_without_a_choice_takes_no_method() {
    let run = efsc(&["transform", "--to", "trim", "--method", "classic", "fixtures/dyck.cfg"]);
    assert!(run.stderr.contains("--method classic goes with --to var-separated, cnf, gnf,"));
    run.expect(2);
}
