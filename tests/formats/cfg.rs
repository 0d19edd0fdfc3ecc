//! Grammars as they are written in lecture notes and exercises.

use efsc::Format;

use crate::support::{Reading, reading};

fn cfg(text: &str) -> Reading {
    reading(Format::Cfg, text)
}

#[test]
fn punctuation_that_ends_every_rule_is_no_symbol() {
    cfg("S -> AB;\nA -> a | c ;\nB -> b;").lists(&["ab", "cb"]).says("the end of each rule");
    cfg("S -> AB,\nA -> a,\nB -> b.").lists(&["ab"]);
    cfg("S -> A;\nA -> a").lists(&["a;"]).says_nothing();
    cfg("S -> A;\nA -> a; | b;").lists(&["a;;", "b;;"]).says_nothing();
}

#[test]
fn rules_may_be_numbered_and_go_on_over_lines() {
    cfg("// two rules\n1. S -> aA\n(2) A -> b").lists(&["ab"]).says_nothing();
    cfg("S -> aA |\n     b\nA -> c\n  -> d").lists(&["b", "ac", "ad"]).says_nothing();
    cfg("  S -> aA |\n  A -> c").lists(&["", "ac"]).says_nothing();
}

#[test]
fn what_may_be_misread_is_pointed_out() {
    for sign in ["ɛ", "∈", "𝜀", "\\epsilon", "empty"] {
        cfg(&format!("S -> aSb | {sign}")).says("not read as the empty word");
    }
    for sign in ["e", "^", "$"] {
        cfg(&format!("S -> aSb | {sign}")).holds(&[sign], &[""]).says("read as a symbol");
    }
    cfg("S -> aSb | c | d | e").says_nothing();
    cfg("S -> (a|b)S | c").says("in different alternatives");
    cfg("S -> (S) | P\nP -> ( | )").says_nothing();
    cfg("S -> a │ b").says("its plain form is `|`");
    cfg("S -> aS | ε.").says("follows the empty word");
    cfg("S -> a / b").says("separated by `|`");
    cfg("S -> S/S | a").says_nothing();
    cfg("S -> S || S | a").says("two bars");
    cfg("S -> aS | b // a remark").says("not as a comment");
    cfg("digit -> 0 | ... | 9").says("not read as a range");
    cfg("digit -> [0-9]").says("not read as a range");
}

#[test]
fn a_comment_that_could_be_symbols_is_pointed_out() {
    cfg("S -> 0 S 0 | 1 # 1").holds(&["010"], &["1#1"]).says("start of a comment");
    cfg("S -> aSb | T # Tab | c\nT -> a").says("start of a comment");
    cfg("S -> 0 S 0 | 1#1").holds(&["01#10"], &[]).says_nothing();
    cfg("S -> aSb | ε # as many of each").says_nothing();
    cfg("S -> 'a' # 1").says_nothing();
}

#[test]
fn a_stop_that_stays_a_terminal_is_pointed_out() {
    cfg("S -> aSb | ab.").holds(&["ab."], &["ab"]).says("`.` is read as a terminal");
    cfg("S -> aSb | ab;").says("`;` is read as a terminal");
    cfg("S -> aA,\nA -> b").says("`,` is read as a terminal");
    cfg("S -> 'a' S | 'b' .").says("`.` is read as a terminal");
    for text in ["S -> aSb | ab. ε", "S -> S.S | a.", "S -> N V .\nN -> n\nV -> v", "P -> ! | ."] {
        cfg(text).says_nothing();
    }
}

#[test]
fn an_apostrophe_opens_a_terminal_unless_names_have_primes() {
    cfg("S -> 'a' B'c'\nB -> 'b'").lists(&["abc"]).says_nothing();
    cfg("S -> B'+'B' 'B\nB -> 'b'").lists(&["b+b b"]).says_nothing();
    cfg("S -> 'a' B' B'\nB' -> 'b'").lists(&["abb"]).says_nothing();
    cfg("S -> 'a' B'").says("undefined nonterminal `B'`");
    cfg("S -> B'c'\nB ->").with(|it| it.dialect = vec!["no-primes".into()]).lists(&["c"]);
}

#[test]
fn a_feature_grammar_is_named() {
    cfg("S -> V[+aux]\nV[+aux] -> 'x'").lists(&["x"]).says("NLTK feature grammar");
    cfg("S -> V[NUM=?n]\nV -> 'x'").says("NLTK feature grammar");
    cfg("S -> V\nV[NUM=sg, PER=3] -> 'x'")
        .fails("line 2, column 1: this is an NLTK feature grammar");
    cfg("F -> F[+F]F | a").says_nothing();
}

#[test]
fn the_style_can_be_chosen() {
    let styled = |text, name: &str| cfg(text).with(|it| it.dialect = vec![name.to_owned()]);
    styled("Top -> aMidb\nMid -> cd", "textbook-style").lists(&["acdb"]).says_nothing();
    styled("S -> xAy A\nA -> a", "nltk-style").lists(&["xAy a"]).says_nothing();
    styled(r"S -> '\n'", "no-escapes").holds(&[r"\n"], &[]);
}

#[test]
fn a_long_terminal_gets_a_note_only_where_it_is_in_doubt() {
    cfg("E -> E + T | T\nT -> ( E ) | id").says_nothing();
    cfg("S -> a S b | ab").says("`ab` is read as one symbol");
    cfg("S -> no | on").says("`no` is read as one symbol");
    cfg("E -> E+E | id").says("each letter of `id`");
}

#[test]
fn nltk_gets_no_escapes() {
    let written = |text| cfg(text).language().to_text(Format::Nltk).map_err(|it| it.to_string());
    assert_eq!(written(r"S -> 'नमस्ते' '\t' '\\'").unwrap(), "S -> 'नमस्ते' '\t' '\\'\n");
    assert_eq!(written("नाम -> 'a'").unwrap(), "न_म -> 'a'\n");
    assert!(written(r"S -> '\n'").unwrap_err().contains("a line break"));
    assert!(written(r#"S -> 'a\u{27}"'"#).unwrap_err().contains("both kinds of quote"));
}
