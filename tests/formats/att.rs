//! AT&T text, as the tools that share it differ on it.

use efsc::Format;

use crate::common::efsc_with_input;
use crate::support::{Reading, reading};

fn att(text: &str) -> Reading {
    reading(Format::Att, text)
}

#[test]
fn an_empty_column_between_tabs_is_the_empty_move() {
    for text in [
        "0\t1\tx\t0.0\n1\t2\t\t0.0\n2\t3\ty\t0.0\n3\t0.0\n",
        "0\t1\tx\tx\t0\n1\t2\t\t\t0\n2\t3\ty\ty\t0\n3\t0\n",
        "0\t1\tx\tx\n1\t2\t\t\n2\t3\ty\ty\n3\n",
    ] {
        att(text).lists(&["xy"]).says_nothing().shows(&["tab-separated"]);
    }
    att("0\t1\tx\t\t0.0\n1\n").fails("it reads `x` and writes `ε`");
    att("0\t1\t\tx\t0.0\n1\n").fails("it reads `ε` and writes `x`");
    let doubtful = "0\t1\tx\n1\t2\t\n2\t3\ty\n3\n";
    att(doubtful).lists(&["x"]).says("a final state and its weight");
    att(doubtful).in_dialect("tab-separated").lists(&["xy"]).says_nothing();
}

#[test]
fn tabs_may_also_just_align_or_pad() {
    for text in
        ["0\t\t1\t\ta\t\ta\n1\n", "0\t1\t\ta\n1\n", "0\t1\ta\ta\t\n1\t\t\t\t\n", "0\t1\ta a\n1\n"]
    {
        att(text).lists(&["a"]).says_nothing();
    }
    att("0\t1\ta \ta \n1\n").lists(&["a"]).says("spaces around");
}

#[test]
fn a_symbol_between_tabs_may_hold_spaces() {
    for text in [
        "0\t1\ta b\ta b\n1\n",
        "0\t1\ta b\t0.0\n1\n",
        "0\t1\ta b\ta b\t0 \n1\n",
        "0\t1\ta@_SPACE_@b\ta@_SPACE_@b\n1\n",
    ] {
        let language = att(text).says_nothing().language();
        assert_eq!(language.to_text(Format::Att).unwrap(), "0\t1\ta b\ta b\n1\n");
    }
    att("0\t1\ta b\n1\t2\tc\n2\t3\t \n3\n").lists(&["a b c  "]).says_nothing();
    let old = att("0\t1\ta@_U+0040_@b\ta@_U+0040_@b\n1\n").language();
    assert_eq!(old.to_text(Format::Att).unwrap(), "0\t1\ta@b\ta@b\n1\n");
}

#[test]
fn a_symbol_that_foma_cannot_hold_is_written_with_a_warning() {
    let run = efsc_with_input(
        &["transform", "--to", "dfa", "--from", "regex", "--format", "att", "-"],
        "\\t",
    );
    assert!(run.stderr.contains("`@_TAB_@`, which foma takes for another"), "{}", run.stderr);
    att(&run.expect(0)).lists(&["\t"]);
}

#[test]
fn foma_starts_at_0() {
    let text = "1 0 a a\n0 2 b b\n2";
    att(text).lists(&["ab"]).says("foma starts at 0");
    att(text).in_dialect("foma").lists(&["b"]).says_nothing();
    att(text).in_dialect("plain").lists(&["ab"]).says_nothing();
    att(text).from("0").lists(&["b"]).says_nothing();
    att("1 0 a\n0 2 b\n2").says_nothing();
    att("1 2 a a\n2").says_nothing();
}

#[test]
fn among_numbers_0_may_be_the_empty_move() {
    let text = "0\t1\t1\t1\n1\t2\t0\t0\n2\t3\t2\t2\n3\n";
    att(text).lists(&["102"]).says("OpenFst's numbers");
    att(text).in_dialect("openfst").lists(&["12"]).says_nothing();
    for digits in ["0 0 0\n0 1 1\n1", "0 1 0\n0 2 1\n1", "0 1 0\n1 2 a\n2", "0 1 0\n1 2 <eps>\n2"] {
        att(digits).says_nothing();
    }
}

#[test]
fn an_acceptor_has_weights_in_its_fourth_column() {
    att("0 1 a 2\n1 2 b\n2").lists(&["ab"]).says("weights are dropped").shows(&["acceptor"]);
    att("0 1 a 1e-05\n1 2 b -3\n2 1e+10").lists(&["ab"]);
    att("0 1 a 2\n1").fails("transducer");
    att("0 1 a 2\n1").in_dialect("acceptor").lists(&["a"]);
    att("0 1 a 2\n1 2 b c\n2 3 d\n3").fails("transducer");
}

#[test]
fn states_may_have_names() {
    let text = "q0 q1 a a\nq1 end b b\nend\n";
    att(text).lists(&["ab"]).says_nothing().shows(&["named-states"]).from("q1").lists(&["b"]);
    att("s 7 a\n7").in_dialect("named-states").lists(&["a"]);
    for other in ["from to symbol\n0 1 a\n1", "from to symbol\np q a\nq", "q0 a q1\nq1 b q0\nq1"] {
        att(other).fails("expected the number of a state");
    }
}

#[test]
fn a_second_automaton_is_named() {
    att("0 1 a a\n1\n--\n0 1 b b\n1\n").fails("line 3, column 1: a second automaton");
    att("0 1 a a\n1\n--\n").lists(&["a"]);
}
