//! Where short words prove little: long random sentences of both sides, and near misses of them.

use efsc::{Format, Language, Verdict};
use regex::{Captures, Regex};

use crate::common::fixture;
use crate::families::{chain, expressions, nth_from_end, ring};
use crate::oracle::{Grammar, Symbol};
use crate::rewriting::{Rewrite, cfg, efs, from_corpus};
use crate::sentences::Sentences;

/// Each side gives `count` sentences, of up to `choices` random rules.
#[track_caller]
pub fn assert_agree(source: &Language, rewrite: Rewrite, count: usize, choices: usize) -> usize {
    assert_result_agrees(source, rewrite, &rewrite.of(source), count, choices)
}

#[track_caller]
pub fn assert_result_agrees(
    source: &Language,
    rewrite: Rewrite,
    result: &Language,
    count: usize,
    choices: usize,
) -> usize {
    let grammars = [Grammar::of(source), rewrite.checked(result)];
    let is_token = |it: &Symbol| matches!(it, Symbol::Text(text) if text.chars().count() > 1);
    let separator = if grammars[0].rights().flatten().any(is_token) { " " } else { "" };
    let provers = [source, result].map(|language| language.prover().unwrap());
    let verdicts = |word: &str| provers.each_ref().map(|prover| prover.decide(word).unwrap());
    let mut longest = 0;
    for (grammar, rules_per_rule) in grammars.iter().zip([1, 3]) {
        let mut sentences = Sentences::new(grammar);
        for round in 1..=count {
            let sentence = sentences.sentence(round * choices / count / rules_per_rule);
            if sentence.len() < 2 {
                continue;
            }
            longest = longest.max(sentence.len());
            let [word, near_miss] =
                [&sentence, &sentences.near_miss(&sentence)].map(|it| it.join(separator));
            assert_eq!(verdicts(&word), [Verdict::Yes; 2], "{rewrite:?}: {word}");
            let [of_source, of_result] = verdicts(&near_miss);
            assert_eq!(of_result, of_source, "{rewrite:?}: {near_miss}");
        }
    }
    longest
}

/// Spaces part the tokens of a sentence, so tokens such as `'not in'` are spelled without them.
pub fn without_white_space(source: &Language) -> Language {
    let quoted = Regex::new(r#"'[^'\n]*'|"[^"\n]*""#).unwrap();
    let respell = |token: &Captures| token[0].replace(' ', "<space>").replace(r"\n", "<newline>");
    cfg(&quoted.replace_all(&source.to_text(Format::Cfg).unwrap(), respell))
}

#[track_caller]
fn assert_all_agree(source: &Language, count: usize, choices: usize, least_longest: usize) {
    for rewrite in Rewrite::POLYNOMIAL {
        let longest = assert_agree(source, rewrite, count, choices);
        assert!(longest >= least_longest, "{rewrite:?}: only {longest} symbols");
    }
}

#[test]
fn examples() {
    assert_all_agree(&efs(&fixture("japanese.efs")), 200, 20, 15);
    for name in ["ambn.efs", "expr.efs", "five-axioms.efs", "polish.efs"] {
        assert_all_agree(&efs(&fixture(name)), 40, 50, 20);
    }
}

#[test]
fn rings() {
    (4..=8).for_each(|size| assert_all_agree(&ring(size), 15, 18, 18));
}

#[test]
fn families() {
    assert_all_agree(&expressions(8), 40, 300, 50);
    assert_all_agree(&nth_from_end(30), 40, 60, 30);
    assert_all_agree(&chain(5, "@ @ | 'c' @", "'a' | 'b'"), 20, 40, 20);
}

#[test]
#[ignore = "needs the corpus"]
fn pascal_of_the_corpus() {
    let source = from_corpus("grammars/pascal.y", Format::Yacc);
    assert_all_agree(&source, 200, 1000, 200);
}

#[test]
#[ignore = "needs the corpus"]
fn c11_of_the_corpus() {
    let source = from_corpus("grammars/c11.y", Format::Yacc);
    assert_all_agree(&source, 40, 300, 50);
}

#[test]
#[ignore = "needs the corpus"]
fn json_of_the_corpus() {
    let source = from_corpus("grammars/rfc8259-json.abnf", Format::Abnf);
    assert_all_agree(&source, 200, 300, 50);
}

#[test]
#[ignore = "needs the corpus"]
fn postgres_of_the_corpus() {
    let source = from_corpus("grammars/postgres16.y", Format::Yacc);
    assert!(assert_agree(&source, Rewrite::Cnf, 200, 300) >= 50);
}
