//! BNF with angle brackets.

use efsc::{Format, Split};

use crate::support::{Reading, reading};

fn bnf(text: &str) -> Reading {
    reading(Format::Bnf, text)
}

#[test]
fn a_string_is_its_characters() {
    bnf("<a> ::= \"xy\" <b c> | ''\n<b c> ::= '\"'\n  | \"|\"")
        .lists(&["", "xy\"", "xy|"])
        .says_nothing();
}

#[test]
fn a_semicolon_ends_a_rule_or_starts_a_comment() {
    bnf("<a> ::= <b> \";\";\n<b> ::= \"x\"; <b> ::= \"y\";").lists(&["x;", "y;"]);
    bnf("; it's a comment\n<a> ::= \"x\" ; so is \"y\"\n | \"z\"").lists(&["x", "z"]);
}

#[test]
fn a_name_without_rules_makes_all_terminals_tokens() {
    let text = "<s> ::= \"let\" <id> \"=\" <id>";
    bnf(text).lists(&["let id = id"]).says("read as tokens");
    bnf(text).with(|options| options.split = Some(Split::Chars)).lists(&[]).says("undefined");
}

#[test]
fn terminals_may_be_bare() {
    bnf("<e> ::= <e> + <d> | ( <e> ) | <d>\n<d> ::= 0|1").holds(&["(0+1)+1"], &["0+", "()"]);
    bnf("<s> ::= if <c> then <s> | skip\n<c> ::= <v> < <v> | <v> <= <v>\n<v> ::= x")
        .holds(&["if x <= x then skip", "if x < x then skip"], &["if x then skip"])
        .says("one token");
    bnf("<s> ::= a<s>b | ε").holds(&["", "aabb"], &["aab"]).says_nothing();
    bnf("⟨s⟩ → a ⟨s⟩ | <empty>").holds(&["", "aa"], &["b"]);
}

#[test]
fn beside_quoted_terminals_brackets_are_operators() {
    bnf("<n> ::= [ \"-\" ] <d>+ { \"_\" <d> }\n<d> ::= \"0\" | ... | \"9\"")
        .holds(&["-12_3", "7"], &["-", "1_"]);
    bnf("<n> ::= <d> { <d> }\n<d> ::= 0 | 1").holds(&["0{1}"], &["01"]).says("read as a terminal");
}

#[test]
fn slips_are_named() {
    bnf("<a> ::= \"x\n<b> ::= \"y\"").fails("line 1, column 9: this quote is never closed");
    bnf("<a> ::= “x”").fails("U+201C");
    bnf("<a> ::= \"x\"\nb ::= \"y\"").fails("line 2");
    bnf("<a> ::= <b>\n<b> := \"y\"").fails("line 2");
    bnf("<a> ::= <b>\n<b> : := y").fails("line 2");
    bnf("a title\n<a> ::= x").fails("line 1");
}

#[test]
fn ranges_are_written_in_many_ways() {
    bnf("<a> ::= a..c | 0-2 | [X-Z]").holds(&["b", "1", "Y"], &["0-2", "."]).says("as a range");
    bnf("<a> ::= 'a'-'c'").lists(&["a", "b", "c"]);
    bnf("<a> ::= a-b | 1-3<a>").holds(&["a-b", "1-3a-b"], &["a"]).says_nothing();
}

#[test]
fn beside_quoted_terminals_a_stop_ends_a_rule_and_a_backslash_joins_lines() {
    bnf("<a> ::= <b> \\\n 'x'.\n<b> ::= \"\"\".").lists(&["\"x"]).says_nothing();
}

#[test]
fn what_may_be_misread_is_pointed_out() {
    bnf("<a> ::= x<a> | ɛ").says("not read as the empty word");
    bnf("<a> ::= ( x | y ) z").says("in different alternatives");
    bnf("<a> ::= x ｜ y").says("its plain form is `|`");
    bnf("<a> ::= x || y").says("two bars");
    bnf("<a> ::= x // a remark").says("not as a comment");
    bnf("<a> ::= x\nThat is all.").says("more of the rule above");
}

#[test]
fn a_name_may_have_a_space_on_one_side() {
    bnf("<s> ::= < a> <a >\n<a > ::= 0").lists(&["00"]).says_nothing();
    bnf("<s> ::= \"< a>\"").lists(&["< a>"]).says_nothing();
    bnf("<s> ::= x <y >= z").lists(&["x<y>=z"]);
}

#[test]
fn comments_and_strings_decide_nothing() {
    bnf("/* the\n   'plain' kind */\n<s> ::= ( x )").lists(&["(x)"]).says_nothing();
    bnf("# not ::= but arrows\n<s> -> \"::=\" <t>\n<t> -> \"x\"").lists(&["::=x"]).says_nothing();
}

