//! Repetitions and options survive in what is written, and so do each word's parses.

use efsc::{Form, Format, Language, Options};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::{corpus, seeded};
use crate::support::{assert_same, reading};

const WRITTEN: [Format; 3] = [Format::Abnf, Format::Ebnf, Format::Gbnf];

/// A right side in GBNF, which has every operator. It has few kinds of leaf, so that parts are
/// often equal, or nearly so.
fn expression(names: &'static [&'static str]) -> impl Strategy<Value = String> {
    let terminals = vec![r#""a""#, r#""b""#, r#""ab""#, r#""""#, "[a]", "[ab]", "[Aa]", "[^b]"];
    let signs = vec!["?", "*", "+", "{2}", "{3}", "{0,2}", "{1,3}", "{2,}"];
    let leaf = select([&terminals, names].concat()).prop_map(String::from);
    leaf.prop_recursive(4, 12, 3, move |inner| {
        let parts = || prop::collection::vec(inner.clone(), 2..4);
        prop_oneof![
            parts().prop_map(|parts| parts.join(" ")),
            parts().prop_map(|parts| format!("({})", parts.join(" | "))),
            (inner.clone(), select(signs.clone())).prop_map(|(it, sign)| format!("({it}){sign}")),
        ]
    })
}

/// In GBNF. Either rule may be recursive in any way.
pub fn grammar_with_expressions() -> impl Strategy<Value = String> {
    let rule = || prop::collection::vec(expression(&["root", "Aa"]), 1..4);
    (rule(), rule()).prop_map(|(root, other)| {
        format!("root ::= {}\nAa ::= {}\n", root.join(" | "), other.join(" | "))
    })
}

pub fn short_words() -> Vec<String> {
    let words = (0..5).flat_map(|it| std::iter::repeat_n(['a', 'b'], it).multi_cartesian_product());
    words.map(String::from_iter).chain(["A", "Ab", "aA", "c"].map(String::from)).collect()
}

fn parses(language: &Language) -> Vec<String> {
    let prover = language.prover().unwrap();
    short_words().iter().map(|word| prover.count(word).unwrap().to_string()).collect()
}

fn written(from: Format, text: &str, to: Format) -> String {
    reading(from, text).language().transform(Form::Cfg).unwrap().to_text(to).unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn each_word_keeps_its_parses(text in grammar_with_expressions()) {
        let source = reading(Format::Gbnf, &text).language();
        // GBNF gets other rules where it has to be rid of left recursion.
        let is_top_down = source.diagnostics().is_empty();
        let wanted = parses(&source);
        for format in WRITTEN {
            let text = source.to_text(format).unwrap();
            let back = reading(format, &text).language();
            let is_rewritten = format == Format::Gbnf && !is_top_down;
            for (found, wanted) in parses(&back).iter().zip(&wanted) {
                prop_assert!(found == wanted || (is_rewritten && found != "0" && wanted != "0"), "{found} for {wanted} in {text}");
            }
        }
    }

    #[test]
    fn any_set_comes_back(
        members in prop::collection::vec((0x1..0x7Fu32, 0..4u32), 1..5),
        is_negated: bool,
    ) {
        let ranges = members.iter().map(|(first, more)| format!("\\x{first:02X}-\\x{:02X}", first + more));
        let text = format!("root ::= [{}{}]+ \"x\"", if is_negated { "^" } else { "" }, { ranges }.join(""));
        let source = reading(Format::Gbnf, &text).language();
        for format in WRITTEN {
            let text = source.to_text(format).unwrap();
            let back = reading(format, &text).language();
            assert_same(&source.transform(Form::MinDfa).unwrap(), &back.transform(Form::MinDfa).unwrap(), 0, &text);
        }
    }
}

#[test]
fn each_notation_has_its_own_signs() {
    let abnf = "r = [\"-\"] 1*d *(\",\" 2*3d) \"ok\" 4d\nd = [%x30-39 / %x61-66]\n";
    assert_eq!(written(Format::Abnf, abnf, Format::Abnf), abnf);
    assert_eq!(
        written(Format::Abnf, abnf, Format::Ebnf),
        "r ::= \"-\"? d+ (\",\" d d d?)* [Oo] [Kk] d d d d\nd ::= [0-9a-f]?\n"
    );
    let abnf = abnf.replace("[%x30-39 / %x61-66]", "%x30-39");
    assert_eq!(
        written(Format::Abnf, &abnf, Format::Gbnf),
        "root ::= r\nr ::= \"-\"? d+ (\",\" d{2,3})* [Oo] [Kk] d{4}\nd ::= [0-9]\n"
    );
    let antlr = written(Format::Antlr, "grammar g; s : ID (',' ID)* END? ;", Format::Ebnf);
    assert!(antlr.ends_with("s ::= \"ID\" (\",\" \"ID\")* \"END\"?\n"), "{antlr}");
    let ebnf = "s ::= \"<\" [^&<]* [A-Za-z_]\n";
    assert_eq!(written(Format::Ebnf, ebnf, Format::Ebnf), ebnf);
}

#[test]
fn alternatives_that_would_become_equal_keep_a_name() {
    let text = written(Format::Ebnf, "s ::= 'a'* | [a-a]*", Format::Ebnf);
    assert_eq!(text, "s ::= s_star | s_star_2\ns_star ::= \"a\"*\ns_star_2 ::= \"a\"*\n");
}

#[test]
fn a_normal_form_keeps_its_helpers() {
    let cnf = reading(Format::Ebnf, "s ::= 'a' 'b'+ 'c'").language().transform(Form::Cnf).unwrap();
    let saved = reading(Format::Json, &cnf.to_text(Format::Json).unwrap()).language();
    for text in [cnf, saved].map(|it| it.to_text(Format::Ebnf).unwrap()) {
        let back = reading(Format::Ebnf, &text).language();
        assert!(back.summary().classes.iter().any(|it| it.name == "cnf" && it.holds), "{text}");
    }
}

#[test]
fn large_counts_and_deep_groups_stay_small() {
    for count in ["1000000", "*1000", "300*70001", "5000*"] {
        let text = format!("r = {count}%x30-39\n");
        assert_eq!(written(Format::Abnf, &text, Format::Abnf), text);
        for format in WRITTEN {
            assert!(written(Format::Abnf, &text, format).len() < 20_000, "{count} as {format}");
        }
    }
    for format in WRITTEN {
        let text = written(Format::Abnf, "r = 2100*4500\"0\"", format);
        let [few, least, most, many] = [2099, 2100, 4500, 4501].map(|it| "0".repeat(it));
        reading(format, &text).says_nothing().holds(&[&least, &most], &[&few, &many]);
        let deep = format!("r = {}\"0\"{}", "[\"1\" ".repeat(900), "]".repeat(900));
        let word = "1".repeat(900) + "0";
        reading(format, &written(Format::Abnf, &deep, format)).holds(&[&word], &[&word[1..]]);
    }
}

#[test]
fn a_chain_of_helpers_takes_linear_space() {
    let word = "ab".repeat(1500);
    let source = reading(Format::Ebnf, &format!("s ::= '{word}' - 'x'")).language();
    let mut options = Options::default();
    options.limits.max_memory = 32 << 20;
    let text = source.to_text_with(Format::Ebnf, &options).unwrap();
    reading(Format::Ebnf, &text).holds(&[&word], &[&word[2..]]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_grammars_of_the_corpus_need_no_helpers() {
    for name in ["rfc8259-json.abnf", "rfc3986-uri.abnf", "toml.abnf", "c.gbnf", "pascal.g4"] {
        let text = std::fs::read_to_string(corpus(&format!("grammars/{name}"))).unwrap();
        let format = Format::from_extension(name.rsplit('.').next().unwrap()).unwrap();
        let source = reading(format, &text).language();
        let text = source.to_text(Format::Ebnf).unwrap();
        assert!(!["_star", "_plus", "_opt", "_group"].iter().any(|it| text.contains(it)), "{text}");
        let back = reading(Format::Ebnf, &text).language();
        let (one, other) = (source.prover().unwrap(), back.prover().unwrap());
        for word in source.words().unwrap().take(50).map(Result::unwrap) {
            assert_eq!(one.count(&word).unwrap(), other.count(&word).unwrap(), "{word} in {name}");
        }
    }
}
