//! Files that are huge, deep, empty or not text.

use efsc::{Error, Form, Format, Language};
use proptest::prelude::*;

use crate::common::{efsc_with_input, fixture, seeded};
use crate::support::{SAMPLES, reading};

const READ: [Format; 9] = {
    use Format::{Abnf, Bnf, Dot, Ebnf, Jflap, Json, Mata, Regex, Yacc};
    [Abnf, Bnf, Ebnf, Yacc, Jflap, Mata, Dot, Regex, Json]
};

/// Texts in which `x` is a word, within so many brackets.
fn nested(depth: usize) -> Vec<(Format, String)> {
    let wrap =
        |open: &str, inside: &str, close: &str| open.repeat(depth) + inside + &close.repeat(depth);
    let parentheses = |inside| wrap("(", inside, ")");
    vec![
        (Format::Abnf, format!("r = {}", wrap("[", "\"x\"", "]"))),
        (Format::Bnf, format!("<r> ::= {}", parentheses("\"x\""))),
        (Format::Ebnf, format!("r ::= {}", wrap("('y'|", "'x'", ")+"))),
        (Format::Ebnf, format!("r = {};", wrap("[", "'x'", "]"))),
        (Format::Regex, wrap("(y|z?", "x", ")+")),
        (
            Format::Jflap,
            format!(
                "<structure><type>re</type><expression>{}</expression></structure>",
                parentheses("x")
            ),
        ),
        (Format::Mata, format!("@NFA-explicit\n%Initial p\n%Final {}\np x q", parentheses("q"))),
        (
            Format::Dot,
            format!(
                "digraph {}",
                wrap("{", "__start0 -> p; p -> q [label=x]; q [peripheries=2]", "}")
            ),
        ),
    ]
}

#[test]
fn brackets_may_be_nested_1000_deep_and_no_deeper() {
    for (format, text) in nested(1000) {
        reading(format, &text).holds(&["x"], &["w"]);
    }
    for (format, text) in nested(1001).into_iter().chain(nested(100_000)) {
        reading(format, &text).fails("nested more than 1,000 deep");
    }
}

#[test]
fn other_deep_nesting_takes_no_stack() {
    let deep = |open: &str, close: &str| open.repeat(100_000) + &close.repeat(100_000);
    reading(Format::Yacc, &format!("%%\ns: 'x' {};", deep("{", "}"))).lists(&["x"]);
    reading(Format::Ebnf, &format!("{} a = 'x';", deep("(*", "*)"))).lists(&["x"]);
    reading(Format::Ebnf, &format!("a ::= 'x'{}", "?".repeat(100_000))).holds(&["x"], &["xx"]);
    reading(Format::Jflap, &deep("<a>", "</a>")).fails("nested more than 100 deep");
    reading(Format::Json, &deep("[", "]")).fails("expected an object");
    reading(Format::Regex, &deep("[", "a]")).fails("nested");
    reading(Format::Regex, &format!("a{}", "*".repeat(100_000))).fails("nested");
    let negations = "!".repeat(100_000);
    reading(Format::Mata, &format!("@NFA-explicit\n%Initial p\n%Final {negations}p")).lists(&[""]);
}

#[test]
fn a_chain_of_100_000_rules_is_read() {
    let chain = |rule: &str, last: &str| {
        let link = |index: usize| {
            rule.replace('#', &index.to_string()).replace('@', &(index + 1).to_string())
        };
        (0..100_000).map(link).collect::<String>() + last
    };
    for (format, text) in [
        (Format::Abnf, chain("r# = r@\n", "r100000 = %x78")),
        (Format::Bnf, chain("<r#> ::= <r@>\n", "<r100000> ::= x")),
        (Format::Ebnf, chain("r# = r@; ", "r100000 = 'x';")),
        (Format::Gbnf, "root ::= r0\n".to_owned() + &chain("r# ::= r@\n", "r100000 ::= [x]")),
        (Format::Yacc, "%%\n".to_owned() + &chain("r#: r@;\n", "r100000: 'x';")),
    ] {
        reading(format, &text).holds(&["x"], &["xx"]).says_nothing();
    }
}

#[test]
fn a_huge_count_is_not_spelled_out() {
    for (format, text) in
        [(Format::Abnf, "r = 999999999*999999999\"a\""), (Format::Regex, "(a{99999}){99999}")]
    {
        let language = reading(format, text).holds(&[], &["aaa"]).language();
        assert!(language.to_text(Format::Cfg).unwrap().len() < 10_000);
        let mut options = efsc::Options::default();
        options.limits.max_states = 10_000;
        assert!(matches!(language.transform_with(Form::MinDfa, &options), Err(Error::Limit(_))));
    }
}

#[test]
fn ranges_are_spelled_out_within_the_limits() {
    let grammar = reading(Format::Abnf, "r = %x20-10FFFF").language();
    let automaton = grammar.transform(Form::MinDfa).unwrap();
    let mut options = efsc::Options::default();
    options.limits.max_clauses = 1000;
    for (language, format) in [
        (&grammar, Format::Yacc),
        (&grammar, Format::Jflap),
        (&automaton, Format::Mata),
        (&automaton, Format::Aalpy),
    ] {
        assert!(
            matches!(language.to_text_with(format, &options), Err(Error::Limit(_))),
            "{format}"
        );
    }
}

#[test]
fn entities_are_not_expanded() {
    let text = "<?xml version=\"1.0\"?>\n<!DOCTYPE structure [<!ENTITY a \"x\"><!ENTITY b \"&a;&a;\">]>\n\
        <structure><type>re</type><expression>&b;</expression></structure>";
    reading(Format::Jflap, text).fails("line 2, column 1: efsc does not read document types");
}

#[test]
fn an_empty_or_a_binary_file_is_refused() {
    let picture = b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\x01\0\xFF\xD8";
    for format in READ {
        for text in ["", " \n\n"] {
            assert!(matches!(Language::parse(text, format), Err(Error::Syntax(_))), "{format}");
        }
        for bytes in [&picture[..], &[0; 64]] {
            let run = efsc_with_input(&["check", "--from", format.name(), "-"], bytes);
            assert!(run.stderr.contains("binary file"), "{}", run.stderr);
            run.expect(2);
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_file_is_read_or_has_an_error_with_a_message(
        sample in 0..SAMPLES.len(),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, "[ -~\n\u{A0}é“ε→]{0,2}"), 1..4),
    ) {
        let name = SAMPLES[sample].0;
        let mut text: Vec<char> = fixture(name).chars().collect();
        for (place, removed, inserted) in edits {
            let start = place.index(text.len() + 1);
            text.splice(start..text.len().min(start + removed), inserted.chars());
        }
        let format = Format::from_extension(name.split('.').nth(1).unwrap()).unwrap();
        match Language::parse(&String::from_iter(text), format) {
            Ok(language) => _ = reading(Format::Json, &language.to_text(Format::Json).unwrap()).language(),
            Err(error) => prop_assert!(matches!(&error, Error::Syntax(all) if !all.is_empty()), "{}", error),
        }
    }
}
