//! A notation that efsc does not read is refused by its name.

use efsc::{Format, Language, Options};

use crate::common::{Scratch, efsc};

/// The name in the error, a file's usual name, and its text.
const FILES: [(&str, &str, &str); 20] = [
    ("Lark", "g.lark", "start: \"a\" | \"b\""),
    (
        "Lark",
        "g.lark",
        "?sum: atom\n  | sum \"+\" atom -> add\natom: NUMBER\n%import common.NUMBER\n",
    ),
    ("Lemon", "g.y", "%token_type {int}\n%left PLUS.\nsum ::= sum PLUS sum.\nsum ::= NUM.\n"),
    ("Lemon", "g.lemon", "top ::= sum.\nsum(A) ::= sum(B) PLUS NUM(C). { A = B + C; }\n"),
    ("Menhir", "g.mly", "%token A\n%start <int> s\n%%\ns: xs = list(A) { 1 }\n"),
    ("ocamlyacc", "g.mly", "%token A\n%start s\n%%\n(* One. *)\ns: A { 1 };\n"),
    (
        "Happy",
        "G.y",
        "{\nmodule G where\n}\n%name p\n%tokentype { T }\n%token a { A }\n%%\nS : a { 1 }\n",
    ),
    ("Happy", "G.ly", "Words.\n\n> %tokentype { T }\n> %token a { A }\n> %%\n> S : a { 1 }\n"),
    ("LALRPOP", "g.lalrpop", "use a::B;\ngrammar;\npub S: u8 = { \"a\" => 1 };\n"),
    ("PEG", "g.peg", "S <- 'a' S / 'b'"),
    ("PEG", "g.peg", "# Sums.\nSum ← Num ('+' Num)*\nNum ← [0-9]+\n"),
    ("PEG", "g.pest", "sum = { num ~ (\"+\" ~ num)* }\nnum = @{ ASCII_DIGIT+ }\n"),
    ("PEG", "g.pegjs", "sum\n  = a:num \"+\" b:sum { return a + b; }\n  / num\nnum = [0-9]+\n"),
    ("PEG", "g.peg", "sum = num (\"+\" num)*\nnum = ~r\"[0-9]+\"\n"),
    ("PEG", "g.gram", "start[Tree]: a=sum END { a }\nsum[Tree]:\n    | sum '+' NUM\n    | NUM\n"),
    ("tree-sitter", "grammar.js", "module.exports = grammar({\n  rules: { s: $ => 'a' }\n});\n"),
    (
        "tree-sitter",
        "grammar.json",
        r#"{"name": "g", "rules": {"s": {"type": "STRING", "value": "a"}}}"#,
    ),
    (
        "Timbuk",
        "a.tmb",
        "Ops a:1 x:0\n\nAutomaton A\nStates q\nFinal States q\nTransitions\nx -> q\na(q) -> q\n",
    ),
    (
        "HOA",
        "a.hoa",
        "HOA: v1\nStates: 1\nStart: 0\nAcceptance: 1 Inf(0)\n--BODY--\nState: 0\n[t] 0\n--END--\n",
    ),
    ("HOA", "a.hoa", "HOA: v1 States: 1 Start: 0 AP: 1 \"a\" --BODY-- State: 0 [0] 0 --END--"),
];

#[test]
fn one_error_names_the_notation() {
    let scratch = Scratch::new();
    for (notation, usual_name, text) in FILES {
        for name in [usual_name, "file.txt"] {
            let run = efsc(&["check", &scratch.file(name, text)]);
            assert_eq!(run.stderr.matches("error:").count(), 1, "{name}: {text}\n{}", run.stderr);
            assert!(run.stderr.contains(notation), "{name}: {text}\n{}", run.stderr);
            run.expect(2);
        }
        let error = Language::read(text.replace('\n', "\r\n")).unwrap_err().to_string();
        assert!(error.contains(notation), "{text}\n{error}");
    }
}

#[test]
fn an_extension_is_enough_unless_a_format_is_named() {
    let scratch = Scratch::new();
    let path = scratch.file("g.PEGJS", "s = \"a\" / \"ab\"\n");
    assert!(efsc(&["check", &path]).stderr.contains("PEG"));
    efsc(&["prove", "--from", "abnf", &path, "ab"]).expect(0);
}

#[test]
fn what_efsc_can_read_is_not_refused() {
    let scratch = Scratch::new();
    for (name, text) in [
        ("plain.mly", "%{ open Ast %}\n%token <int list> A\n%start s\n%%\ns: A { 1 };\n"),
        ("file", "s ::= \"%tokentype\" | \"a <- b\" /*\nx = @{ a ~ b }\n*/\n"),
        ("file", "; s <- 'a' / 'b'\ns = \"a\" / \"b\"\n"),
        ("file", "s = { \"a\" }, \" ~ \";\n"),
        ("file", "s ::= \"a\" t .\nt ::= { \"b\" } .\n"),
        ("file", "%ignore this: it is a comment\np(aX) <- p(X).\np(a).\n"),
        ("file", "start: \"a\" | \"b\";\n"),
        ("colons.ebnf", "start: \"a\" b\nb: \"b\"\n"),
    ] {
        efsc(&["check", &scratch.file(name, text)]).expect(0);
    }
}

#[test]
fn a_slip_in_a_notation_that_is_read_keeps_its_error() {
    for (format, text) in [
        (Format::Yacc, "%token A\n%%\ns: A B* ;"),
        (Format::Efs, "p(a) <- q(a.\nr <- p(\"a\").\n"),
        (Format::Abnf, "s = \"a\" / b*\nb = \"b\""),
        (Format::Ebnf, "start: \"a\" (b\nb: \"b\""),
        (Format::Ebnf, "s ::= a ( b .\nb ::= c .\n"),
    ] {
        let mut options = Options::default();
        options.format = Some(format);
        let error = Language::read_with(text, &options).unwrap_err().to_string();
        assert!(!error.contains("does not read"), "{error}");
    }
}
