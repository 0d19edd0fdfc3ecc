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
