//! Automata in DOT.

use efsc::{Error, Form, Format, Split};

use crate::support::{Reading, assert_same, reading};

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

/// Bodies of graphs that start at `p`, with their words. Another test holds these to Graphviz.
pub const SUBTLE_GRAPHS: [(&str, &[&str]); 9] = [
    ("subgraph f {node [shape=doublecircle]; r} subgraph f {q} p -> q [label=a]", &["a"]),
    ("subgraph f {node [shape=doublecircle]; r} {subgraph f {q}} p -> q [label=a]", &[]),
    ("subgraph f {edge [label=a]} q [shape=doublecircle] subgraph f {p -> q}", &["a"]),
    (
        "subgraph F {{q}} p -> subgraph F {} [label=a] subgraph F {r [shape=doublecircle]} q -> r [label=b]",
        &["ab"],
    ),
    (
        "q [shape=doublecircle] p -> q [key=1, label=a] p -> q [key=1, label=b] p -> q [key=2, label=c]",
        &["b", "c"],
    ),
    ("q [shape=doublecircle] p -> q [key=k, label=a] edge [label=b] p -> q [key=k]", &["a"]),
    ("q [shape=doublecircle] edge [key=k] p -> q [label=a] p -> q [label=b]", &["a", "b"]),
    (
        r#"q [shape=doublecircle] p -> q [label="\+"] p -> q [label="&alpha;"] p -> q [label="\N"]"#,
        &["+", "N", "α"],
    ),
    (r#"r [shape=doublecircle] p -> q -> r [label="\H"]"#, &["qr"]),
];

#[test]
fn subgraphs_keys_and_escapes_mean_what_they_do_to_graphviz() {
    for (body, words) in SUBTLE_GRAPHS {
        dot(&format!("__start0 -> p; {body}")).lists(words);
    }
}

#[test]
fn a_moore_machine_is_refused() {
    for state in ["s [label=\"0 / a\"]", "s [label=\"s|1\"]", "s -> \"t/1\" [label=b]"] {
        dot(&format!("__start0 -> s; s -> s [label=a]; {state}")).fails("Moore");
    }
    dot("__start0 -> s; s [label=\"2/0.5\", shape=doublecircle]").lists(&[""]);
    let laid_out =
        "digraph automaton { __start0 [width=0.013889]; s0 [label=\"a|b\"]; __start0 -> s0 }";
    reading(Format::Dot, laid_out).lists(&[]);
}

/// As foma draws one edge.
fn foma(label: &str) -> Reading {
    let nodes = "node [shape=circle,style=filled] 0\nnode [shape=doublecircle,style=filled] 1";
    dot(&format!("{nodes}\n0 -> 1 [label=\"{label}\"];"))
}

#[test]
fn fomas_labels_are_symbols_between_spaces() {
    foma("a - z ").lists(&["-", "a", "z"]).says_nothing().shows(&["foma"]);
    foma("a , ").lists(&[",", "a"]);
    foma(r#"  0 \"0\" \\n\n "#).lists(&["", "\n", " ", "0", "\\"]);
    foma("@ ").fails("wildcard");
    foma("@U.x.y@ a ").fails("flag diacritic");
    foma("<a:b> ").fails("transducer");
    foma("a - c ").in_dialect("plain").lists(&["a", "b", "c"]);
    edge("\"a - c\"").in_dialect("foma").lists(&["-", "a", "c"]);
}

#[test]
fn a_label_of_fstdraw_is_one_symbol() {
    let drawn = |label: &str| {
        let nodes = "0 [style = bold] 1 [shape = doublecircle, style = solid]";
        reading(Format::Dot, &format!("digraph FST {{ {nodes} 0 -> 1 [label = \"{label}\"] }}"))
    };
    drawn("0-9:0-9").lists(&["0-9"]).says_nothing().shows(&["fstdraw"]);
    drawn("a,b/0.5").lists(&["a,b"]);
    drawn("a:b").fails("transducer");
    drawn("0:0").lists(&["0"]).says("OpenFst's numbers").in_dialect("openfst").lists(&[""]);
}

/// As AALpy saves one edge.
fn aalpy(format: Format, shape: &str, label: &str) -> Reading {
    let start = "__start0 [shape=none, label=\"\"];\n__start0 -> s0 [label=\"\"];";
    let states = format!("s0 [label=\"s0\"];\ns1 [label=\"s1\"{shape}];");
    reading(
        format,
        &format!("digraph model {{\n{states}\ns0 -> s1 [label=\"{label}\"];\n{start}\n}}"),
    )
}

#[test]
fn a_label_of_aalpy_is_one_symbol() {
    const FINAL: &str = ", shape=doublecircle";
    for symbol in ["a,b", "0-9", "eps", "'a'", "a|b", "\\n"] {
        aalpy(Format::Aalpy, FINAL, symbol).lists(&[symbol]).says_nothing();
    }
    for symbol in ["a,b", "0-9", "eps", "'a'"] {
        aalpy(Format::Dot, FINAL, symbol)
            .says("looks like AALpy's")
            .in_dialect("plain")
            .says_nothing();
    }
    aalpy(Format::Dot, FINAL, "coin").says_nothing();
    aalpy(Format::Aalpy, "", "coin/beep").fails("Mealy");
}

#[test]
fn what_is_written_for_aalpy_has_no_quotes_of_its_own() {
    let dfa = |rules| reading(Format::Cfg, rules).language().transform(Form::MinDfa).unwrap();
    let source = dfa("S -> 'user-auth' | 'a.b' '0-9' | 'eps' ' '");
    let text = source.to_text(Format::Aalpy).unwrap();
    assert!(text.contains("[label=\"user-auth\"]"), "{text}");
    assert_same(&source, &reading(Format::Dot, &text).says_nothing().language(), 0, &text);
    assert!(matches!(dfa("S -> '007' | '7'").to_text(Format::Aalpy), Err(Error::Refused(_))));
    let old = "digraph automaton {\ns0 [label=\"s0\", shape=circle];\n\
        s1 [label=\"s1\", shape=doublecircle];\ns0 -> s1 [label=\"'a.b'\"];\n\
        __start0 [label=\"\", shape=none];\n__start0 -> s0;\n}\n";
    for format in [Format::Dot, Format::Aalpy] {
        reading(format, old).lists(&["a.b"]).says_nothing();
    }
}
