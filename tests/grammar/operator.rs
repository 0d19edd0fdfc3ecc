//! Operator form: its words, its size, and what it leaves alone.

use efsc::Format;
use proptest::prelude::*;

use crate::common::{fixture, seeded};
use crate::families::{chain, crowded_grammars, nth_from_end, ring};
use crate::long_sentences::{assert_agree, without_white_space};
use crate::oracle::Grammar;
use crate::rewriting::Rewrite::Operator;
use crate::rewriting::{cfg, efs, from_corpus};

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_surviving_nonterminal_keeps_its_words(text in crowded_grammars()) {
        let mut before = Grammar::read(&text).words_by_name(5);
        let result = Operator.checked(&Operator.of(&cfg(&text)));
        prop_assert_eq!(&result.words(5), &before["S"]);
        for (name, mut after) in result.words_by_name(5) {
            if let Some(mut before) = before.remove(&name) {
                before.remove("");
                after.remove("");
                prop_assert_eq!(after, before, "{}", name);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn random_grammars_keep_their_long_sentences(text in crowded_grammars()) {
        assert_agree(&cfg(&format!("Z -> 'z' S\nZ -> 'z'\n{text}")), Operator, 8, 16);
    }
}

#[test]
fn a_grammar_in_the_form_is_left_as_it_is() {
    let text = "S -> A '+' B\nS -> A\nA -> B\nB -> '(' S ')'\nB -> 'n'\n";
    assert_eq!(Operator.print(&Operator.of(&cfg(text))), text);
}

#[test]
fn a_nonterminal_for_the_operators_is_put_in_place() {
    let result = Operator.of(&cfg("E -> E Op E | 'n'\nOp -> '+' | '*'"));
    assert_eq!(Operator.print(&result), "E -> 'n'\nE -> E '+' E\nE -> E '*' E\n");
}

#[test]
fn rules_with_many_nullable_symbols_keep_their_words() {
    for right in [" A 'b'".repeat(7), " A B".repeat(6), " A B 'c'".repeat(4)] {
        let text = format!("S ->{right}\nA -> 'a'\nA ->\nB -> 'b'\nB ->");
        assert_eq!(
            Operator.checked(&Operator.of(&cfg(&text))).words(10),
            Grammar::read(&text).words(10)
        );
    }
}

#[test]
fn the_side_with_fewer_terminals_is_peeled() {
    let words = Vec::from_iter((0..1000).map(|number| format!("'w{number}'"))).join(" | ");
    let source = cfg(&format!("S -> W P | P W\nP -> '(' S ')' | '[' ']'\nW -> {words}"));
    assert_eq!(Operator.size(&source), 1000 + 4);
}

#[test]
fn long_sources_give_results_in_proportion() {
    const LENGTH: usize = 3_000;
    let one_rule = |item: &str| cfg(&format!("S ->{}\nA -> 'a' | 'b' | ε", item.repeat(LENGTH)));
    let chains = ["@ @", "@ A# | 'c'", "A# @ | @", "@ @ | 'c' @"]
        .map(|link| chain(LENGTH, link, "'a' | 'b'"));
    for (index, source) in chains.into_iter().chain([" A", " A 'c'"].map(one_rule)).enumerate() {
        let result = Operator.within(&source, 30 * LENGTH);
        assert!(result.is_ok(), "{index}: {result:?}");
    }
}

#[test]
fn examples_and_families_keep_their_long_sentences() {
    let examples = ["japanese.efs", "ambn.efs", "five-axioms.efs", "polish.efs"]
        .map(|name| efs(&fixture(name)));
    for source in examples.into_iter().chain((4..=8).map(ring)).chain([nth_from_end(30)]) {
        assert!(assert_agree(&source, Operator, 40, 25) >= 15);
    }
}

/// Each size is an upper bound. Those that the documentation gives are the same.
#[test]
#[ignore = "needs the corpus"]
fn grammars_of_the_corpus_are_small_and_keep_their_long_sentences() {
    for (path, size) in [
        ("languages/ada.y", 766),
        ("languages/bc.y", 156),
        ("languages/css.y", 644),
        ("languages/glsl.y", 1_204),
        ("languages/go.y", 360),
        ("languages/graphql.y", 455),
        ("languages/java.y", 439),
        ("languages/javascript.y", 439),
        ("languages/jq.y", 172),
        ("languages/lua.y", 371),
        ("languages/oberon.y", 229),
        ("languages/openscad.y", 224),
        ("languages/php.y", 1_055),
        ("languages/promql.y", 250),
        ("languages/python.y", 812),
        ("languages/r.y", 113),
        ("languages/ruby.y", 1_166),
        ("languages/souffle.y", 290),
        ("languages/sql.y", 485),
        ("languages/thrift.y", 413),
        ("grammars/pascal.y", 277),
        ("grammars/c11.y", 701),
        ("grammars/postgres16.y", 16_125),
        ("grammars/commandtalk.cfg", 238_997),
    ] {
        let format = if path.ends_with(".y") { Format::Yacc } else { Format::Cfg };
        let source = from_corpus(path, format);
        let found = Operator.size(&source);
        assert!(found <= size, "{path}: {found}");
        assert!(assert_agree(&without_white_space(&source), Operator, 60, 300) >= 15, "{path}");
    }
}
