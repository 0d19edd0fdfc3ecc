//! foma, OpenFst, Graphviz and AALpy find efsc's language in what efsc writes, and efsc finds theirs,
//! and pyfoma's, in what they write. The language has a word of two symbols for each awkward symbol.

use efsc::{Error, Form, Format, Language};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::common::{Scratch, peer, python, root, run};
use crate::support::{assert_same, reading};

const SYMBOLS: [&str; 36] = [
    "a",
    " ",
    "a b",
    "\"",
    "'",
    "x'y",
    "\\",
    "a\\b",
    "\u{301}",
    "नमस्ते",
    "😀",
    "\u{A0}",
    "0",
    "7",
    "007",
    "-",
    ",",
    "a,b",
    "0-9",
    "user-auth",
    "a.b",
    "a@b",
    "?",
    ":",
    "/",
    "#",
    "%",
    "&",
    "|",
    "(",
    "{a}",
    "&lt;",
    "+",
    "<",
    "z",
    "eps",
];

type Word = [&'static str; 2];

/// Each symbol comes first in one word and last in another.
fn words(without: &[&str]) -> Vec<Word> {
    let symbols = SYMBOLS.into_iter().filter(|it| !without.contains(it)).collect_vec();
    symbols.into_iter().circular_tuple_windows().map(|(first, second)| [first, second]).collect()
}

/// With an empty move within each word.
fn language(words: &[Word]) -> Language {
    let moves = words.iter().enumerate().flat_map(|(number, [first, second])| {
        let (before, after) = (2 * number + 2, 2 * number + 3);
        [(0, json!(first), before), (before, Value::Null, after), (after, json!(second), 1)]
    });
    let moves = moves.map(|(from, symbol, to)| json!({"from": from, "symbol": symbol, "to": to}));
    let automaton = json!({"version": 1, "kind": "automaton", "start": 0, "finals": [1],
        "states": Vec::from_iter(0..2 * words.len() + 2), "transitions": moves.collect_vec()});
    reading(Format::Json, &automaton.to_string()).language()
}

fn tool(program: &str, arguments: &[&str], input: &str, scratch: &Scratch) -> String {
    run(peer(program).args(arguments).current_dir(scratch.dir()), input).expect(0)
}

#[track_caller]
fn assert_holds(words: &[Word], format: Format, text: &str) {
    assert_same(&language(words), &reading(format, text).language(), 0, text);
}

fn saved(scratch: &Scratch, file: &str) -> String {
    std::fs::read_to_string(scratch.path(file)).unwrap()
}

/// Runs `commands` with the words on foma's stack, compiled from its own notation.
fn foma(words: &[Word], commands: &str, scratch: &Scratch) -> String {
    let symbol = |text: &str| match text {
        "\"" => "%\"".to_owned(),
        _ => format!("\"{}\"", text.replace('\\', "\\u005C")),
    };
    let regex = words.iter().map(|word| word.map(symbol).join(" ")).join(" | ");
    let script = scratch.file("script", format!("regex {regex} ;\n{commands}\n"));
    tool("foma", &["-q", "-f", &script], "", scratch)
}

#[test]
#[ignore = "needs foma"]
fn foma_reads_the_same_language() {
    let (words, scratch) = (words(&[]), Scratch::new());
    for (written, verdict) in [(&words[..], "1 (1 = TRUE"), (&words[1..], "0 (1 = TRUE")] {
        scratch.file("in.att", language(written).to_text(Format::Att).unwrap());
        let said = foma(&words, "read att in.att\nminimize net\ntest equivalent", &scratch);
        assert!(said.contains(verdict), "{said}");
    }
}

#[test]
#[ignore = "needs foma"]
fn what_foma_writes_is_read() {
    let scratch = Scratch::new();
    foma(&words(&[]), "write att out.att", &scratch);
    assert_holds(&words(&[]), Format::Att, &saved(&scratch, "out.att"));
    // A picture cannot tell a space within a symbol from one between two.
    let words = words(&["a b"]);
    foma(&words, "print dot > out.dot", &scratch);
    assert_holds(&words, Format::Dot, &saved(&scratch, "out.dot"));
    // All on one edge, so that the label has several lines.
    let words = words.iter().map(|word| [word[0], "a"]).collect_vec();
    foma(&words, "print dot > out.dot", &scratch);
    assert_holds(&words, Format::Dot, &saved(&scratch, "out.dot"));
    for (regex, what) in [("\\a", "wildcard"), ("\"@U.x.y@\" a", "flag"), ("a:b", "transducer")] {
        foma(&words, &format!("regex {regex} ;\nprint dot > out.dot\nwrite att out.att"), &scratch);
        reading(Format::Dot, &saved(&scratch, "out.dot")).fails(what);
        reading(Format::Att, &saved(&scratch, "out.att")).fails(what);
    }
}

const TABS: &str = "--fst_field_separator=\t";

/// Writes the table `symbols`, and compiles the words by their numbers in it to `own.fst`.
fn compile_with_openfst(words: &[Word], weight: &str, scratch: &Scratch) {
    let table = SYMBOLS.iter().zip(1..).map(|(symbol, number)| format!("{symbol}\t{number}\n"));
    scratch.file("symbols", format!("@0@\t0\n{}", { table }.join("")));
    let number = |symbol| 1 + SYMBOLS.iter().position(|&it| it == symbol).unwrap();
    let moves = words.iter().zip(2..).map(|(&[first, second], state)| {
        format!("0 {state} {} {weight}\n{state} 1 {}\n", number(first), number(second))
    });
    tool("fstcompile", &["--acceptor", "-", "own.fst"], &({ moves }.join("") + "1\n"), scratch);
}

#[test]
#[ignore = "needs OpenFst"]
fn openfst_reads_the_same_language() {
    let (words, scratch) = (words(&[]), Scratch::new());
    compile_with_openfst(&words, "", &scratch);
    let text = language(&words).to_text(Format::Att).unwrap();
    let compile = [TABS, "--isymbols=symbols", "--osymbols=symbols", "-", "read.fst"];
    tool("fstcompile", &compile, &text, &scratch);
    tool("fstrmepsilon", &["read.fst", "plain.fst"], "", &scratch);
    tool("fstequivalent", &["own.fst", "plain.fst"], "", &scratch);
}

#[test]
#[ignore = "needs OpenFst"]
fn what_openfst_writes_is_read() {
    // In a picture `eps` is the empty move, as many symbol tables call it.
    let (words, scratch) = (words(&["eps"]), Scratch::new());
    for (weight, kind) in ["", "2", "1e-5"].into_iter().cartesian_product(["true", "false"]) {
        compile_with_openfst(&words, weight, &scratch);
        let acceptor = format!("--acceptor={kind}");
        let arguments = [TABS, &acceptor, "--isymbols=symbols", "--osymbols=symbols", "own.fst"];
        assert_holds(&words, Format::Dot, &tool("fstdraw", &arguments, "", &scratch));
        let text = tool("fstprint", &arguments, "", &scratch);
        assert_holds(&words, Format::Att, &text);
    }
}

/// The edges of a graph as Graphviz draws them: tail, head and text. Then its double circles.
fn drawn(graph: &str) -> (Vec<[String; 3]>, Vec<String>) {
    let json: Value =
        serde_json::from_str(&tool("dot", &["-Tjson"], graph, &Scratch::new())).unwrap();
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let name = |node: &Value| node["name"].as_str().unwrap().to_owned();
    let edges = list(&json["edges"]).into_iter().map(|edge| {
        let end = |key: &str| name(&json["objects"][edge[key].as_u64().unwrap() as usize]);
        let text = list(&edge["_ldraw_"]).iter().filter_map(|it| it["text"].as_str()).join("\n");
        [end("tail"), end("head"), text]
    });
    let finals = list(&json["objects"]).into_iter().filter(|it| it["shape"] == "doublecircle");
    (edges.collect(), finals.map(|node| name(&node)).collect())
}

/// The automaton that Graphviz draws, where a label is `ε`, a symbol, or one in single quotes.
fn seen_by_graphviz(graph: &str) -> Language {
    let (edges, finals) = drawn(graph);
    let (pointers, edges): (Vec<_>, Vec<_>) = edges.iter().partition(|edge| edge[0] == "__start0");
    let symbol = |text: &str| match text.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
        _ if text == "ε" => Value::Null,
        None => json!(text),
        Some(inside) => {
            let escaped = |it: &&str| format!("'{}'", it.escape_default()) == text;
            let plain = |it: &&str| it.replace('\\', "\\\\").replace('\'', "\\'") == inside;
            let marks = |it: &&str| it.replace('\u{94D}', "\\u{94d}") == inside;
            json!(SYMBOLS.iter().find(|it| escaped(it) || plain(it) || marks(it)).expect(text))
        }
    };
    let states = edges.iter().flat_map(|edge| &edge[..2]).chain(&finals).unique().collect_vec();
    let moves =
        edges.iter().map(|it| json!({"from": it[0], "to": it[1], "symbol": symbol(&it[2])}));
    let automaton = json!({"version": 1, "kind": "automaton", "start": pointers[0][1],
        "finals": finals, "states": states, "transitions": moves.collect_vec()});
    reading(Format::Json, &automaton.to_string()).language()
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_same_language() {
    let source = language(&words(&[]));
    let text = source.to_text(Format::Dot).unwrap();
    assert_same(&source, &seen_by_graphviz(&text), 0, &text);
    for (body, _) in crate::dot::SUBTLE_GRAPHS {
        let text = format!("digraph {{ __start0 -> p; {body} }}");
        assert_same(&reading(Format::Dot, &text).language(), &seen_by_graphviz(&text), 0, &text);
    }
}

fn ask(module: &str, action: &str, path: &str, words: &[Word]) -> String {
    let script = root().join("tests/formats/automaton_peers.py");
    run(python(module).arg(script).args([module, action, path]), json!(words).to_string()).expect(0)
}

#[test]
#[ignore = "needs Python with AALpy"]
fn aalpy_loads_the_same_language() {
    let refused = ["\"", "\\", "007", "{a}"];
    let written = |words: &[Word]| language(words).transform(Form::MinDfa)?.to_text(Format::Aalpy);
    for symbol in refused {
        assert!(matches!(written(&[[symbol, "a"]]), Err(Error::Refused(_))), "{symbol}");
    }
    let (words, scratch) = (words(&refused), Scratch::new());
    let loaded = ask("aalpy", "load", &scratch.file("in.dot", written(&words).unwrap()), &[]);
    let loaded: Vec<[String; 2]> = serde_json::from_str(&loaded).unwrap();
    let expected = words.iter().map(|word| word.map(str::to_owned));
    assert_eq!(loaded.into_iter().sorted().collect_vec(), expected.sorted().collect_vec());
}

#[test]
#[ignore = "needs Python with AALpy"]
fn what_aalpy_saves_is_read() {
    // With these two it saves a file that is no DOT.
    let (words, scratch) = (words(&["\"", "\\"]), Scratch::new());
    ask("aalpy", "save", &scratch.path("out.dot"), &words);
    assert_holds(&words, Format::Aalpy, &saved(&scratch, "out.dot"));
    ask("aalpy", "save", &scratch.path("out.dot"), &[["a,b", "0-9"]]);
    reading(Format::Dot, &saved(&scratch, "out.dot")).says("looks like AALpy's");
}

#[test]
#[ignore = "needs Python with pyfoma"]
fn what_pyfoma_saves_is_read() {
    let (words, scratch) = (words(&[]), Scratch::new());
    ask("pyfoma", "save", &scratch.path("out"), &words);
    assert_holds(&words, Format::Att, &saved(&scratch, "out"));
    // It prints the states in any order, and starts at 0.
    let printed = reading(Format::Att, &saved(&scratch, "out.printed")).in_dialect("foma");
    assert_same(&language(&words), &printed.language(), 0, "pyfoma's text");
}
