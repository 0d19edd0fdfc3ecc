//! What the three native formats mean, and that what is printed reads back.

use efsc::{Format, Language};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::{efsc, efsc_with_input, fixtures, seeded};

fn reprinted(text: &str, format: Format) -> String {
    let language = Language::parse(text, format).unwrap_or_else(|error| panic!("{text}\n{error}"));
    language.to_text(format).unwrap()
}

#[test]
fn efs_notations_mean_the_same() {
    for (written, printed) in [
        ("p(aXb):-p(X).p(ab).", "p(a X b) <- p(X).\np(ab).\n"),
        ("p(axb) ← p(x),\np(ab) ←", "p(a X b) <- p(X).\np(ab).\n"),
        (
            "p(X1X2) <-\n  q(X1), /* both */ q(X2)\nq(a) % done",
            "p(X1 X2) <- q(X1), q(X2).\nq(a).\n",
        ),
        ("@start q. p(a). q(b).", "q(b).\np(a).\n"),
        ("p(\"A(b\" 'begin' 'a'..'z').", "p(\"A(b\" 'begin' 'a'..'z').\n"),
        ("p(X, X) where X: t. t(e\u{301}).", "p(X, X) where X: t.\nt(é).\n"),
        ("@start p.", "@start p.\n"),
    ] {
        assert_eq!(reprinted(written, Format::Efs), printed);
    }
}

#[test]
fn grammar_notations_mean_the_same() {
    for (written, printed) in [
        ("S → aSb | λ", "S -> 'a' S 'b'\nS ->\n"),
        ("S ::= 0S1 | 01", "S -> '0' S '1'\nS -> '0' '1'\n"),
        ("S -> 0S1\nS1 -> 1", "S -> '0' S1\nS1 -> '1'\n"),
        (
            "S -> NP 'runs' [0.5] # verb\n | 'go' [0.5]\nNP -> 'it' [1.0]",
            "S -> NP 'runs'\nS -> 'go'\nNP -> 'it'\n",
        ),
        ("S -> a#S | a \\\n b | a b", "S -> 'a' '#' S\nS -> 'a' 'b'\n"),
        ("E -> id E'\nE' -> + E | ''", "E -> 'id' E_prime\nE_prime -> '+' E\nE_prime ->\n"),
    ] {
        assert_eq!(reprinted(written, Format::Cfg), printed);
    }
}

#[test]
fn program_notations_mean_the_same() {
    let printed = reprinted(":- table p/1.\np(a(Rest)) <- q(Rest).\nq(0). % end", Format::Us);
    assert_eq!(printed, "p(a(X)) :- q(X).\nq(0).\n");
}

#[test]
fn every_example_prints_to_a_fixed_point() {
    for (extension, format) in [("efs", Format::Efs), ("us", Format::Us), ("cfg", Format::Cfg)] {
        for path in fixtures(extension) {
            let once = reprinted(&std::fs::read_to_string(path).unwrap(), format);
            assert_eq!(reprinted(&once, format), once);
        }
    }
}

#[test]
fn an_efs_and_its_grammar_keep_their_shape() {
    for name in ["expr.efs", "free-variable.efs", "dyck.cfg"] {
        let path = format!("fixtures/{name}");
        let both =
            ["efs", "cfg"].map(|form| efsc(&["transform", "--to", form, &path]).transcript());
        insta::assert_snapshot!(name, both.join("\n"));
    }
}

#[test]
fn a_file_as_windows_saves_it_reads_the_same() {
    for path in ["fixtures/japanese.efs", "fixtures/p1.us", "fixtures/dyck.cfg"] {
        let saved =
            format!("\u{feff}{}", std::fs::read_to_string(path).unwrap().replace('\n', " \r\n"));
        let wide: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [saved.into_bytes(), wide] {
            let words = efsc_with_input(&["words", "--limit", "20", "-"], bytes).expect(0);
            assert_eq!(words, efsc(&["words", "--limit", "20", path]).expect(0));
        }
    }
}

#[test]
fn every_short_token_of_backslashes_and_quotes_comes_back() {
    let tokens = (1..=5)
        .flat_map(|len| vec!["\\'\"\tnu{".chars(); len].into_iter().multi_cartesian_product());
    let rule = |token: Vec<char>| format!("S -> '{}'\n", String::from_iter(token).escape_unicode());
    let source = Language::parse(&tokens.map(rule).collect::<String>(), Format::Cfg).unwrap();
    let read = Language::parse(&source.to_text(Format::Cfg).unwrap(), Format::Cfg).unwrap();
    assert_eq!(source.compare(&read).unwrap(), efsc::Comparison::Equal);
}

#[test]
fn an_empty_column_is_no_symbol() {
    assert_eq!(reprinted("0\t1\t \t \n1\n", Format::Att), "0\t1\t \t \n1\n");
    assert_eq!(reprinted("0\t0\t\t\t \t \n", Format::Att), "0\n");
}

fn awkward_symbol() -> impl Strategy<Value = String> {
    let characters = "abwxXS01_ \t\n\r\\'\"()[],.|#%@<>-:/*&;$ελé\u{301}\u{a0}\u{1b}\u{200b}’→花😀";
    let character = proptest::sample::select(Vec::from_iter(characters.chars()));
    let word = proptest::sample::select(vec![
        "eps", "@0@", "<eps>", "->", "where", "\\n", "/*", "\\u{41}",
    ]);
    prop_oneof![
        4 => character.clone().prop_map(String::from),
        1 => vec(character, 2..4).prop_map(String::from_iter),
        1 => word.prop_map(String::from),
    ]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_symbols_come_back_from_every_native_format(words in vec(vec(awkward_symbol(), 1..4), 1..4)) {
        use efsc::{Comparison, Form};
        let escaped = |symbol: &String| format!(" '{}'", symbol.escape_unicode());
        let rule = |word: &Vec<String>| format!("S ->{}\n", word.iter().map(escaped).collect::<String>());
        let source = Language::parse(&words.iter().map(rule).collect::<String>(), Format::Cfg).unwrap();
        for (form, format) in
            [(Form::Cfg, Format::Cfg), (Form::Efs, Format::Efs), (Form::Rus, Format::Us), (Form::MinDfa, Format::Att)]
        {
            let printed = source.transform(form).unwrap().to_text(format).unwrap();
            let read = Language::parse(&printed, format).unwrap_or_else(|error| panic!("{printed}\n{error}"));
            prop_assert_eq!(source.compare(&read).unwrap(), Comparison::Equal, "{}", printed);
            prop_assert_eq!(read.to_text(format).unwrap(), printed);
        }
    }
}
