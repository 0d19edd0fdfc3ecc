//! What is written comes back as the same language, whatever its symbols and names are.

use efsc::{Error, Format, Language};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::common::{efsc_with_input, seeded};
use crate::support::{assert_same, reading};

const CHARACTERS: &str = "abAZ01 \t\n\r\u{1B}\u{7F}\u{A0}\u{85}\u{2028}\u{FEFF}\u{301}\u{212B}\
    \"'`\\<>&%$#{}[]()|/*+?.,;:=-^_~@!ελΣé–“→犬😀";
const TOKENS: [&str; 20] = [
    "if", "NUM", "error", "eps", "<eps>", "a-z", "a,b", "a/b", "x'y", "\"q\"", "&amp;", "\\n",
    "::=", "%%", "/*", "[a-z]", "e\u{301}", "#x41", "\\true", "S",
];
const NAMES: [&str; 20] = [
    "S", "s", "E'", "a b", "a-b", "a_b", "-", "1", "DIGIT", "error", "NUM", "if", "ε", "犬", "<x>",
    "\"\\", "%token", "a\nb", "__start0", "{a|b}",
];

pub fn terminal(has_tokens: bool) -> BoxedStrategy<Value> {
    let character = || select(CHARACTERS.chars().collect::<Vec<_>>());
    let range = (character(), 1..5u32)
        .prop_map(|(first, more)| json!([first, char::from_u32(first as u32 + more).unwrap()]));
    let characters = prop_oneof![4 => character().prop_map(|it| json!(it)), 1 => range];
    if !has_tokens {
        return characters.boxed();
    }
    prop_oneof![characters, select(TOKENS.to_vec()).prop_map(|it| json!(it))].boxed()
}

fn names() -> impl Strategy<Value = Vec<&'static str>> {
    prop::sample::subsequence(NAMES.to_vec(), 3).prop_shuffle()
}

/// As JSON, in which any text can be given.
pub fn grammar() -> impl Strategy<Value = String> {
    (names(), any::<bool>()).prop_flat_map(|(names, has_tokens)| {
        let name = || select(names.clone());
        let item = prop_oneof![2 => terminal(has_tokens), 1 => name().prop_map(|it| json!({"nonterminal": it}))];
        let rule = (name(), prop::collection::vec(item, 0..4))
            .prop_map(|(left, right)| json!({"left": left, "right": right}));
        let start = names[0];
        prop::collection::vec(rule, 0..8).prop_map(move |rules| {
            document(json!({"version": 1, "kind": "cfg", "start": start, "rules": rules}))
        })
    })
}

pub fn automaton() -> impl Strategy<Value = String> {
    (names(), any::<bool>()).prop_flat_map(|(names, has_tokens)| {
        let name = || select(names.clone());
        let transition = (name(), prop::option::weighted(0.9, terminal(has_tokens)), name())
            .prop_map(|(from, symbol, to)| json!({"from": from, "symbol": symbol, "to": to}));
        let finals = prop::sample::subsequence(names.clone(), 0..=3);
        (name(), finals, prop::collection::vec(transition, 0..10)).prop_map(
            move |(start, finals, transitions)| {
                document(json!({"version": 1, "kind": "automaton", "states": names, "start": start,
                "finals": finals, "transitions": transitions}))
            },
        )
    })
}

/// All in ASCII, so that reading normalizes nothing.
pub fn document(value: Value) -> String {
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ ..0x7F) => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    value.to_string().encode_utf16().map(escape).collect()
}

/// Only a format with a stated reason may refuse.
fn assert_comes_back(source: &Language, format: Format) {
    let text = match (source.to_text(format), format) {
        (Ok(text), _) => text,
        (
            Err(Error::Refused(reason)),
            Format::Abnf
            | Format::Bnf
            | Format::Ebnf
            | Format::Gbnf
            | Format::Jflap
            | Format::Nltk
            | Format::Regex
            | Format::Textbook,
        ) => {
            let reasons = ["token", "XML", "NLTK", "would take"];
            return assert!(reasons.iter().any(|it| reason.contains(it)), "{format}: {reason}");
        }
        (Err(Error::Refused(reason)), Format::Mata | Format::Aalpy) => {
            return assert!(reason.contains("the symbol"), "{format}: {reason}");
        }
        (Err(error), _) => panic!("{format}: {error}"),
    };
    assert!(!text.contains(|c: char| c.is_control() && !"\n\t".contains(c)), "{format}: {text:?}");
    assert_same(source, &reading(format, &text).language(), 4, &text);
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_grammar_comes_back(text in grammar()) {
        let source = reading(Format::Json, &text).language();
        for format in [Format::Json, Format::Abnf, Format::Bnf, Format::Ebnf, Format::Gbnf, Format::Yacc, Format::Nltk, Format::Jflap] {
            assert_comes_back(&source, format);
        }
    }

    #[test]
    fn an_automaton_comes_back(text in automaton()) {
        let source = reading(Format::Json, &text).language();
        for format in [Format::Json, Format::Dot, Format::Mata, Format::Jflap, Format::Att, Format::Regex, Format::Textbook, Format::Table] {
            assert_comes_back(&source, format);
        }
        assert_comes_back(&source.transform(efsc::Form::Dfa).unwrap(), Format::Aalpy);
    }

    #[test]
    fn a_table_comes_back_whatever_its_states_are_called(
        names in prop::collection::btree_set("[-pq*>'\"{},| ;\\\\#∅→(\\]$=\t]{1,4}|\\{p, q\\}|p|q", 4),
        moves in prop::collection::vec((0..4usize, prop::option::of(terminal(true)), 0..4usize), 0..8),
        start in 0..4usize,
    ) {
        let names = Vec::from_iter(names);
        let moves = moves.iter().map(|(from, symbol, to)| json!({"from": names[*from], "symbol": symbol, "to": names[*to]}));
        let text = document(json!({"version": 1, "kind": "automaton", "states": names, "start": names[start],
            "finals": names[1..3], "transitions": Vec::from_iter(moves)}));
        let source = reading(Format::Json, &text).language();
        let table = source.to_text(Format::Table).unwrap();
        prop_assert_eq!(&reading(Format::Table, &table).language().to_text(Format::Table).unwrap(), &table);
        assert_comes_back(&source, Format::Table);
        prop_assert_eq!(Format::detect(&table), Some(Format::Table), "{}", table);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn what_is_written_is_recognised_without_its_extension(grammar in grammar(), automaton in automaton()) {
        use Format::{Abnf, Att, Cfg, Dot, Ebnf, Jflap, Json, Mata, Yacc};
        for (source, formats) in [(grammar, [Cfg, Abnf, Ebnf, Yacc, Json]), (automaton, [Dot, Mata, Att, Jflap, Json])] {
            let source = reading(Json, &source).language();
            for (format, text) in formats.iter().filter_map(|&it| Some((it, source.to_text(it).ok()?))) {
                let check = |more: &[&str]| efsc_with_input(&[&["check", "-"], more].concat(), &text).stdout;
                // Rules without terminals may suit two formats, which have different dialects.
                let check = |more: &[&str]| check(more).lines().filter(|it| !it.starts_with("dialect")).collect::<String>();
                prop_assert!(text.is_empty() || check(&[]) == check(&["--from", format.name()]), "{}", text);
            }
        }
    }
}
