//! BNF with angle brackets.

use efsc::{Format, Split};

use crate::support::{Reading, reading};

fn bnf(text: &str) -> Reading {
    reading(Format::Bnf, text)
}

#[test]
fn a_string_is_its_characters() {
    bnf("<a> ::= \"xy\" <b c> | ''\n<b c> ::= '\"'\n  | \"|\"")
        .lists(&["", "xy\"", "xy|"])
        .says_nothing();
}

#[test]
fn a_semicolon_ends_a_rule_or_starts_a_comment() {
    bnf("<a> ::= <b> \";\";\n<b> ::= \"x\"; <b> ::= \"y\";").lists(&["x;", "y;"]);
    bnf("; it's a comment\n<a> ::= \"x\" ; so is \"y\"\n | \"z\"").lists(&["x", "z"]);
}

#[test]
fn a_name_without_rules_makes_all_terminals_tokens() {
    let text = "<s> ::= \"let\" <id> \"=\" <id>";
    bnf(text).lists(&["let id = id"]).says("read as tokens");
    bnf(text).with(|options| options.split = Some(Split::Chars)).lists(&[]).says("undefined");
}

#[test]
fn terminals_may_be_bare() {
    bnf("<e> ::= <e> + <d> | ( <e> ) | <d>\n<d> ::= 0|1").holds(&["(0+1)+1"], &["0+", "()"]);
    bnf("<s> ::= if <c> then <s> | skip\n<c> ::= <v> < <v> | <v> <= <v>\n<v> ::= x")
        .holds(&["if x <= x then skip", "if x < x then skip"], &["if x then skip"])
        .says("one token");
    bnf("<s> ::= a<s>b | ε").holds(&["", "aabb"], &["aab"]).says_nothing();
    bnf("⟨s⟩ → a ⟨s⟩ | <empty>").holds(&["", "aa"], &["b"]);
}

#[test]
fn beside_quoted_terminals_brackets_are_operators() {
    bnf("<n> ::= [ \"-\" ] <d>+ { \"_\" <d> }\n<d> ::= \"0\" | ... | \"9\"")
        .holds(&["-12_3", "7"], &["-", "1_"]);
    bnf("<n> ::= <d> { <d> }\n<d> ::= 0 | 1").holds(&["0{1}"], &["01"]).says("read as a terminal");
}

#[test]
fn slips_are_named() {
    bnf("<a> ::= \"x\n<b> ::= \"y\"").fails("line 1, column 9: this quote is never closed");
    bnf("<a> ::= “x”").fails("U+201C");
    bnf("<a> ::= \"x\"\nb ::= \"y\"").fails("line 2");
    bnf("<a> ::= <b>\n<b> := \"y\"").fails("line 2");
    bnf("<a> ::= <b>\n<b> : := y").fails("line 2");
    bnf("a title\n<a> ::= x").fails("line 1");
}

#[test]
fn ranges_are_written_in_many_ways() {
    bnf("<a> ::= a..c | 0-2 | [X-Z]").holds(&["b", "1", "Y"], &["0-2", "."]).says("as a range");
    bnf("<a> ::= 'a'-'c'").lists(&["a", "b", "c"]);
    bnf("<a> ::= a-b | 1-3<a>").holds(&["a-b", "1-3a-b"], &["a"]).says_nothing();
}

#[test]
fn beside_quoted_terminals_a_stop_ends_a_rule_and_a_backslash_joins_lines() {
    bnf("<a> ::= <b> \\\n 'x'.\n<b> ::= \"\"\".").lists(&["\"x"]).says_nothing();
}

#[test]
fn what_may_be_misread_is_pointed_out() {
    bnf("<a> ::= x<a> | ɛ").says("not read as the empty word");
    bnf("<a> ::= ( x | y ) z").says("in different alternatives");
    bnf("<a> ::= x ｜ y").says("its plain form is `|`");
    bnf("<a> ::= x || y").says("two bars");
    bnf("<a> ::= x // a remark").says("not as a comment");
    bnf("<a> ::= x\nThat is all.").says("more of the rule above");
}
