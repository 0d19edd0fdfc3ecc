//! A syntax diagram has the words of its rule, with loops and bypasses where they belong.

use std::collections::{BTreeMap, BTreeSet};

use efsc::{Format, Language, Verdict};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::common::seeded;
use crate::expressions::{grammar_with_expressions, short_words};
use crate::support::reading;

/// The parts of a word, by their ends, that some path spells.
type Spans = BTreeSet<(usize, usize)>;

fn joined(first: &Spans, second: &Spans) -> Spans {
    let next = |&(start, middle): &(usize, usize)| {
        second.range((middle, 0)..(middle + 1, 0)).map(move |&(_, end)| (start, end))
    };
    first.iter().flat_map(next).collect()
}

/// Follows the rails, with what is known so far of the rules. The word is ASCII.
fn spans(track: &Value, word: &str, rules: &BTreeMap<&str, Spans>) -> Spans {
    let (kind, content) = track.as_object().unwrap().iter().next().unwrap();
    let all = (0..=word.len()).flat_map(|end| (0..=end).map(move |start| (start, end)));
    let matching = |test: &dyn Fn(&str) -> bool| -> Spans {
        all.clone().filter(|&(start, end)| test(&word[start..end])).collect()
    };
    let of = |track: &Value| spans(track, word, rules);
    let (empty, list) = (matching(&str::is_empty), content.as_array().into_iter().flatten());
    match (&**kind, content.as_str().unwrap_or_default()) {
        ("rule", name) => rules.get(name).cloned().unwrap_or_default(),
        ("text", text) => matching(&|it| it == text),
        ("caseless", text) => matching(&|it| it.eq_ignore_ascii_case(text)),
        ("set", _) => matching(&|it| {
            let holds = |range: &Value| (range[0].as_str()..=range[1].as_str()).contains(&Some(it));
            it.len() == 1 && content["ranges"].as_array().unwrap().iter().any(holds)
        }),
        ("sequence", _) => list.fold(empty, |so_far, part| joined(&so_far, &of(part))),
        ("choice", _) => list.flat_map(of).collect(),
        ("optional", _) => &of(content) | &empty,
        ("loop", _) => {
            let item = of(&content["item"]);
            let separator = Some(&content["separator"]).filter(|it| !it.is_null());
            let round = joined(&separator.map_or(empty, of), &item);
            let min = content["min"].as_u64().unwrap() as usize;
            let max = content["max"].as_u64().map_or(min + word.len(), |max| max as usize);
            let rounds = std::iter::successors(Some(item), |it| Some(joined(it, &round)));
            rounds.take(max).skip(min - 1).flatten().collect()
        }
        _ => panic!("{track}"),
    }
}

fn has_path(diagrams: &Value, word: &str) -> bool {
    let mut known = BTreeMap::new();
    loop {
        let rules = diagrams["rules"].as_array().unwrap().iter();
        let next =
            rules.map(|it| (it["name"].as_str().unwrap(), spans(&it["track"], word, &known)));
        let next = BTreeMap::from_iter(next);
        if next == known {
            return known[diagrams["start"].as_str().unwrap()].contains(&(0, word.len()));
        }
        known = next;
    }
}

fn assert_has_the_same_words(language: &Language) {
    let (diagrams, prover) = (json!(language.railroad().unwrap()), language.prover().unwrap());
    for word in short_words() {
        let is_word = prover.decide(&word).unwrap() == Verdict::Yes;
        assert_eq!(has_path(&diagrams, &word), is_word, "{word:?} in {diagrams}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_paths_of_expressions_are_their_words(text in grammar_with_expressions()) {
        assert_has_the_same_words(&reading(Format::Gbnf, &text).language());
    }

    #[test]
    fn the_paths_of_lists_are_their_words(
        rights in prop::collection::vec("S[abT]{0,2}|[abT]{0,2}S|[abT]{0,2}", 2..5),
    ) {
        let rights = rights.iter().map(|it| it.chars().map(|item| match item {
            'S' | 'T' => format!("{item} "),
            _ => format!("'{item}' "),
        }).collect::<String>());
        let text = format!("S -> {}\nT -> 'b' | 'a' T 'a'", Vec::from_iter(rights).join("| "));
        assert_has_the_same_words(&reading(Format::Cfg, &text).language());
    }
}

fn first_track(format: Format, text: &str) -> Value {
    json!(reading(format, text).language().railroad().unwrap())["rules"][0]["track"].take()
}

#[test]
fn a_list_is_one_loop_in_every_notation() {
    let list =
        json!({"loop": {"item": {"rule": "x"}, "separator": {"text": ","}, "min": 1, "max": null}});
    for (format, text) in [
        (Format::Abnf, "l = x *(\",\" x)\nx = \"0\""),
        (Format::Ebnf, "l = {x, ','}, x; x = '0';"),
        (Format::Gbnf, "root ::= x (\",\" x)*\nx ::= \"0\""),
        (Format::Antlr, "grammar g; l : x (',' x)* ; x : ID ;"),
        (Format::Yacc, "%token ID\n%%\nl : l ',' x | x ; x : ID ;"),
        (Format::Yacc, "%token ID\n%%\nl : x | x ',' l ; x : ID ;"),
    ] {
        assert_eq!(first_track(format, text), list, "{text}");
    }
}

#[test]
fn an_empty_alternative_is_a_bypass_and_an_operator_is_no_list() {
    let many = json!({"loop": {"item": {"token": "ID"}, "separator": null, "min": 1, "max": null}});
    let track = |rules: &str| first_track(Format::Yacc, &format!("%token ID\n%%\n{rules}"));
    assert_eq!(track("l : | l ID ;"), json!({"optional": many}));
    assert_eq!(track("l : ID | ;"), json!({"optional": {"token": "ID"}}));
    let [id, comma] = [json!({"token": "ID"}), json!({"text": ","})];
    assert_eq!(
        track("l : ID | ID ',' | ',' ID | ',' ID ',' ;"),
        json!({"sequence": [{"optional": comma}, id, {"optional": comma}]})
    );
    assert!(track("e : e '+' e | ID ;")["choice"].is_array());
}

#[test]
fn one_rule_comes_with_the_parts_that_needed_a_name() {
    let text = format!("r = s {}\"0\"{}\ns = \"2\"", "[\"1\" ".repeat(900), "]".repeat(900));
    let diagrams = reading(Format::Abnf, &text).language().railroad().unwrap();
    let alone = diagrams.only("r").unwrap();
    assert!(alone.rules().eq(diagrams.rules().filter(|&name| name != "s")));
    assert!(alone.rules().count() > 1 && alone.to_svg().contains("r_opt"));
    assert!(diagrams.only("t").is_err());
}
