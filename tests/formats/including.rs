//! Grammars that take rules from other files.

use efsc::{Form, Format, Include};

use crate::common::corpus;
use crate::support::{Reading, assert_same, reading};

fn linked(format: Format, text: &str, includes: &[(&str, &str)]) -> Reading {
    let includes = includes.iter().map(|&(name, text)| Include::new(name, text)).collect();
    reading(format, text).with(|options| options.includes = includes)
}

fn abnf(text: &str, included: &str) -> Reading {
    linked(Format::Abnf, text, &[("other.abnf", included)])
}

#[test]
fn a_missing_name_and_prose_get_their_rules() {
    let other = "host = %s\"h\" tail\ntail = [\"1\"]\nunused = \"u\"";
    for text in ["s = HOST", "s = <host, see [URI], Section 3>", "s = <Host>", "host = <see RFC 1>"]
    {
        abnf(text, other).says_nothing().lists(&["h", "h1"]);
    }
    abnf("s = <host, without digits>", other).fails("prose value");
    abnf("s = \"1\"", other).from("Tail").lists(&["", "1"]);
    abnf("s = host", other).from("tail").lists(&["", "1"]);
}

#[test]
fn each_file_keeps_its_own_names() {
    let main = "Host = uri-host tail\nuri-host = <host, see [URI]>\ntail = \"2\"";
    let read = abnf(main, "host = \"0\" tail\ntail = \"1\"").says_nothing().lists(&["012"]);
    let written = read.language().to_text(Format::Abnf).unwrap();
    reading(Format::Abnf, &written).lists(&["012"]);
}

#[test]
fn files_take_rules_from_each_other_in_their_order() {
    let includes = [("a.abnf", "a = \"1\" b [s]"), ("b.cfg", "b -> '2'"), ("c.abnf", "b = \"3\"")];
    linked(Format::Abnf, "s = \"0\" a", &includes).holds(&["012", "012012"], &["013", "0120"]);
    let includes = [("a.abnf", "a = <b, see [B]>"), ("b.abnf", "b = \"1\"")];
    linked(Format::Abnf, "s = <a> <a, see [A]>", &includes).says_nothing().lists(&["11"]);
    let includes = [("a.abnf", "a = <b, see [B]>"), ("b.abnf", "b = <a, see [A]>")];
    linked(Format::Abnf, "s = a", &includes).fails("prose value");
}

#[test]
fn an_included_name_is_no_token() {
    let includes = [("word.ebnf", "word ::= [a-b] [a-b] - keyword\nkeyword ::= 'b'")];
    linked(Format::Ebnf, "s ::= 'do' word", &includes).says_nothing().lists(&["doaa", "doba"]);
    linked(Format::Bnf, "<s> ::= \"do\" <word>", &includes).says_nothing().lists(&["doaa", "doba"]);
    linked(Format::Cfg, "S -> 'x' Rest", &[("r.cfg", "Rest -> 'y'")]).says_nothing().lists(&["xy"]);
}

#[test]
fn any_notation_takes_rules_from_any_other() {
    let mains = [
        (Format::Abnf, "s = %s\"a\" bit"),
        (Format::Bnf, "<s> ::= \"a\" <bit>"),
        (Format::Ebnf, "s ::= 'a' bit"),
        (Format::Cfg, "s -> 'a' bit"),
        (Format::Cfg, "s -> a bit"),
        (Format::Yacc, "%token a\n%%\ns: a bit;"),
        (Format::Gbnf, "root ::= \"a\" bit"),
        (Format::Antlr, "grammar S; s: 'a' bit EOF;"),
    ];
    let included = [
        ("b.abnf", "bit = \"0\" / \"1\""),
        ("b.bnf", "<bit> ::= 0 | 1"),
        ("b.ebnf", "bit ::= [01]"),
        ("b.cfg", "bit -> 0 | 1"),
        ("b.y", "%%\nbit: '0' | '1';"),
        ("b.gbnf", "bit ::= [01]"),
        ("B.g4", "grammar B; bit: '0' | '1';"),
    ];
    for (format, text) in mains {
        for include in included {
            linked(format, text, &[include]).says_nothing().lists(&["a0", "a1"]);
        }
    }
    let other = [("b.abnf", "two = one one")];
    linked(Format::Yacc, "%start two\n%%\none: '1';", &other).says_nothing().lists(&["11"]);
}

#[test]
fn a_file_that_lacks_rules_itself_still_supplies_its_own() {
    let last = ("c.abnf", "LAST = \"2\"");
    for middle in [
        ("b.y", "%token UNUSED\n%%\nmiddle: '1' last;"),
        ("B.g4", "grammar B; middle: '1' last;"),
        ("b.ebnf", "middle ::= '1' last"),
    ] {
        linked(Format::Ebnf, "s ::= '00' middle", &[middle, last]).says_nothing().lists(&["0012"]);
    }
}

#[test]
fn a_lexer_supplies_its_rules_and_fragments_and_no_start() {
    let lexer = [("L.g4", "lexer grammar L; Bit: [01]; fragment Two: '2';")];
    linked(Format::Ebnf, "s ::= Bit Two", &lexer).says_nothing().lists(&["02", "12"]);
    linked(Format::Abnf, "s = token", &lexer).says("undefined nonterminal `token`");
}

#[test]
fn an_error_names_the_included_file() {
    abnf("s = a", "a = \"1\"\nb = (").fails("other.abnf: line 2");
    abnf("s = a", "\na = <any letter>").fails("other.abnf: line 2, column 5: this is a prose");
    abnf("s = a", "a = \"1\"\nb = <any letter>").lists(&["1"]);
    linked(Format::Abnf, "s = a", &[("a.efs", "a(b).")]).fails("a.efs is an EFS");
}

#[test]
#[ignore = "needs the corpus"]
fn http_of_the_corpus_takes_its_host_from_the_uri() {
    let [http, uri] = ["rfc9110-http.abnf", "rfc3986-uri.abnf"]
        .map(|name| std::fs::read_to_string(corpus(&format!("grammars/{name}"))).unwrap());
    let host =
        abnf(&http, &uri).from("Host").holds(&["[::1]:80", "a.b"], &["a:b", "a b"]).language();
    let whole = reading(Format::Abnf, &format!("both = host [\":\" port]\n{uri}")).language();
    assert_same(&host.transform(Form::MinDfa).unwrap(), &whole, 9, "Host");
}
