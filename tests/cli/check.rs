use serde_json::json;

use crate::common::{corpus, efsc, efsc_with_input, fixtures};

const CLASSES: [&str; 8] = [
    "variable-bounded",
    "weakly-reducing",
    "reducing",
    "length-bounded",
    "regular",
    "hierarchical",
    "var-separated",
    "simple-translation",
];

#[test]
fn each_example_is_in_its_classes() {
    // A mark for each of `CLASSES`.
    for (name, expected) in [
        ("abn", "y....y.."),
        ("ambn", "yyyyy..."),
        ("anbn", "yyyyy.y."),
        ("anbncn", "yy.y...."),
        ("anbncn-reducing", "yyyy...."),
        ("conjunctive", "yy......"),
        ("expr", "yy.yy..."),
        ("five-axioms", "yyyyy..."),
        ("free-variable", "yy.yy..."),
        ("japanese", "yy.yyy.."),
        ("loop", "yy.y...."),
        ("polish", "yyyyy..."),
        ("postfix", "yyyy...y"),
        ("powers", "yyyy...."),
        ("unbounded", "........"),
    ] {
        let summary = efsc(&["check", "--format", "json", &format!("fixtures/{name}.efs")]).json();
        let mark = |class: &&str| if summary["classes"][class] == true { 'y' } else { '.' };
        assert_eq!(CLASSES.iter().map(mark).collect::<String>(), expected, "{name}");
        // None of them has a type.
        assert_eq!(summary["classes"]["type-separated"], summary["classes"]["var-separated"]);
    }
}

#[test]
fn a_variable_counts_as_a_symbol_if_its_type_holds_only_single_symbols() {
    let long = Some("the head starts with the variable A; the type t holds longer words");
    let typed = "e(A X B) <- m(X) where A: t, B: t. m(mm).";
    for (clause, types, reason) in [
        (typed, "t(a). t('0'..'9'). t('begin').", None),
        (typed, "t(X) <- u(X). u(X) <- t(X). u(X) where X: v. v(a).", None),
        (typed, "t(a). t(a X b) <- none(X). none(a X b) <- none(X).", None),
        (typed, "t(a). t(ab).", long),
        (typed, "t(a). t(X).", long),
        (typed, "t(X) <- u(X). u(X) where X: v. v(a). v(A B) where A: w, B: w. w(a).", long),
        ("e(a X b Y c) <- e(X) where Y: t.", "t(ab).", None),
        (
            "e(A X Y B) <- e(X), e(Y) where A: t, B: t.",
            "t(a).",
            Some("no symbol stands between X and Y"),
        ),
        ("e(a X) <- t(X).", "t(a).", Some("the head ends with the variable X")),
        ("e(X) <- t(X).", "t(a).", Some("the head starts with the variable X")),
        ("e(A b A) where A: t.", "t(a).", Some("A occurs twice in the head")),
    ] {
        let text = format!("{clause} {types}");
        let summary =
            efsc_with_input(&["check", "--format", "json", "--from", "efs", "-"], &text).json();
        assert_eq!(summary["classes"]["type-separated"], reason.is_none(), "{text}");
        assert_eq!(summary["witnesses"]["type-separated"]["reason"].as_str(), reason, "{text}");
    }
}

#[test]
fn the_report_names_the_clause_that_breaks_each_class() {
    for name in ["anbncn.efs", "conjunctive.efs", "unbounded.efs", "p1.us", "dyck.cfg"] {
        insta::assert_snapshot!(name, efsc(&["check", &format!("fixtures/{name}")]).transcript());
    }
}

#[test]
fn json_has_the_documented_fields() {
    let check = |format, text| {
        efsc_with_input(&["check", "--format", "json", "--from", format, "-"], text).json()
    };
    let grammar = check("cfg", "S -> A A | 'x'\nA -> 'a'..'f'\nB -> C");
    assert_eq!(grammar["kind"], "cfg");
    assert_eq!(grammar["start"], "S");
    assert_eq!(grammar["alphabet"], json!([["a", "f"], "x"]));
    assert_eq!(grammar["clauses"], 4);
    assert_eq!(
        grammar["classes"],
        json!({
            "cnf": false, "gnf": false, "operator": false, "self-embedding": false,
            "ll1": true, "lalr1": true, "lr1": true,
        })
    );
    assert_eq!(
        grammar["witnesses"]["operator"]["reason"],
        "no terminal stands between `A` and `A`"
    );
    assert_eq!(grammar["witnesses"]["cnf"]["line"], 3);
    assert_eq!((&grammar["undefined"], &grammar["unreachable"]), (&json!(["C"]), &json!(["B"])));
    let automaton = check("att", "0 1 a\n0 0 a\n1\n");
    let expected = json!({
        "kind": "automaton", "start": "0", "alphabet": ["a"],
        "states": 2, "transitions": 2, "deterministic": false,
    });
    assert_eq!(automaton, expected);
}

#[test]
fn a_result_is_in_the_class_that_was_asked_for() {
    for program in fixtures("us").iter().filter(|path| !path.ends_with("seen-before-4.us")) {
        let rus = efsc(&["transform", "--to", "rus", program]).expect(0);
        let summary = efsc_with_input(&["check", "--format", "json", "-"], rus).json();
        assert_eq!(summary["classes"], json!({ "rus": true }), "{program}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_latin_1_grammar_of_the_corpus_loads_whole() {
    let grammar = corpus("grammars/commandtalk.cfg");
    assert_eq!(efsc(&["check", "--format", "json", &grammar]).json()["clauses"], 28_851);
}
