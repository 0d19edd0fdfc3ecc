//! Separation by types: its words, its sets and their names, and when it is the default.

use efsc::Format;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{efsc, fixture, seeded};
use crate::families::{chain, crowded_grammars};
use crate::long_sentences::assert_result_agrees;
use crate::oracle::Grammar;
use crate::rewriting::Rewrite::{Compact, Typed};
use crate::rewriting::{cfg, efs, from_corpus};
use crate::sizes::documented;

/// Grammars with sets that overlap, with operators, and with brackets that span several rules.
fn grammars_with_sets() -> impl Strategy<Value = String> {
    let items = vec!["S", "A", "B", "S", "A", "Op", "Op", "Word", "'a'", "'b'", "'c'", "'d'"];
    let right = vec(select(items), 1..5).prop_map(|items| items.join(" "));
    vec((select(vec!["S", "A", "B"]), right), 3..9).prop_map(|rules| {
        let rules = String::from_iter(rules.iter().map(|(left, right)| format!("{left} -> {right}\n")));
        format!(
            "S -> A\nA -> Word\nB -> 'd'\nB ->\n{rules}Op -> 'a'\nOp -> 'b'\nWord -> Op\nWord -> 'c'\n"
        )
    })
}

#[track_caller]
fn assert_keeps_words(text: &str) {
    let (source, mut words) = (cfg(text), Grammar::read(text).words(5));
    words.remove("");
    // The plain result of the search by phrases is written with sets too, and then expanded.
    for rewrite in [Typed, Compact] {
        if let Ok(result) = rewrite.within(&source, 5_000) {
            assert_eq!(rewrite.checked(&result).words(5), words, "{rewrite:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn grammars_with_sets_keep_their_words(text in grammars_with_sets()) {
        assert_keeps_words(&text);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn crowded_grammars_keep_their_words(text in crowded_grammars()) {
        assert_keeps_words(&text);
    }
}

#[test]
fn a_set_is_written_once_under_the_name_of_its_origin() {
    let source = cfg("S -> Open S Close | 'x' | 'y'\nOpen -> '(' | '['\nClose -> ')' | ']'");
    let expected = "S(A X B) <- S(X) where A: Open, B: Close.\n\
        S(A) where A: S_set.\n\
        Open(\"(\").\nOpen([).\nClose(\")\").\nClose(]).\nS_set(x).\nS_set(y).\n";
    assert_eq!(Typed.print(&Typed.of(&source)), expected);
}

#[test]
fn a_token_may_be_spelled_like_the_stand_in_of_a_set() {
    let text = "S -> A 'set 0' A\nS -> 'set 1'\nA -> 'a'\nA -> 'b'";
    let printed = Typed.print(&Typed.of(&cfg(text)));
    assert!(printed.contains("S(A 'set 0' B) where A: A, B: A."), "{printed}");
    assert!(printed.contains("S('set 1')."), "{printed}");
}

#[test]
fn a_source_that_is_type_separated_does_not_grow() {
    let once = Typed.of(&efs(&fixture("japanese.efs")));
    assert!(Typed.size(&once) <= Typed.print(&once).lines().count());
}

/// Its sets hide that many rules begin alike.
const POOR_FOR_TYPES: &str = "S -> 'a' | 'b' 'b' 'b' S | 'b' 'a' T | S T 'b'
    T -> 'a' | T S | T 'a' | T 'b' | T T | S T S";

#[test]
fn types_never_cost_much() {
    let source = cfg(POOR_FOR_TYPES);
    assert!(Typed.size(&source) <= Compact.size(&source) * 5 / 4 + 10);
}

#[test]
fn a_refusal_names_the_smaller_of_the_plain_and_the_typed_size() {
    let mut options = efsc::Options::default();
    let mut within = |clauses| {
        options.limits.max_clauses = clauses;
        cfg(POOR_FOR_TYPES).transform_with(efsc::Form::VarSeparated, &options)
    };
    let Err(efsc::Error::Limit(reached)) = within(1_000) else { panic!("no refusal") };
    assert!(within(reached.needed as usize).is_ok());
    assert!(within(reached.needed as usize - 1).is_err());
}

#[test]
fn a_lexicon_costs_a_clause_for_each_word() {
    const WORDS: usize = 10_000;
    let phrases = "S -> NP VP\nNP -> Det N | NP PP | N\nVP -> V NP | VP PP\nPP -> P NP\n";
    let word = |at: usize| format!("{} -> 'w{at}'\n", ["N", "V", "Det", "P"][at % 4]);
    let source = cfg(&(phrases.to_owned() + &String::from_iter((0..WORDS).map(word))));
    assert!((WORDS..WORDS + 100).contains(&Typed.size(&source)));
}

#[test]
fn many_statements_long_rules_and_deep_precedence_give_results_in_proportion() {
    const SIZE: usize = 2_000;
    let statement = |at| format!("T -> A{at}\nA{at} -> 'k{at}' E ';'\n");
    let statements = String::from_iter((0..SIZE).map(statement)) + "E -> E '+' 'x' | 'x'";
    let long = format!("S ->{}\nA -> 'a' | 'b' A 'c'", " A".repeat(SIZE));
    let levels = chain(SIZE, "A# 'op#' @ | @", "'(' A0 ')' | 'x'");
    for (source, most) in [(cfg(&statements), 2), (cfg(&long), 1), (levels, 20)] {
        for rewrite in [Typed, Compact] {
            let size = rewrite.size(&source);
            assert!(size <= most * SIZE, "{rewrite:?}: {size}");
        }
    }
}

fn separate_japanese(flags: &str) -> crate::common::Run {
    let command = format!("transform --to var-separated fixtures/japanese.efs {flags}");
    efsc(&Vec::from_iter(command.split_whitespace()))
}

#[test]
fn without_a_method_the_result_is_typed_only_where_the_plain_one_does_not_fit() {
    let [plain, typed] =
        ["compact", "typed"].map(|it| separate_japanese(&format!("--method {it}")));
    let [plain, typed] = [plain.expect(0), typed.expect(0)];
    let size = plain.lines().count();
    let fitting = separate_japanese(&format!("--max-clauses {size}"));
    assert_eq!(fitting.stderr, "");
    assert_eq!(fitting.expect(0), plain);

    let tight = format!("--max-clauses {}", size - 1);
    let fallback = separate_japanese(&tight);
    assert!(fallback.stderr.starts_with("note: the plain result would have more than"));
    assert_eq!(fallback.expect(0), typed);

    let insisting = separate_japanese(&format!("{tight} --method compact"));
    assert!(insisting.stderr.contains("--method typed"), "{}", insisting.stderr);
    insisting.expect(3);
}

#[test]
fn types_go_with_no_other_form() {
    let run = efsc(&["transform", "--to", "enfa", "--method", "typed", "fixtures/intersection.us"]);
    assert!(run.stderr.contains("--method typed goes with --to var-separated only"));
    run.expect(2);
}

/// The result has its documented size, and agrees on long sentences of both sides and near misses.
#[track_caller]
fn assert_separates(row: &str, path: &str, format: Format) {
    let source = from_corpus(path, format);
    let result = Typed.of(&source);
    let clauses = Typed.print(&result).lines().filter(|it| !it.starts_with(['@', '%'])).count();
    assert_eq!(Some(clauses), documented(row)[1], "{path}");
    assert!(assert_result_agrees(&source, Typed, &result, 40, 200) >= 15, "{path}");
}

#[test]
#[ignore = "needs the corpus"]
fn small_languages_of_the_corpus() {
    for name in ["bc", "css", "graphql", "jq", "oberon", "openscad", "promql", "r", "souffle"] {
        assert_separates(&format!("`{name}.y`"), &format!("languages/{name}.y"), Format::Yacc);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn large_languages_of_the_corpus() {
    for name in ["lua", "sql"] {
        assert_separates(&format!("`{name}.y`"), &format!("languages/{name}.y"), Format::Yacc);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_corpus_grammar_of_characters() {
    assert_separates("TOML", "grammars/toml.abnf", Format::Abnf);
}
