//! Automata in DOT.

use efsc::{Format, Split};

use crate::support::{Reading, reading};

fn dot(body: &str) -> Reading {
    reading(Format::Dot, &format!("digraph \"a name\" {{\n{body}\n}}"))
}

/// One edge from the start to a final state. `label` is as DOT spells it.
fn edge(label: &str) -> Reading {
    dot(&format!("__start0 -> p; q [shape=doublecircle]; p -> q [label={label}]"))
}

#[test]
fn the_start_is_marked_in_many_ways() {
    let marks = [
        "__start0 [label=\"\" shape=\"none\"]; __start0 -> b",
        "\"\" [shape=none] \"\" -> b",
        "qi [shape=point]; qi -> b",
        "hidden [style=invis]; hidden -> b [label=\"start\"]",
        "start -> b",
        "starting_0 [shape=None, height=0.0]; starting_0 -> b",
        "b [style=\"state, initial\"]",
        "b [style=bold]",
    ];
    for mark in marks {
        let text = format!("a -> b [label=x]; b -> c [label=y]; c [peripheries=2]; {mark}");
        dot(&text).lists(&["y"]).says_nothing();
    }
}

#[test]
fn an_unmarked_start_is_guessed_with_a_warning() {
    let text = "node [shape = doublecircle]; 3 0; node [shape = circle]; 1 -> 3 [label=b]; 0 -> 1 [label=a]";
    dot(text).lists(&["", "ab"]).says("no start is marked, so `0` is taken");
    dot(text).from("1").lists(&["b"]).says_nothing();
    dot("x [label=Go]; x -> y [label=a]; y [shape=doublecircle]").from("x").lists(&["a"]);
}

#[test]
fn defaults_hold_for_later_nodes_within_their_braces() {
    let text = "__start0 -> a; { node [shape=doublecircle]; a; b } edge [label=x]; a -> b -> c";
    dot(text).lists(&["x"]);
}

#[test]
fn the_whole_syntax_is_read() {
    let text = "// one\n# two\n/* three */ rankdir=LR graph [a=b; c=d][e=-1.5]\n\
        NODE [shape=circle] __start0 -> p:n:w\n\
        p -> subgraph cluster { q, r [shape=\"double\" + \"circle\"] } [label=\"a,\\\nb\"]\n\
        r -> q [dir=back, xlabel=c] p -> r [style=invis] caption [shape=plaintext]";
    dot(text).lists(&["a", "b", "ac", "bc"]).says_nothing();
    dot("__start0 -> p -> out; out [shape=none]").lists(&[""]);
}

#[test]
fn a_label_lists_symbols() {
    for label in [
        "\"a,b, c\"",
        "\"a-c\"",
        "\"a\\nb\\lc\"",
        "\"[a-c]\"",
        "\"a-bb-c\"",
        "\"{a, b, c}\"",
        "\"a | b | c\"",
        "<a<br/><i>b</i>, &#99;>",
    ] {
        edge(label).lists(&["a", "b", "c"]).says_nothing();
    }
    edge("\"a b \"").lists(&["a", "b"]).says("a choice of symbols");
    edge("\"0+1\"").lists(&["0", "1"]).says("a choice of symbols");
    edge("\"',', -, +, '\\\\n', \\\\u0020\"").lists(&["\n", " ", "+", ",", "-"]);
    edge("\",\"").lists(&[","]);
    edge("\"ACK(1,2), S($end)\"").lists(&["ACK(1,2)", "S($end)"]).says_nothing();
    edge("\"a:a\"").lists(&["a"]);
    edge("\"a:a/0.5\"").lists(&["a"]).says("weight is dropped");
}

#[test]
fn the_empty_move_has_many_names() {
    for label in [
        "ε",
        "λ",
        "eps",
        "\"&epsilon;\"",
        "\"<eps>:<eps>\"",
        "\"$\\lambda$\"",
        "\"\", style=dashed",
    ] {
        edge(label).lists(&[""]);
    }
    edge("\"'ε'\"").lists(&["ε"]);
}

#[test]
fn what_may_be_misread_is_pointed_out() {
    edge("\"a, b, ab\"").lists(&["a", "ab", "b"]).says("`ab` is read as one symbol");
    edge("ab").with(|options| options.split = Some(Split::Chars)).lists(&["ab"]).holds(&[], &["a"]);
    edge("\"a*\"").says("read as one symbol");
    edge("\"10-12\"").says("read as one symbol");
    edge("\"Σ\"").says("read as one symbol");
    dot("__start0 -> a -> b [label=x]").says("no state is final");
}

#[test]
fn other_machines_are_refused_by_name() {
    for label in ["\"a/0\"", "\"coin / beep\"", "\"a:b\""] {
        edge(label).fails("transducer");
    }
    edge("\"a, Z → AZ\"").fails("pushdown");
    dot("__start0 -> s; s [shape=record, label=\"s|1\"]; s -> s [label=a]").fails("Moore");
    reading(Format::Dot, "graph { a -- b }").fails("undirected");
}

#[test]
fn slips_are_named() {
    dot("__start0 -> a; a -> b").fails("line 2, column 16: this edge has no label");
    dot("a -> [label=x]").fails("line 2, column 6: expected");
    dot("a → b").fails("its plain form is `->`");
    dot("a -> b [label=“x”]").fails("U+201C");
    edge("\"a–z\"").fails("U+2013");
    dot("a -> b [label=x] } digraph {").fails("a second graph");
    dot("").fails("no state");
}

#[test]
fn the_arrow_to_the_start_may_come_from_a_blank_node_or_read_nothing() {
    let rest = "q0 -> q1 [label=a]; q1 -> q2 [label=b]; q2 [shape=doublecircle]";
    for pointer in ["i [label=\"\", color=white]; i -> q1", "i [shape=point]; i -> q1 [label=ε]"] {
        reading(Format::Dot, &format!("digraph {{ {pointer}; {rest} }}"))
            .lists(&["b"])
            .says_nothing();
    }
}