#[test]
fn a_backslash_escapes_if_asked_or_needed() {
    bnf(r#"<s> ::= "\"" "\t""#).lists(&["\"\t"]).says("loads only");
    bnf(r#"<s> ::= "\t""#).lists(&["\\t"]).says("`escapes`");
    bnf(r#"<s> ::= "\t""#).in_dialect("escapes").lists(&["\t"]).says_nothing();
}

#[test]
fn an_ellipsis_after_an_item_repeats_it() {
    bnf("<n> ::= <d>...\n<d> ::= 0 | ... | 9").holds(&["7", "42"], &["", "4..."]).says("ISO SQL");
    bnf("<n> ::= <d> [ { , <d> } ... ] { a | b }\n<d> ::= 0")
        .holds(&["0a", "0,0,0b"], &["0", "0ab"]);
    bnf("<n> ::= <d>... \".\"\n<d> ::= \"0\"").holds(&["00."], &["."]).says_nothing();
    bnf("<n> ::= <d>...\n<d> ::= 0").in_dialect("bare").lists(&["0..."]).says_nothing();
    bnf("<p> ::= <t> ... <t>\n<t> ::= x").lists(&["x...x"]).says("read as a terminal");
}

#[test]
fn iso_sql_has_text_between_its_rules_and_bare_signs() {
    let rules = "<list> ::=\n\t\tEND-LIST <sign>... [ <name> ] !! See the rules\n\n\t|\tNONE\n\n\
        <name> ::= !! It's any name\n\n<sign> ::= <bar> | <quote> | <open> | <both>\n\n\
        <bar> ::= |\n\n<quote> ::= \"\n\n<open> ::= [\n\n<both> ::= ??(\n";
    let marked =
        "A \"title\"\n===\n\n--h2 <list> and more\n--/h2\n--p\nIt was:\n<list> ::= X\n--/p\n";
    let plain = "5.1 The \"list\"\n\nFormat\n\n";
    for (before, after) in [(marked, "\n--hr\n"), (plain, "\nThat is the end of it.\n")] {
        let text = format!("{before}{rules}{after}");
        assert_eq!(Format::detect(&text), Some(Format::Bnf));
        bnf(&text).holds(&["END-LIST | \" [ ??( name", "NONE"], &["END-LIST", "X", ""]);
    }
    bnf("<a> ::= <b>...\n\n<b> <b>\n\n<b> ::= X").says("passed over");
}

#[test]
fn rbnf_has_options_groups_and_repetitions() {
    let rbnf = |text| reading(Format::Rbnf, text);
    rbnf("<m> ::= <A> [ <B> ]").lists(&["A", "AB"]);
    assert!(!rbnf("<m> ::= [ <A> ... ]").language().diagnostics()[0].to_string().contains("SQL"));
    let nested = "<m> ::= [ [<A> | <B>] ... ] ( <C> <D> | <END> ) ...";
    for language in [rbnf(nested), bnf(nested)] {
        language.holds(&["END", "B A C D END"], &["A", "C END"]);
    }
    bnf("<m> ::= <A> [ <B> ]").says("`grouped`");
}

#[test]
fn all_outside_the_names_can_be_literal() {
    let text = "# data\n<s> ::= {\"k\": <d>}\n<d> ::= 0 | [ε]\n  | it's;";
    let words = ["{\"k\": 0}", "{\"k\": [ε]}", "{\"k\": it's;}"];
    bnf(text).in_dialect("literal").lists(&words).says_nothing();
    bnf("<s> ::= {\"k\": <d>}\n<d> ::= 0").says("`literal`");
    bnf(r"<s> ::= a\|\<s>\n").in_dialect("literal").in_dialect("escapes").lists(&["a|<s>\n"]);
}

#[test]
fn a_grammar_is_written_with_quotes() {
    let written = |text| reading(Format::Ebnf, text).language().to_text(Format::Bnf).unwrap();
    assert_eq!(
        written("s ::= 'ab' s | [0-9] | ''"),
        "<s> ::= \"ab\" <s> | \"0\" .. \"9\" | \"\"\n"
    );
    for (text, word) in [("s ::= '<s>'", "<s>"), ("s ::= ' | '", " | "), ("s ::= #x9", "\t")] {
        bnf(&written(text)).lists(&[word]).says_nothing();
    }
}

#[test]
fn iso_sql_has_rules_that_its_first_does_not_use() {
    let language = bnf("<d> ::= 0 | 1\n<n> ::= <d>...").says("unreachable").language();
    assert!(language.diagnostics().iter().all(|it| it.severity == efsc::Severity::Note));
}

#[test]
fn a_backslash_in_a_written_token_gets_no_warning() {
    let source = reading(Format::Cfg, r"S -> '\times'").language();
    for format in [Format::Bnf, Format::Ebnf] {
        reading(format, &source.to_text(format).unwrap()).says_nothing().lists(&[r"\times"]);
    }
}
