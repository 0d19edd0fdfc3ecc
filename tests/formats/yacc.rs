//! Yacc and Bison.

use efsc::Format;

use crate::support::{Reading, reading};

fn yacc(text: &str) -> Reading {
    reading(Format::Yacc, text)
}

#[test]
fn code_is_passed_over_whatever_it_holds() {
    let text = r#"%{ char *s = "%}"; /* %% */ %}
        %code requires { struct s { int a; }; }
        %define api.value.type {std::map<int, int>}
        %token <std::vector<int>> A 300
        %destructor { free($$); } <*> <>
        %%
        s : A { puts("}"); putchar('}'); /* } */ // }
              } 'b' <int>{ $$ = 1'000; } t[x] %dprec 1 { R"x(})x"; }
        t[result] : '\n' | '\x41' | '\''
        %%
        this is not a rule {"#;
    let rules = yacc(text).language().to_text(Format::Cfg).unwrap();
    assert_eq!(rules.lines().count(), 4, "{rules}");
    yacc(text).holds(&["A b '"], &["A b"]);
}

#[test]
fn an_alias_and_its_name_are_one_token() {
    yacc("%token LE \"<=\"\n%%\ns: \"<=\" LE;").lists(&["<= <="]).says_nothing();
    yacc("%token EOL _(\"end of line\")\n%%\ns: \"end of line\";").lists(&["EOL"]);
    yacc("%token a\n%%\ns: a 'a';").lists(&["a 'a'"]).says("another token");
}

#[test]
fn the_start_may_be_declared() {
    yacc("%start t\n%%\ns: 'a';\nt: s s | %empty | /* none */ s;").lists(&["", "a", "aa"]);
    yacc("%start u\n%%\ns: 'a';").fails("the start, `u`, has no rule");
}

#[test]
fn precedence_is_said_to_be_ignored() {
    let text = "%nonassoc '<'\n%right UM\n%%\ne: e '<' e | '-' e %prec UM | 'x';";
    yacc(text).holds(&["x<x<-x"], &["x<"]).says("precedence is ignored");
}

#[test]
fn slips_are_named() {
    yacc("%token NUM\n%%\ns: NUN;").fails("did you mean `NUM`?");
    yacc("%%\ns: 'a' { oops;").fails("line 2, column 8: this `{` is never closed");
    yacc("%%\ns: 'a'*;").fails("yacc has no `*`");
    yacc("%%\ns: ‘a’;").fails("U+2018");
    yacc("%tokn A\n%%\ns: A;").fails("did you mean `%token`?");
}

#[test]
fn a_pasted_space_is_a_space() {
    yacc("%%\ns: '\u{A0}' '\\240';").lists(&[" \u{A0}"]).says("no-break space");
}

#[test]
fn warnings_point_at_their_rule() {
    yacc("%%\ns: 'a';\n\nlost: 'b';").says("line 4, column 1: unreachable");
}

#[test]
fn go_has_strings_in_backquotes() {
    yacc("%{\npackage main\n%}\n%%\ns: 'a' { f(`}\n\"`) } | 'b';").lists(&["a", "b"]);
    yacc("%%\ns: 'a' { `A } | 'b' { `B };").lists(&["a", "b"]);
}

#[test]
fn the_token_0_is_the_end_of_the_input() {
    yacc("%token END 0 NUM\n%%\ns: NUM END;").lists(&["NUM"]).says_nothing();
    yacc("%token END 0x0 \"end of file\"\n%%\ns: 'a' \"end of file\" | END 'b';").lists(&["a"]);
    yacc("%%\ns: t | t t;\nt: 'a' ';' | 'a' YYEOF;")
        .lists(&["a", "a;", "a;a", "a;a;"])
        .says_nothing();
    yacc("%token A 10 B 100\n%%\ns: A B;").lists(&["AB"]);
}

#[test]
fn yyerror_is_error() {
    yacc("%%\ns: YYerror 'a' | error 'a';").lists(&["error a"]);
}

#[test]
fn nterm_and_prec_declare_their_names() {
    yacc("%token NUM\n%nterm <int> a b\n%%\ns: NUM | a NUM;").lists(&["NUM"]).says("undefined");
    yacc("%token NUM\n%nterm s b\n%%\ns: NUM;").lists(&["NUM"]).says_nothing();
    yacc("%token NUM\n%%\ns: NEG NUM | NUM %prec NEG;").lists(&["NUM", "NEG NUM"]);
}
