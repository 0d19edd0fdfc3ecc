//! W3C and ISO EBNF.

use efsc::Format;

use crate::common::efsc_with_input;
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
    ebnf("a ::= 'x'{3,2}").fails("line 1");
    ebnf("a: 'x' | B -> alias").fails("line 1");
    ebnf("a ::= 'x' | #10").fails("a comment or a character");
    ebnf("a ::= 'x'+?").says("repetition of the first");
    ebnf("a = ['x']+;").says("may be empty");
    for set in ["[0..9]", "[a-z, A-Z]", "[a|e]", "[+\\-]", "[\\p{L}]"] {
        ebnf(&format!("a ::= {set}")).says("a member of this set");
    }
    ebnf("a ::= 'it''s'").lists(&["its"]).says("doubled quote");
    ebnf("a ::= 'return' [expr]").says("any one of its letters");
    ebnf("a ::= [aeiou] [tbnrf] [eEdD]").says_nothing();
}

#[test]
fn a_dash_between_two_characters_is_a_range() {
    ebnf("a ::= 'a'-'c' | #x30 - #x31").lists(&["0", "1", "a", "b", "c"]).says("as a range");
    ebnf("a ::= [a-d] - 'a' - 'c'").lists(&["b", "d"]).says_nothing();
}

#[test]
fn three_or_four_quotes_are_one() {
    ebnf(r#"a = """" "x" """" | """ "y" """ | "" ."#).lists(&["", "\"x\"", "\"y\""]).says_nothing();
}

#[test]
fn habits_from_other_notations_are_understood() {
    ebnf("sum → bit ( \"+\" bit )* ;\nbit -> 0 | 1 ;").holds(&["0+1"], &["0+"]).says_nothing();
    ebnf("a ::= [x]{2} 'y'{1,2} | 'z'{5,}").holds(&["xxy", "xxyy", "zzzzzz"], &["xy", "zzzz"]);
    ebnf("a ::= [a-z_$] { [01] }").holds(&["$01", "q"], &["0"]);
    ebnf("a = 'x', a | empty;").holds(&["", "xx"], &["y"]).says("the empty word");
}

#[test]
fn links_and_prose_matter_only_where_they_are_used() {
    let text = "[1] a ::= b | c\n[2] b ::= [http://example.org/x#NT-b]Names\n\
                [3] c ::= <any letter>\n[4] d ::= 'xy'";
    ebnf(text).fails("link to another specification");
    ebnf(text).from("c").fails("prose value");
    ebnf(text).from("d").lists(&["xy"]);
}

#[test]
fn the_sides_of_a_difference_are_reachable() {
    let text = "a ::= b - c\nb ::= [xy]\nc ::= 'x'\nd ::= 'z'";
    let run = efsc_with_input(&["check", "--from", "ebnf", "--format", "json", "-"], text);
    let report: serde_json::Value = serde_json::from_str(&run.expect(0)).unwrap();
    assert_eq!(report["unreachable"], serde_json::json!(["d"]));
}

#[test]
fn before_a_repetition_braces_only_group() {
    ebnf("a = {'x' {'y'}}+ {'z'}?;").holds(&["x", "xyyxz"], &["", "xzz"]).says_nothing();
    let language = ebnf("a = {'x'}*;").language();
    assert_eq!(language.prover().unwrap().count("xx").unwrap().to_u64(), Some(1));
}
