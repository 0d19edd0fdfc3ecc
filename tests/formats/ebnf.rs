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
    let nested = "b ::= '(' b ')' | 'x'";
    ebnf(&format!("a ::= b - '(x)'\n{nested}")).holds(&["x", "((x))"], &["(x)", "((x)"]);
    ebnf(&format!("a ::= 'x' - b\n{nested}")).fails("only where B is regular");
    ebnf("a ::= 'x' | 'y' (a - 'yx')").lists(&["x", "yx"]);
    ebnf("a ::= 'x' | 'y' ('x' - a)").fails("B uses the rule that it stands in");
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
    ebnf("a ::= [ \\t]").says("escapes nothing");
    ebnf("a = 'x', letter;\nletter = (* any Unicode letter *);").says("only a comment");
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
    for set in ["[0..9]", "[a-z, A-Z]", "[a|e]", "[\\p{L}]"] {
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

#[test]
fn iso_has_options_where_the_w3c_has_sets() {
    ebnf("s = 'x', [('#x' | '#')];").lists(&["x", "x#", "x#x"]).says_nothing();
    ebnf("s = 'x', [a-b]; a = 'p' | 'q'; b = 'q';").lists(&["x", "xp"]);
    ebnf("s = [a-z]; a-z = 'q';").lists(&["", "q"]).says_nothing();
    ebnf("s = [(']' | '#x')], [#x41, b]; b = 'q';").holds(&["", "]Aq", "#x"], &["A"]);
    ebnf("s = [`^`] .").lists(&["", "^"]).says_nothing();
    ebnf("s = [a-b];").lists(&["a", "b"]).says("ISO EBNF has none");
    ebnf("s = [a-b];").in_dialect("options").lists(&["", "a-b"]);
    ebnf("s ::= [b]\nb ::= 'x'").in_dialect("sets").lists(&["b"]);
}

#[test]
fn a_term_of_iso_may_be_empty() {
    ebnf("s = 'a', ;").lists(&["a"]).says_nothing();
    ebnf("s = , 'a', , ('b', | , 'c'), (,);").lists(&["ab", "ac"]).says_nothing();
    ebnf("s = 'a' - , 'b';").fails("line 1");
}

#[test]
fn comments_and_strings_decide_nothing() {
    ebnf("s ::= \"1\" [eE] /* e=1 */ [e]").lists(&["1Ee", "1ee"]).says_nothing();
    ebnf("s ::= 'e=' [e] // e -> x").lists(&["e=e"]).says_nothing();
    ebnf("s: '::=' [t]\nt: 'x'").lists(&["::=", "::=x"]);
}

#[test]
fn a_backslash_escapes_if_asked_or_needed() {
    let smileys = r"root ::= [\U0001F600-\U0001F64F]";
    ebnf(smileys).holds(&["A"], &["😀"]).says("`escapes`");
    ebnf(smileys).in_dialect("escapes").holds(&["😀"], &["A"]).says_nothing();
    ebnf(smileys).in_dialect("no-escapes").holds(&["A"], &["😀"]).says_nothing();
    for set in [r"[+\-]", r"[\.a]", r"[\f]", r"[\/\']"] {
        ebnf(&format!("a ::= {set}")).says("escapes nothing");
    }
    ebnf(r#"root ::= "\"" [a-z]* "\"\n""#).holds(&["\"ab\"\n"], &["ab"]).says("loads only");
    ebnf(r"s ::= [^\[\]]").holds(&["\\"], &["[", "]"]).says("loads only");
    ebnf(r"s ::= '\'' [\d\-x] '\u{e9}\x41'").holds(&["'7éA", "'-éA"], &["'déA"]);
    ebnf(r"s ::= '\' | [\]").lists(&["\\"]).says_nothing();
    ebnf(r"s ::= '\''").in_dialect("no-escapes").fails("never closed");
    ebnf(r"s ::= '\q'").in_dialect("escapes").fails("\\q");
}

#[test]
fn a_comment_in_place_of_a_right_side_is_prose() {
    let text = "letter = /* any letter */ .\nword = letter { letter } .\nbit = \"0\" .";
    ebnf(text).fails("line 1, column 10: this is a description in words");
    ebnf(text).from("bit").lists(&["0"]);
    ebnf("a = 'x' .\nb = /* a non-empty string */ .").lists(&["x"]);
    ebnf("a = /* a non-empty string */ .").fails("description");
    ebnf("a = 'x' b .\nb = /* empty */ .").lists(&["x"]).says_nothing();
    ebnf("a = 'x' | /* any digit */ .").says("only a comment");
}

#[test]
fn a_file_that_spells_its_tokens_is_over_characters() {
    let text = "s ::= 'ab' X | Y\n@terminals\nX ::= [0-9]";
    ebnf(text).holds(&["ab 1", "ab1"], &["Y"]).says("undefined nonterminal `Y`");
    ebnf(text).in_dialect("unspaced").holds(&["ab1"], &["ab 1"]);
}

#[test]
fn rex_has_a_part_for_tokens_and_an_end_of_the_input() {
    let rex = |rules: &str, tokens: &str| {
        ebnf(&format!("{rules}\n<?TOKENS?>\nN ::= [0-9]+\nEOF ::= $\n{tokens}"))
    };
    rex("s ::= 'a' N EOF", "").holds(&["a1", " a 12 "], &["a1 2"]).says("between the tokens");
    rex("s ::= 'a' S? N EOF", "S ::= ' '+").holds(&["a 1"], &[" a1"]).says_nothing();
    rex("s ::= (N (';' | EOF))+ <?java x = '; ?>", "W ::= '_'+ /* ws: definition */")
        .holds(&["1_;_2_", "1;"], &["1_2", "1 ;"])
        .says_nothing();
    rex("s ::= t t EOF\nt ::= '-' N /*ws:explicit*/", "W ::= ' ' /*ws:definition*/")
        .holds(&["-1 -2"], &["- 1-2"]);
    rex("s ::= N EOF\nN ::= N^Token | 'x'", "N << 'x'\nN \\\\ 'x' 'y'\n<?ENCORE?> } ")
        .holds(&["12", "x"], &["xx"])
        .says("guides the lexer");
    rex("s ::= C EOF", "C? ::= '<' .* '>'").holds(&["<a>"], &["<a>b>"]);
    rex("s ::= N", "[A-Z] == [a-z]").fails("equivalent");
    rex("s ::= M", "M ::= N & 'x'").fails("look-ahead");
}

#[test]
fn the_summary_names_the_dialect() {
    let run = efsc_with_input(&["check", "--from", "ebnf", "--format", "json", "-"], "a = ['x'];");
    assert_eq!(run.json()["dialect"], serde_json::json!(["no-escapes", "iso-ebnf", "options"]));
}

#[test]
fn a_pattern_or_a_look_ahead_is_no_comment_and_no_choice() {
    for text in ["a = 'x' #'[0-9]+'", "a =\n  #\"b+\"", "a = 'x' /[0-9]+/ ;", "a = /b c/ ;"] {
        ebnf(text).fails("regular expression");
    }
    reading(Format::Bnf, "<a> ::= 'x' #'[0-9]+'").fails("regular expression");
    reading(Format::Bnf, "<a> ::= 'x' #10").says("start of a comment").lists(&["x"]);
    ebnf("a ::= 'x' #u0041").fails("could start a comment");
    ebnf("a = 'x' !'y' 'z' ;").fails("look-ahead");
    for choice in ["'x' ! 'y' ! b", "'x'/'y'/b", "'x' /b /'y'", "'x'\n  !'y'\n  !b"] {
        ebnf(&format!("a = {choice} ; b = 'z' ; # 'c'")).says_nothing().lists(&["x", "y", "z"]);
    }
}
