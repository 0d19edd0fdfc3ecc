//! ABNF.

use efsc::Format;

use crate::support::{Reading, reading};

fn abnf(text: &str) -> Reading {
    reading(Format::Abnf, text)
}

#[test]
fn strings_and_names_ignore_case() {
    abnf("r = \"ab\" S\ns = %s\"c\" / %i\"-\"")
        .holds(&["abc", "AB-", "aBc"], &["abC"])
        .says_nothing();
    abnf("Rule = \"1\"\nother = \"2\"").from("OTHER").lists(&["2"]);
}

#[test]
fn numbers_are_code_points() {
    abnf("r = %x61.62 / %d48-49 / %b1111010 / %X1F600").lists(&["0", "1", "z", "😀", "ab"]);
    abnf("r = %x80-10FFFF").holds(&["é", "\u{10FFFF}"], &["e"]);
    abnf("r = %x110000").fails("past U+10FFFF");
    abnf("r = %x39-30").fails("ends before it starts");
    abnf("r = %x4G").fails("hexadecimal digits");
}

#[test]
fn each_count_allows_its_lengths_with_one_tree_each() {
    let bounds =
        [(0, 0), (0, 1), (2, 2), (0, 3), (2, 5), (0, 257), (255, 258), (300, 300), (3, 601)];
    for (min, max) in bounds {
        let language = abnf(&format!("r = {min}*{max}\"-\"")).language();
        let prover = language.prover().unwrap();
        for length in (0..7).chain(254..260).chain(299..302).chain(599..604) {
            let trees = prover.count(&"-".repeat(length)).unwrap().to_u64();
            assert_eq!(trees, Some((min..=max).contains(&length).into()), "{min}*{max}: {length}");
        }
    }
    abnf("r = 2*\"x\"").holds(&["xx", "xxxxx"], &["x"]);
    abnf("r = 3*2\"x\"").fails("more than it allows");
}

#[test]
fn repetition_is_not_greedy() {
    abnf("r = *\"x\" \"x\"").holds(&["x", "xx"], &[""]);
}

#[test]
fn alternatives_can_be_added() {
    abnf("r = \"1\"\ns = \"0\"\nr =/ \"2\" s").lists(&["1", "20"]).says_nothing();
    abnf("r = \"1\"\nr = \"2\"").fails("line 2, column 1: `r` is defined a second time");
    abnf("r = \"1\"\n  =/ \"2\"").fails("line 2");
}

#[test]
fn core_rules_are_built_in_and_give_way_to_the_files_own() {
    abnf("r = HEXDIG CRLF DQUOTE").holds(&["f\r\n\"", "F\r\n\""], &["g\r\n\"", "f\n\""]);
    abnf("r = CHAR\nchar = \"1\"").lists(&["1"]);
    abnf("r = HEXDIG digit\nDIGIT = \"-\"").holds(&["7-"], &["--"]);
    abnf("r = \"x\"").from("BIT").lists(&["0", "1"]);
}

#[test]
fn prose_has_a_meaning_only_when_it_stands_no_times() {
    abnf("r = 0<pchar>").lists(&[""]);
    abnf("r = \"a\" <any letter>").fails("line 1, column 9: this is a prose value");
}

#[test]
fn prose_that_a_chosen_start_does_not_need_is_left_out() {
    let text = "port = DIGIT\nhost = <host, see [RFC3986]>\nboth = host port";
    abnf(text).from("port").holds(&["8"], &[""]);
    abnf(text).from("both").fails("line 2, column 8: this is a prose value");
    abnf(text).fails("line 2, column 8: this is a prose value");
}

#[test]
fn text_from_an_rfc_loads() {
    let text = "   r = first\n       second ; two parts\n\n\n\
        Doe & Roe                   Standards Track                    [Page 7]\n\x0C\n\
        RFC 9999                  A Made-Up Protocol               January 2030\n\n\n\
        \x20      \"3\"\n\n   first\n      = \"1\"\n     second = \"2\"\n";
    abnf(text).lists(&["123"]).says_nothing();
    abnf("   r = \"1\"\n\n   Each rule is explained below.\n").fails("line 3");
}

#[test]
fn slips_are_named() {
    abnf("r = \"a\" | \"b\"").fails("expected `/`, found `|`");
    abnf("r = “a”").fails("`“` is U+201C; its plain form is `\"`");
    abnf("r = %x30–39").fails("its plain form is `-`");
    abnf("r = \"a\" / ").fails("the empty word is \"\"");
    abnf("r = ( \"a\"\ns = \"b\"").fails("line 1, column 5: this `(` is never closed");
    abnf("r = \"a\" # remark").fails("a list or a comment");
    abnf("r = nunber\nnumber = DIGIT").says("line 1, column 5").says("did you mean `number`?");
}

#[test]
fn proof_trees_show_only_the_users_rules() {
    let language = abnf("list = item *( \",\" item )\nitem = 1*\"x\"").language();
    let tree = language.prover().unwrap().show("x,xx", efsc::View::Tree).unwrap().unwrap();
    assert!(tree.contains("item") && !tree.contains("_star") && !tree.contains("_plus"), "{tree}");
}

#[test]
fn a_hash_is_https_list() {
    abnf("r = 1#BIT").holds(&["0", "0,1", "0 ,\t1, 1"], &["", "0,", ",0", "0,,1", " 0", "01"]);
    abnf("r = #( BIT \"x\" )").holds(&["", "0x, 1x"], &[","]).says("HTTP's list");
    abnf("r = 2#3\"1\"\nows = \"\"").lists(&["1,1", "1,1,1"]);
    abnf("r = #1\"1\" 0#0\"2\"").lists(&["", "1"]);
}

#[test]
fn a_rules_name_may_have_angle_brackets() {
    abnf("r = <DQUOTE> <One>\none = \"1\"").lists(&["\"1"]).says_nothing();
    abnf("port = <port>").fails("prose value");
}
