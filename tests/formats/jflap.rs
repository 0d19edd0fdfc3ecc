//! JFLAP's files.

use efsc::Format;

use crate::support::{Reading, reading};

fn structure(kind: &str, content: &str) -> Reading {
    let head = "<?xml version=\"1.0\"?><!--Created with JFLAP 7.1.-->";
    reading(
        Format::Jflap,
        &format!("{head}<structure>&#13;\n<type>{kind}</type>{content}</structure>"),
    )
}

/// From the start to a final state by each of `labels`.
fn arcs(labels: &[&str]) -> Reading {
    let states = "<state id='0'><initial/></state><state id='1' name='end'><final/></state>";
    let arc =
        |label| format!("<transition><from>0</from><to>1</to><read>{label}</read></transition>");
    structure(
        "fa",
        &format!("<automaton>{states}{}</automaton>", labels.iter().map(arc).collect::<String>()),
    )
}

fn grammar(rules: &[(&str, &str)]) -> Reading {
    let rule = |(left, right): &(&str, &str)| {
        format!("<production><left>{left}</left><right>{right}</right></production>")
    };
    structure("grammar", &rules.iter().map(rule).collect::<String>())
}

#[test]
fn a_label_is_symbols_in_turn_or_a_range() {
    arcs(&["ab", "[0-2]", "&lt;", " "]).lists(&[" ", "0", "1", "2", "<", "ab"]).says_nothing();
    arcs(&["a,b"]).lists(&["a,b"]).says("3 symbols in turn");
}

#[test]
fn the_empty_word_is_nothing_or_a_lambda() {
    for label in ["", "λ", "&#955;", "ε"] {
        arcs(&[label]).lists(&[""]);
        grammar(&[("S", "aA"), ("A", label)]).lists(&["a"]);
    }
}

#[test]
fn capitals_are_variables() {
    grammar(&[("S", "0S1"), ("S", "A"), ("A", "x"), ("", "")]).holds(&["00x11"], &["0x", "A"]);
    grammar(&[("S", "AB"), ("AB", "x")]).fails("not unrestricted ones");
}

#[test]
fn an_expression_has_only_union_star_and_brackets() {
    structure("re", "<expression>a(b+!)c*</expression>").holds(&["a", "abcc"], &["abb"]);
    let expression = |text| structure("re", &format!("<expression>{text}</expression>"));
    expression("a|b").lists(&["a|b"]).says("union is `+`");
    expression("a + b").lists(&[" b", "a "]).says("read as a symbol");
    expression("a+bø").lists(&["a"]).says_nothing();
    expression("d*.d").holds(&[".d", "dd.d"], &["dd"]).says_nothing();
}

#[test]
fn other_machines_are_refused_by_name() {
    structure("pda", "").fails("a pushdown automaton");
    structure("turing", "").fails("a Turing machine");
    structure("mealy", "").fails("a transducer");
    structure("moore", "").fails("a transducer");
}

#[test]
fn broken_files_are_refused() {
    structure("fa", "<automaton><state id='0'/></automaton>").fails("no initial state");
    let stray =
        "<state id='0'><initial/></state><transition><from>0</from><to>7</to><read/></transition>";
    structure("fa", stray).fails("no state has the id 7");
    structure("fa", "\n<state id='0'></stat>").fails("line 3");
    reading(Format::Jflap, "<html/>").fails("no JFLAP file");
}
