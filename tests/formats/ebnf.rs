//! W3C and ISO EBNF.

use efsc::Format;

use crate::support::{Reading, reading};

fn ebnf(text: &str) -> Reading {
    reading(Format::Ebnf, text)
}

#[test]
fn sets_are_read_as_the_w3c_writes_them() {
    ebnf("a ::= [xb-c#x30-#x31]").lists(&["0", "1", "b", "c", "x"]).says_nothing();
    ebnf("a ::= [^<&\"]").holds(&["x", "\n", "😀"], &["<", "\"", "xx"]);
    ebnf("a ::= [-'()+,./:=?;!*#@$_%]").holds(&["-", "#", "'", "%", "."], &["a", "&"]);
    ebnf("a ::= [+-]? [eE] ['\"]").holds(&["-e'", "E\""], &[",e'"]).says_nothing();
    ebnf("a ::= [a-zA-Z0-9_.:] | [#x20#x9]").holds(&["q", ":", "\t"], &["-", "#"]);
    ebnf("a ::= '\\' [tn\\\"']").holds(&["\\t", "\\\\", "\\'"], &["\\x"]);
    ebnf("a ::= [ab] b\nb ::= [bc]").lists(&["ab", "ac", "bb", "bc"]).says_nothing();
    ebnf("a ::= [b] 'y'\nb ::= 'x'").lists(&["y", "xy"]).says("`[ ]` as an option");
    ebnf("a ::= [\"'] [\"\\/]").holds(&["\"/", "'\\"], &[""]);
}

#[test]
fn rules_may_be_numbered_and_constrained() {
    let text = "[1] a ::= b\n   [ WFC: Any Name ]\n   | [12]\n[2a] b ::= 'x' /* c ::= 'y' */";
    ebnf(text).lists(&["1", "2", "x"]).says("constraints are ignored");
}

#[test]
fn a_difference_takes_words_away() {
    ebnf("a ::= [a-d] - ('b' | 'd')").lists(&["a", "c"]).says_nothing();
    let comment = "c ::= '<' (any* - (any* '>>' any*)) '>>'\nany ::= [x>]";
    ebnf(comment).holds(&["<>>", "<x>x>>", "<x>>>"], &["<>>>>", "<x>>x>>"]).says_nothing();
    ebnf("a ::= b - (b - 'yy')\nb ::= 'y'+").lists(&["yy"]);
    ebnf("a ::= b - 'x'\nb ::= '(' b ')' | 'x'").fails("only where both sides are regular");
    ebnf("a ::= 'x' | 'y' (a - 'x')").fails("only where both sides are regular");
}

#[test]
fn above_terminals_white_space_may_stand_between_symbols() {
    let text = "list ::= '(' (NAME | list)* ')'\n@terminals\nNAME ::= [a-z]+ '!'";
    ebnf(text).holds(&["(ab!c!)", " ( ab!\n( ) )\n"], &["(a b!)", "(ab !)"]);
    let passing = "s ::= 'a' 'b'\n@terminals\n@pass [ ]+ | '#' [^#xA]* #xA";
    ebnf(passing).holds(&["a #x\n b"], &["a\tb"]);
}

#[test]
fn iso_has_commas_counts_and_spaces_in_names() {
    let text = "(* a (* nested *) comment *)\nwhole number = ['-'], 2 * binary digit, {'_'};\n\
                binary digit = '0' | '1'.";
    ebnf(text).holds(&["-01", "10__"], &["1", "101"]).says_nothing();
    ebnf("a = {'x'}-, (/ 'y' /), (: 'z' :) ! ;").holds(&["", "xxyzz", "x"], &["y"]);
    ebnf("a = b - 'y'; b = 'x' | 'y';").lists(&["x"]);
    ebnf("a = ? any letter ?;").fails("special sequence");
    ebnf("a = ? any ? | b, ? other ?; b = 'xy';").from("b").lists(&["xy"]);
}

#[test]
fn wirths_notation_needs_no_commas() {
    let text = "Number = Digit { Digit } [ \".\" Digit ] .\nDigit = \"0\" … \"9\" .";
    ebnf(text).holds(&["12.5", "7"], &["1.", "1.55"]);
    ebnf("call ::= name '(' [args] ')'\nargs ::= name {',' name}\nname ::= 'f'")
        .holds(&["f()", "f(f,f)"], &["f(a)"]);
}

#[test]
fn a_name_without_rules_makes_all_terminals_tokens() {
    ebnf("d = 'int', some-name, ';';").lists(&["int some-name ;"]).says("read as tokens");
}

#[test]
fn names_may_have_angle_brackets_and_rules_a_colon() {
    ebnf("<e> → <d> { (+ | -) <d> } [ . <d>+ ]\n<d> → 0 | 1")
        .holds(&["0+1-1", "0.11"], &["0+"])
        .says("operator");
    ebnf("<e> = <d>, { '+', <d> };\n<d> = 'x';").holds(&["x+x"], &["x,"]).says_nothing();
    ebnf("call: NAME '(' [items] ')'\nitems: NAME (':' NAME)*")
        .holds(&["NAME ( NAME : NAME )", "NAME ( )"], &["NAME"]);
}

#[test]
fn what_may_be_misread_is_pointed_out() {
    ebnf("a ::= '\\n'").lists(&["\\n"]).says("escapes nothing");
    ebnf("a ::= \"\\\\\"").lists(&["\\\\"]).says("escapes nothing");
    ebnf("a ::= 'end\\n'").says("escapes nothing");
    ebnf("a ::= '\\''").fails("escapes nothing");
    ebnf("a ::= [ \\t]").says("escapes nothing");
    ebnf("a = 'x' letter .\nletter = /* any Unicode letter */ .").says("only a comment");
    ebnf("a ::= 'x' . 'y'").fails("any character");
    ebnf("a ::= !'x' b").fails("look-ahead");
    ebnf("a ::= 'x' / 'y'").fails("ordered choice");
    ebnf("a ::= [a–z]").fails("U+2013");
    ebnf("a ::= ‘x’").fails("U+2018");
    ebnf("a ::= 'x'{2,3}").fails("line 1");
}
