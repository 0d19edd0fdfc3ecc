//! How what is written looks.

use efsc::{Form, Format};

use crate::common::{efsc, fixture};
use crate::support::reading;

#[test]
fn a_grammar_in_each_format() {
    let grammar =
        reading(Format::Cfg, "List -> '[' Items ']'\nItems -> | Items 'a'..'c' 'x' '\\n'")
            .language();
    for format in [Format::Abnf, Format::Ebnf, Format::Yacc] {
        insta::assert_snapshot!(format.name(), grammar.to_text(format).unwrap());
    }
}

#[test]
fn an_automaton_in_each_format() {
    let automaton = reading(Format::Json, &fixture("digits.json")).language();
    for format in [Format::Tikz, Format::Table] {
        insta::assert_snapshot!(format.name(), automaton.to_text(format).unwrap());
    }
}

#[test]
fn jflaps_states_are_spread_out() {
    let dfa = reading(Format::Regex, "(a|b)*a(a|b){3}").language().transform(Form::MinDfa).unwrap();
    let text = dfa.to_text(Format::Jflap).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let numbers = |tag| {
        let elements = document.descendants().filter(move |node| node.has_tag_name(tag));
        elements.map(|node| node.text().unwrap().parse::<f64>().unwrap())
    };
    let places: Vec<(f64, f64)> = numbers("x").zip(numbers("y")).collect();
    assert_eq!(places.len(), 16);
    for (index, a) in places.iter().enumerate() {
        assert!(places[..index].iter().all(|b| (a.0 - b.0).hypot(a.1 - b.1) >= 100.0));
    }
}

#[test]
fn names_are_inert_in_latex_and_xml() {
    let name = r#"\\input{x}$%&#_^~<\"]\u001b"#;
    let text = format!(
        r#"{{"version": 1, "kind": "automaton", "states": ["{name}"], "start": "{name}", "finals": [],
        "transitions": [{{"from": "{name}", "symbol": "}}", "to": "{name}"}}]}}"#
    );
    let automaton = reading(Format::Json, &text).language();
    let tikz = automaton.to_text(Format::Tikz).unwrap();
    let escaped =
        r"{\textbackslash{}input\{x\}\$\%\&\#\_\textasciicircum{}\textasciitilde{}\textless{}";
    assert!(
        tikz.contains(escaped) && tikz.contains(r"node {\}}") && !tikz.contains('\x1B'),
        "{tikz}"
    );
    let xml = automaton.to_text(Format::Jflap).unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let found = document.descendants().find_map(|node| node.attribute("name"));
    assert_eq!(found, Some(r#"\input{x}$%&#_^~<"]\u{1b}"#));
}

#[test]
fn a_format_that_cannot_hold_the_language_says_why() {
    for (form, format, file, reason) in [
        ("cfg", "abnf", "calc.y", "`NUM` is a token"),
        ("dfa", "jflap", "turnstile.dot", "is a token"),
        ("cfg", "jflap", "version.abnf", "for a variable"),
        ("nfa", "aalpy", "ends-ab.mata", "not deterministic"),
    ] {
        let run =
            efsc(&["transform", "--to", form, "--format", format, &format!("fixtures/{file}")]);
        assert!(run.stderr.contains(reason), "{}", run.stderr);
        assert_eq!(run.expect(2), "");
    }
}

#[test]
fn greek_letters_are_formulas_in_latex() {
    let dfa = reading(Format::Regex, "α≤").language().transform(Form::MinDfa).unwrap();
    let tikz = dfa.to_text(Format::Tikz).unwrap();
    assert!(
        tikz.is_ascii() && tikz.contains(r"{$\alpha$}") && tikz.contains(r"{$\leq$}"),
        "{tikz}"
    );
}

#[test]
fn a_rule_is_never_named_like_the_empty_word() {
    let grammar = reading(Format::Bnf, "<s> ::= <ε> \"a\"\n<ε> ::= \"b\"").language();
    assert_eq!(grammar.to_text(Format::Ebnf).unwrap(), "s ::= Nε \"a\"\nNε ::= \"b\"\n");
    assert_eq!(grammar.to_text(Format::Cfg).unwrap(), "s -> Nε 'a'\nNε -> 'b'\n");
}

#[test]
fn tikz_has_boxes_and_wider_columns_for_long_names() {
    let tikz = |name: &str| {
        let table = format!("a\n-> {name} q\n* q -\n");
        reading(Format::Table, &table).language().to_text(Format::Tikz).unwrap()
    };
    assert!(!tikz("short").contains("rectangle"));
    let long = tikz(&"p".repeat(40));
    assert!(long.matches("state, rectangle").count() == 2 && long.contains("x=80mm"), "{long}");
}
