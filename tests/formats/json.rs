//! efsc's own JSON.

use efsc::{Form, Format, Language};
use serde_json::{Value, json};

use crate::common::{fixture, fixtures, root};
use crate::support::{Reading, reading};

fn document(kind: &str, fields: &str) -> Reading {
    reading(Format::Json, &format!("{{\"version\": 1, \"kind\": \"{kind}\",\n{fields}}}"))
}

fn written(text: &str, format: Format) -> Value {
    let text = Language::parse(text, format).unwrap().to_text(Format::Json).unwrap();
    serde_json::from_str(&text).unwrap()
}

#[test]
fn version_1_has_these_fields() {
    let x = json!({"variable": "X"});
    assert_eq!(
        written("p('a'..'z' X, 'to') <- q(X) where X: q. q(b).", Format::Efs)["clauses"][0],
        json!({
            "head": {"predicate": "p", "arguments": [[["a", "z"], x], ["to"]]},
            "body": [{"predicate": "q", "arguments": [[x]]}],
            "types": [{"variable": "X", "type": "q"}],
        })
    );
    assert_eq!(
        written("p(a(b(0))).", Format::Us),
        json!({"version": 1, "kind": "us", "alphabet": ["a", "b"], "start": "p", "clauses": [
            {"head": {"predicate": "p", "functors": ["a", "b"], "tail": "0"}, "body": []},
        ]})
    );
    assert_eq!(
        written("S -> 'a' S |", Format::Cfg),
        json!({"version": 1, "kind": "cfg", "alphabet": ["a"], "start": "S", "helpers": [], "rules": [
            {"left": "S", "right": ["a", {"nonterminal": "S"}]},
            {"left": "S", "right": []},
        ]})
    );
    let automaton = fixture("digits.json");
    assert_eq!(
        reading(Format::Json, &automaton).language().to_text(Format::Json).unwrap(),
        automaton
    );
}

#[test]
fn every_program_comes_back_as_it_was() {
    for (extension, format) in [("efs", Format::Efs), ("us", Format::Us), ("cfg", Format::Cfg)] {
        for path in fixtures(extension) {
            let source =
                reading(format, &std::fs::read_to_string(root().join(&path)).unwrap()).language();
            let back = reading(Format::Json, &source.to_text(Format::Json).unwrap()).language();
            assert_eq!(back.to_text(format).unwrap(), source.to_text(format).unwrap(), "{path}");
        }
    }
}

#[test]
fn a_regular_expression_comes_back() {
    let source = reading(Format::Cfg, "S -> ' ' | '\"' 'b' ' '").language();
    let text = source.transform(Form::Regex).unwrap().to_text(Format::Json).unwrap();
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["kind"], "regex");
    reading(Format::Json, &text).lists(&[" ", "\"b "]).says_nothing();
    document("regex", r#""pattern": "a)(b""#).fails("line 2");
}

#[test]
fn states_may_be_numbers_and_unknown_fields_are_passed_over() {
    let fields = r#""states": [0, 1], "start": 0, "finals": [1], "colour": 1,
        "transitions": [{"from": 0, "symbol": "\ud83d\ude00", "to": "1"}]"#;
    document("automaton", fields).lists(&["😀"]).says("`colour` is passed over");
}

#[test]
fn errors_have_their_place() {
    reading(Format::Json, "{\"kind\": \"cfg\"}").fails("not efsc's JSON");
    reading(Format::Json, "{\"version\": 2}").fails("reads version 1, not 2");
    reading(Format::Json, "[1]").fails("expected an object");
    document("cfg", "\"é\": 1,").fails("line 2, column 8: this is not valid JSON");
    document("cfg", "“start”: 1").fails("U+201C");
    document("turing", "\"a\": 1").fails("line 1, column 24");
    document("cfg", r#""start": "S", "rule": []"#).fails("is `rule` a slip");
    document("cfg", r#""start": "S", "start": "T", "rules": []"#).fails("a second time");
    let rule = |right| {
        document("cfg", &format!(r#""start": "S", "rules": [{{"left": "S", "right": [{right}]}}]"#))
    };
    rule(r#"["z", "a"]"#).fails("line 2, column 49: expected a range");
    rule(r#""""#).fails("not empty");
    rule("1").fails("expected a string");
    document("automaton", r#""states": [], "finals": [], "transitions": [], "start": "q""#)
        .fails("`q` is not among");
}

#[test]
fn a_program_is_held_to_the_rules_of_its_text_format() {
    let clause =
        |kind, clause: &str| document(kind, &format!(r#""start": "p", "clauses": [{clause}]"#));
    let atom = |arguments| format!(r#"{{"predicate": "p", "arguments": {arguments}}}"#);
    let efs = |head, body| {
        clause("efs", &format!(r#"{{"head": {}, "body": [{}]}}"#, atom(head), atom(body)))
    };
    efs("[]", "[]").fails("at least one argument");
    efs("[[]]", "[[]]").fails("a symbol or a variable");
    efs(r#"[["a"]]"#, r#"[["a"], ["b"]]"#).fails("arity 1 elsewhere");
    efs(r#"[["a"]]"#, r#"[[["a", "z"]]]"#).fails("only a head has ranges");
    let zero = r#"{"predicate": "p", "functors": [], "tail": "0"}"#;
    clause("us", &format!(r#"{{"head": {zero}, "body": [{zero}]}}"#)).fails("in a fact");
}
