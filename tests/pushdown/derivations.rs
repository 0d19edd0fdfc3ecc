//! The leftmost derivation, in every format of context-free grammars.

use efsc::parts::{Item, Terminal};
use efsc::proof::{Proof, SententialForm};
use efsc::{Form, Format, Language, Question, View};
use proptest::prelude::*;

use super::common::{efsc, seeded};
use super::properties::grammars;
use super::words_of;

fn derivation(language: &Language, word: &str) -> Vec<SententialForm> {
    let reply = language.prover().unwrap().ask(Question::word(word).shown(View::Derivation));
    let Proof::Derivation(found) = *reply.unwrap().proof.unwrap() else { panic!("{word}") };
    found.steps
}

/// A form of names and symbols that are one character each.
fn text(step: &SententialForm) -> String {
    let text = |item: &Item| match item {
        Item::Nonterminal(text) | Item::Terminal(Terminal::Symbol(text)) => text.clone(),
        _ => panic!("{item:?}"),
    };
    step.form.iter().map(text).collect()
}

fn forms(language: &Language, word: &str) -> Vec<String> {
    derivation(language, word).iter().map(text).collect()
}

#[test]
fn every_format_gives_the_same_derivation() {
    let grammar = Language::parse("S -> A1A\nA -> 2A | 3", Format::Cfg).unwrap();
    let expected = ["S", "A1A", "2A1A", "231A", "2313"];
    for format in Form::Cfg.formats().into_iter().filter(|&it| it != Format::Latex) {
        let read = Language::parse(&grammar.to_text(format).unwrap(), format).unwrap();
        let found = forms(&read, "2313");
        // GBNF has a name of its own for the start.
        assert_eq!(found[found.len() - 4..], expected[1..], "{format}");
    }
}

#[test]
fn a_step_writes_out_the_repetitions_and_options_of_its_rule() {
    for (format, text) in [
        (Format::Abnf, "s = *(a \"1\") [\"2\"] a\na = \"3\" / \"4\"\n"),
        (Format::Ebnf, "s ::= (a '1')* '2'? a\na ::= [3-4]"),
        (Format::Ebnf, "s = {a, '1'}, ['2'], a;\na = '3' | '4';"),
        (Format::Antlr, "grammar G; s : (a '1')* '2'? a EOF; a : '3' | '4';"),
    ] {
        let grammar = Language::parse(text, format).unwrap();
        assert_eq!(forms(&grammar, "31413"), ["s", "a1a1a", "31a1a", "3141a", "31413"], "{text}");
    }
}

#[test]
fn runs_and_derivations_print_as_in_a_textbook() {
    let show = |file: &str, word, view| efsc(&["prove", file, word, "--show", view]).transcript();
    let shown = [
        show("fixtures/version.abnf", "v1.20", "derivation"),
        show("fixtures/twice-pda.jflap", "abb", "run"),
        show("fixtures/twice-pda.jflap", "ab", "run"),
        show("fixtures/third-last.table", "0110", "run"),
        show("fixtures/third-last.table", "1x0", "run"),
    ];
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn a_limit_says_that_it_gives_no_second_derivation_or_run() {
    let notes =
        |file, word, view| efsc(&["prove", file, word, "--show", view, "--limit", "2"]).stderr;
    assert!(
        notes("cfg:S -> SS | a", "aaa", "derivation")
            .contains("one derivation is shown; --show tree")
    );
    assert!(notes("fixtures/anbn-pda.jff", "ab", "run").contains("one run is shown"));
    assert_eq!(notes("fixtures/third-last.table", "100", "run"), "");
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_step_applies_its_rule_to_the_leftmost_nonterminal(grammar in grammars()) {
        let rules: Vec<_> = grammar.rules().collect();
        for word in words_of(&grammar, 4) {
            let steps = derivation(&grammar, &word);
            prop_assert_eq!((text(&steps[0]), text(&steps[steps.len() - 1])), ("S".into(), word));
            for pair in steps.windows(2) {
                let (mut form, rule) = (pair[0].form.clone(), &rules[pair[1].rule.unwrap() - 1]);
                let at = form.iter().position(|it| matches!(it, Item::Nonterminal(_))).unwrap();
                prop_assert_eq!((&form[at], Some(at)), (&Item::nonterminal(&rule.left), pair[1].position));
                form.splice(at..=at, rule.right.clone());
                prop_assert_eq!(&form, &pair[1].form);
            }
        }
    }
}
