//! Telling a file's format from its content.

use crate::common::{Run, Scratch, efsc, efsc_with_input, fixtures, root};

#[track_caller]
fn assert_read_as(format: &str, name: &str, text: &str) -> Run {
    let scratch = Scratch::new();
    let found = efsc(&["check", &scratch.file(name, text)]);
    let named = efsc_with_input(&["check", "--from", format, "-"], text).expect(0);
    assert_eq!(found.stdout, named, "{text}\n{}", found.stderr);
    found
}

#[test]
fn no_fixture_needs_its_extension() {
    for extension in [
        "efs", "us", "cfg", "abnf", "bnf", "ebnf", "gbnf", "y", "jff", "mata", "dot", "regex",
        "json",
    ] {
        for path in fixtures(extension) {
            let run = efsc_with_input(&["check", "-"], std::fs::read(root().join(&path)).unwrap());
            assert_eq!(run.stdout, efsc(&["check", &path]).stdout, "{path}: {}", run.stderr);
        }
    }
}

#[test]
fn content_tells_the_formats_apart() {
    let cases = [
        ("efs", "p(ab)"),
        ("cfg", "S -> 'x' S | 'y' # why?"),
        ("efs", "%% a title\n%%\np(0). p(0X 1) :- p(X)."),
        ("efs", "p(\"(\" X \")\") ← p(X)\np(a)"),
        ("us", ":- table p/1.\np(0)."),
        ("us", "%%\np(a(X)) :- p(X).\np(0)."),
        ("cfg", "# S = start\n%start S\nS → aSb | ε"),
        ("cfg", "S->a(S)|b"),
        ("cfg", "1 ->\n1 -> 'a' 1"),
        ("cfg", "S ::= a S b | ε"),
        ("cfg", "graph -> '{' graph '}' |"),
        ("abnf", "   r = 1*DIGIT [ \".\" ]"),
        ("abnf", "RFC 9999   Made Up   May 2030\n\n   r = \"a;\" ; it's {a}, | b\n"),
        ("bnf", "; comment\n<a> ::= x"),
        ("ebnf", "[1] a ::= 'xy'+"),
        ("ebnf", "a\n  ::= [a-z] b?\nb ::= #x20"),
        ("ebnf", "a = \"x/\", b;\nb = \"y\";"),
        ("ebnf", "A = \"x\" { A } ."),
        ("yacc", "%%\ns\n  : 'a' s | ;"),
        ("yacc", "%{\nint x = 1;\n%}\n%token A\n%%\ns: A"),
        ("att", "0\t1\ta\ta\n1\n"),
        ("att", "0\n"),
        ("mata", "# x\n@NFA-explicit\n%Initial q\n%Final q"),
        ("dot", "/* x */ strict DiGraph \"a=b\" {\n__start0 -> a; a [shape=doublecircle] }"),
    ];
    for (format, text) in cases {
        let run = assert_read_as(format, "file.txt", text);
        assert!(!run.stderr.contains("--from"), "{text}\n{}", run.stderr);
    }
}

#[test]
fn a_guess_comes_with_a_note() {
    let patterns =
        ["a(b|c)", "a(b).*", "key=[a-z]+", "https?://.+", "#[0-9a-f]{6}", "[a-z]+", "101"];
    let others =
        [("us", "p(0)."), ("abnf", "r = \"x\""), ("ebnf", "a ::= 'xy'"), ("yacc", "s: 'a' s | ;")];
    for (format, text) in patterns.map(|text| ("regex", text)).into_iter().chain(others) {
        let run = assert_read_as(format, "file", text);
        assert!(run.stderr.contains(&format!("read as {format}")), "{text}\n{}", run.stderr);
    }
}

#[test]
fn a_grammar_may_have_the_extension_of_another_notation() {
    assert_read_as("abnf", "uri.bnf", "r = 1*DIGIT");
    assert_read_as("ebnf", "xml.bnf", "a ::= [a-z]+");
    assert_read_as("ebnf", "sum.ebnf", "<a> ::= \"x\" { \"y\" }");
    assert_read_as("bnf", "sum.cfg", "<a> ::= x<a> | y");
    assert_read_as("cfg", "UPPER.CFG", "S ::= 'ab'");
}

#[test]
fn prose_is_in_no_format() {
    for text in ["Dear reader,\nthis is a letter.\n", "just some words", "# only a comment\n"] {
        let run = efsc_with_input(&["check", "-"], text);
        assert!(run.stderr.contains("cannot tell the format"), "{}", run.stderr);
        run.expect(2);
    }
}

#[test]
fn arrows_beside_strings_and_repetitions_are_ebnf() {
    let run = assert_read_as("ebnf", "list.txt", "list → 'x' ( ',' 'x' )* ;");
    assert!(run.stderr.contains("could be cfg"), "{}", run.stderr);
}
