//! ANTLR 4.

use efsc::{Finder, Format, Include, Split};

use crate::common::{Scratch, corpus, efsc};
use crate::support::{Reading, reading};

fn antlr(text: &str) -> Reading {
    reading(Format::Antlr, text)
}

/// The lexer rule `T`.
fn token(body: &str) -> Reading {
    antlr(&format!("lexer grammar L;\nT: {body};")).from("T")
}

fn beside(files: &'static [(&str, &str)], text: &str) -> Reading {
    let find = |name: &str| files.iter().find(|it| it.0 == name).map(|it| Include::new(it.0, it.1));
    antlr(text).with(|options| options.finder = Some(Finder::new(find)))
}

#[test]
fn all_but_the_rules_is_passed_over() {
    let text = r#"/** A. */ grammar G;
        options { superClass = a.b.C; language = 'Java'; k = 2; }
        tokens { INDENT, } channels { NOTES }
        @header { import x; /* } */ } @parser::members { char c = '}'; String s = "{\""; // }
        } @lexer::members { # it's Python
        }
        s [int[] x] returns [String y = "]"] throws A, B locals [int z] options { a = b; }
            @init { } @after { }
            : <assoc = right> left=t[1, a[2]] all+=A<x=y>? { go(); } # One
            | (options { greedy = false; } : INDENT) (: mode) # Two
            ;
            catch [E e] { } finally { }
        public t [int a, int b] : 'options' ;
        mode : 'm' ;
        A : [\]{'] { f("}"); } -> channel(NOTES), mode(M) ;
        mode M;
        B options { caseInsensitive = true; } : [b] -> popMode ;"#;
    antlr(text).lists(&["options", "INDENT m", "options A"]).says_nothing();
}

#[test]
fn a_literal_and_its_lexer_rule_are_one_token() {
    antlr("s: '+' PLUS; PLUS: '+';").lists(&["++"]).says_nothing();
    antlr("s: PLUS '+'; PLUS: '+' {go();} -> pushMode(M);").lists(&["PLUS PLUS"]);
    antlr("s: '+' SIGN; SIGN: '+' | '-';").lists(&["+ SIGN"]);
    antlr("s: '+' SIGN; fragment SIGN: '+';").lists(&["+ SIGN"]);
    antlr("s: 'ID' ID 's'; ID: [a-z]+;").lists(&["'ID' ID s"]).says("in words, 'ID' is `'ID'`");
    antlr("s: 'go to' '\\n' '\\t'; TAB: '\\t';").lists(&["go_to \\n TAB"]).says("in words");
    antlr("s: 'a' ' ' '\\'';").lists(&["a '"]).says_nothing();
    antlr("s: 'if' A;").with(|it| it.split = Some(Split::Chars)).holds(&[], &["ifA"]);
}

#[test]
fn nothing_follows_the_end_of_the_input() {
    antlr("s: 'a' EOF;").lists(&["a"]).says_nothing();
    antlr("s: line line?; line: 'a' (';' | EOF);")
        .lists(&["a", "a;", "a;a", "a;a;"])
        .says_nothing();
    antlr("s: 'a' EOF EOF t | EOF 'b'; t: 'c' | ;").lists(&["a"]);
    antlr("s: '(' s ')' | 'x' EOF | 'y';").holds(&["x", "((y))"], &["(x)", "(x"]);
    antlr("s: t 'b'; t: 'a' EOF?;").lists(&["ab"]).from("t").lists(&["a"]);
    antlr("s: 'a' t; t: 'b' EOF;").from("t").lists(&["b"]);
    let long = format!("s: {};", "('a' | EOF) ".repeat(20));
    antlr(&long).holds(&["", &"a".repeat(9), &"a".repeat(20)], &[&"a".repeat(21)]);
}

#[test]
fn the_end_of_the_input_adds_no_parse_tree() {
    let text = "antlr:s: t t t EOF; t: 'a' | EOF;";
    assert_eq!(efsc(&["prove", "--count", text, "a"]).expect(0), "yes\ta\t1\n");
    let text = "antlr:s: t t; t: 'a' | EOF | ;";
    assert_eq!(efsc(&["prove", "--count", text, "a"]).expect(0), "yes\ta\t3\n");
}

#[test]
fn a_wildcard_is_any_token_that_reaches_the_parser() {
    let lexer = "tokens { D } A: 'a'; B: 'b' -> type(A); C: [c]; fragment F: 'f';
        S: ' ' -> skip; H: 'h' -> channel(HIDDEN); M: 'm' -> more;";
    antlr(&format!("s: . | 'x'; {lexer}")).lists(&["A", "C", "D", "x"]);
    antlr(&format!("s: ~('a' | D | EOF); {lexer}")).lists(&["C"]);
    antlr("s: 'a' .*? 'b';").holds(&["ab", "abbab"], &["aba"]);
    antlr("s: ~t; t: A;").fails("`~` takes a token");
}

#[test]
fn predicates_are_said_to_be_ignored() {
    antlr("s: {no()}?<fail='x'> 'a' | 'b';").lists(&["a", "b"]).says("predicates are ignored");
    antlr("s: A; A: 'a' {no()}?;").says_nothing().from("A").says("predicates are ignored");
}

#[test]
fn the_start_is_the_rule_above_the_others() {
    antlr("item: 'a'; file: item item EOF;").lists(&["aa"]).says_nothing();
    antlr("item: 'a' | 'b' item EOF 'c'; pair: item item;").lists(&["aa"]);
    antlr("s: 'a' t; t: 'b'; end: ';' | EOF;").lists(&["ab"]).says("unreachable");
    antlr("A: 'a'; s: A;").lists(&["A"]);
}

#[test]
fn a_lexer_rule_is_over_characters() {
    antlr("s: N; N: D ('.' D)?; fragment D: '0'..'1';").from("N").holds(&["1", "0.1"], &["N", "2"]);
    token(r"[-a-c\]\\\n\u0041-\u{42}x-]")
        .lists(&["\n", "-", "A", "B", "\\", "]", "a", "b", "c", "x"]);
    token(r"[a\-c^]").lists(&["-", "^", "a", "c"]).says_nothing();
    token(r"'\'\\\b\u00e9\uD83D\uDE00\u{1F600}'").lists(&["'\\\u{8}é😀😀"]);
    token(r"[\p{Lu}\p{Script=Greek}] [\P{L}]").holds(&["É1", "α "], &["é1", "AA"]);
    token(r"~([a-y] | 'z' | '0'..'9') .").holds(&["A\n", "😀😀"], &["za", "5a", "A"]);
    token(r"[\uD800-\uDBFF] [\uDC00-\uDFFF] | 'a'").lists(&["a"]);
    token("[\u{F900}-\u{F901}]").lists(&["\u{F900}", "\u{F901}"]);
    token("'(' T* ')'").holds(&["(()())"], &["(()"]);
    token("'#' ('\\n' | EOF) 'x'?").lists(&["#", "#\n", "#\nx"]);
}

#[test]
fn case_is_ignored_where_an_option_says_so() {
    let text = "lexer grammar L; options { caseInsensitive = true; }
        A: 'é' [x-y]; B: ~'b'; C options { caseInsensitive = false; } : 'c' D; fragment D: 'D';
        E: [Y-b];";
    antlr(text).from("A").holds(&["éx", "ÉY"], &["éz"]);
    antlr(text).from("B").holds(&["a"], &["b", "B"]);
    antlr(text).from("C").lists(&["cD", "cd"]);
    antlr(text).from("E").holds(&["Y", "a"], &["y", "A"]);
}

#[test]
fn a_non_greedy_loop_ends_where_antlr_ends_it() {
    token("'/*' .*? '*/'").holds(&["/**/", "/* * / **/"], &["/**/*/", "/*/"]).says_nothing();
    token(r#"'"' ('\\"' | .)*? '"'"#).holds(&[r#""a\"""#, r#""a\""#], &[r#""a"""#]);
    token("'a'+?").lists(&["a"]);
    token(".*? ('a' | 'ab')").holds(&["xa"], &["ab"]);
    token("'<' .*? ('>' | EOF)").holds(&["<a", "<a>"], &["<a>a"]);
    token("'(' (T | .)*? ')'").holds(&["(())"], &[]).says("as if it were greedy");
}

#[test]
fn a_lexer_on_its_own_is_any_one_token() {
    antlr("lexer grammar L; A: 'a' F; B: 'b' -> skip; fragment F: 'f';")
        .lists(&["b", "af"])
        .says("any one token");
}

const FILES: [(&str, &str); 5] = [
    ("L.g4", "lexer grammar L; options { caseInsensitive = true; } import Signs; ID: [a-b];"),
    ("Signs.g4", "lexer grammar Signs; PLUS: '+'; ID: 'other'; X: 'x';"),
    ("Base.g4", "parser grammar Base; import Loop; t: 'old'; u: 'u' v;"),
    ("Loop.g4", "parser grammar Loop; import Base; v: 'v';"),
    ("Bad.g4", "lexer grammar Bad;\n\nA: 'a"),
];

#[test]
fn a_parser_finds_its_lexer() {
    let text = "parser grammar P; options { tokenVocab = L; } s: '+' PLUS ~(ID | '+');";
    beside(&FILES, text).lists(&["++X"]).says_nothing();
    beside(&FILES, text).from("X").lists(&["X", "x"]);
    beside(&FILES, text).from("ID").lists(&["A", "B", "a", "b"]);
    let other = Include::new("other.g4", "lexer grammar Other; PLUS: '+'; ID: 'i'; Y: 'y';");
    beside(&FILES, text).with(|it| it.includes.push(other)).lists(&["++Y"]);
    antlr(text).says("`L.g4` was not found, so a literal");
    antlr(text).from("ID").fails("`L.g4` was not found");
    beside(&FILES, "options { tokenVocab = Bad; } s: A;").fails("line 3, column 4: this quote");

    let scratch = Scratch::new();
    FILES.iter().for_each(|(name, text)| _ = scratch.file(name, text));
    assert_eq!(efsc(&["words", &scratch.file("P.g4", text)]).expect(0), "++X\n");
}

#[test]
fn imported_rules_give_way_to_the_grammar_s_own() {
    beside(&FILES, "grammar G; import Base; s: t u; t: 't';").lists(&["tuv"]).says_nothing();
    antlr("grammar G; import Base; s: u;").fails("`Base.g4` was not found");
    antlr("lexer grammar G; import Base; A: B;").fails("`Base.g4` was not found");
}

#[test]
fn slips_are_named() {
    antlr("s: item;\nitems: 'a';").fails("line 1, column 4: `item` has no rule; did you mean");
    antlr("s: A\nA: [a];").fails("line 2, column 1: the rule before this one does not end");
    antlr("s: 'a'; s: 'b';").fails("`s` has a rule already");
    antlr("s: 'a' { oops;").fails("column 8: this `{` is never closed");
    antlr("s: ('a';").fails("expected `)`, found `;`");
    antlr("s: [a-z];").fails("only a lexer rule");
    antlr("s: 'a'..'z';").fails("only a lexer rule");
    antlr("s: '';").fails("cannot be empty");
    antlr("s: \"a\";").fails("single quotes");
    antlr("s: ‘a’;").fails("U+2018");
    antlr("s: A^ B;").fails("ANTLR 3");
    antlr("grammar G;").fails("no rule");
    antlr("s: NUMBR; NUMBER: [0-9];").says("did you mean `NUMBER`?");
    token(r"[\d]").fails(r"`\d` is not an escape");
    token("[z-a]").fails("ends before it starts");
    token(r"[\p{InGreek}]").fails("does not know");
    token("~'ab'").fails("single characters");
}

#[test]
fn neither_depth_nor_length_is_limited() {
    let deep = format!("{}'x'{}", "(".repeat(100_000), ")".repeat(100_000));
    antlr(&format!("s: {deep};")).lists(&["x"]);
    token(&format!("'a'?? {deep}")).lists(&["x", "ax"]);
    antlr(&format!("s: 'x' {};", "EOF? ".repeat(20_000))).language();
}

#[test]
#[ignore = "needs the corpus"]
fn grammars_of_the_corpus_decide_their_words() {
    let (arithmetic, pascal) = (corpus("grammars/arithmetic.g4"), corpus("grammars/pascal.g4"));
    efsc(&["prove", &arithmetic, "VARIABLE EQ VARIABLE"]).expect(0);
    efsc(&["prove", &arithmetic, "VARIABLE EQ"]).expect(1);
    efsc(&["prove", &arithmetic, "--start", "SCIENTIFIC_NUMBER", "1.5e-3"]).expect(0);
    efsc(&["prove", &pascal, "--start", "BEGIN", "Begin"]).expect(0);
    let run = efsc(&["transform", "--to", "var-separated", &pascal]);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    let separated = Scratch::new();
    let separated = separated.file("pascal.efs", run.expect(0));
    efsc(&["prove", &separated, "PROGRAM IDENT SEMI BEGIN END DOT"]).expect(0);
}
