//! Other people's files, against the answers that came with them.

use serde_json::Value;

use crate::common::{Scratch, corpus, efsc, efsc_with_input};

fn check(arguments: &[&str]) -> Value {
    efsc(&[&["check", "--format", "json"], arguments].concat()).json()
}

/// By way of a file in efsc's JSON.
fn minimal_states(arguments: &[&str]) -> usize {
    let dfa = efsc(&[&["transform", "--to", "min-dfa", "--format", "json"], arguments].concat());
    dfa.json()["states"].as_array().unwrap().len()
}

#[test]
#[ignore = "needs the corpus"]
fn yacc_grammars_have_the_sizes_that_bison_counts() {
    for (file, nonterminals, rules) in
        [("pascal", 134, 253), ("c11", 77, 278), ("postgres16", 705, 3282)]
    {
        let path = corpus(&format!("grammars/{file}.y"));
        let written = efsc(&["transform", "--to", "cfg", "--format", "yacc", &path]).expect(0);
        for found in [check(&[&path]), check(&[&Scratch::new().file("again.y", written)])] {
            assert_eq!(
                (&found["predicates"], &found["clauses"]),
                (&nonterminals.into(), &rules.into())
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn minimal_automata_have_their_known_sizes() {
    for (file, start, states) in [
        ("grammars/rfc3986-uri.abnf", "IPv4address", 24),
        ("grammars/rfc3986-uri.abnf", "IPv6address", 151),
        ("grammars/rfc3986-uri.abnf", "URI", 179),
        ("grammars/rfc3339-datetime.abnf", "date-time", 28),
        ("automata/explicit-get-symbols.mata", "q0", 11),
    ] {
        let path = corpus(file);
        assert_eq!(minimal_states(&[&path, "--start", start]), states, "{start}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn uris_come_back_from_every_format() {
    let path = corpus("grammars/rfc3986-uri.abnf");
    let grammars = ["abnf", "bnf", "ebnf", "gbnf", "yacc", "json"].map(|format| ("cfg", format));
    let automata =
        ["dot", "jflap", "table", "att", "json", "aalpy"].map(|format| ("min-dfa", format));
    for (form, format) in
        grammars.into_iter().chain(automata).chain([("regex", "regex"), ("regex", "json")])
    {
        let text = efsc(&["transform", "--to", form, "--format", format, &path]).expect(0);
        assert_eq!(
            efsc_with_input(&["compare", &path, "-"], text).expect(0),
            "equal\n",
            "{format}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn grammars_decide_their_words() {
    let address = "J.DoeJr.;1Main St;Old Town,TX12345;";
    for (file, yes, no) in [
        ("rfc8259-json.abnf", r#" {"é\n": [1.5e3, null]} "#, "[01]"),
        ("c99.ebnf", "int identifier ;", "int identifier"),
        ("turtle.ebnf", "<a> <b> <c> .", "<a> <b> ."),
        ("turtle.ebnf", "@prefix p: <x> .\np:a a \"b\"@en, 1.5 .\n", "p :a a 1 ."),
        ("bnf.bnf", "<a> ::= \"b\" | <c>\n", "<a> ::=\n"),
        ("xml.ebnf", r#"<a b="c">d</a>"#, "< a/>"),
        ("json.gbnf", r#"{"a": "\n"}"#, "[1]"),
        ("c.gbnf", "int\tf(){}", "inttf(){}"),
        ("sql-92.bnf", "|", "SELECT"),
        ("postal.bnf", address, "Jon"),
    ] {
        let path = corpus(&format!("grammars/{file}"));
        efsc(&["prove", &path, yes]).expect(0);
        efsc(&["prove", &path, no]).expect(1);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_grammar_of_abnf_accepts_itself() {
    let path = corpus("grammars/rfc5234-abnf.abnf");
    let text = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    efsc_with_input(&["prove", &path, "--text", "-"], text.replace('\n', "\r\n")).expect(0);
    efsc_with_input(&["prove", &path, "--text", "-"], text).expect(1);
}

#[test]
#[ignore = "needs the corpus"]
fn the_invalid_grammar_is_refused_at_its_line() {
    let path = corpus("grammars/irc.abnf");
    let run = efsc(&["check", &path]);
    assert!(run.stderr.contains("irc.abnf:9:"), "{}", run.stderr);
    run.expect(2);
}

/// No grammars, or in notations and dialects that efsc does not read.
const REFUSED: [&str; 3] = ["commandtalk_sentences.txt", "irc.abnf", "rfc9110-http.abnf"];

#[test]
#[ignore = "needs the corpus"]
fn no_file_needs_its_extension() {
    for directory in ["grammars", "automata"].map(corpus) {
        for path in std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
            let named = efsc(&["check", path.to_str().unwrap()]);
            let unnamed = efsc_with_input(&["check", "-"], std::fs::read(&path).unwrap());
            assert_eq!(unnamed.stdout, named.stdout, "{}: {}", path.display(), unnamed.stderr);
            let is_valid = !REFUSED.iter().any(|it| path.ends_with(it));
            assert_eq!(named.status == 0, is_valid, "{}", path.display());
        }
    }
}
