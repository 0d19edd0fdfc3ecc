//! Mata's NFAs.

use efsc::{Comparison, Error, Form, Format, Language, Side};
use itertools::Itertools;
use proptest::prelude::*;

use crate::common::{corpus, seeded};
use crate::support::{Reading, assert_same, reading};

fn mata(keys: &str) -> Reading {
    reading(Format::Mata, &format!("@NFA-explicit\n{keys}\nq0 a q1 # first\nq1 b \\\n q2\n"))
}

#[test]
fn initial_and_final_states_are_lists_or_formulas() {
    mata("%Initial q0 q1\n%Final q2").lists(&["b", "ab"]).says_nothing();
    mata("%Initial q0 | q1\n%Final !q0 & !q2").lists(&["", "a"]);
    mata("%Initial q0\n%Final \\true").lists(&["", "a", "ab"]);
    mata("%Initial q0\n%Final \\false").lists(&[]);
    mata("%Initial q0\n%Final !(q0 | q1)").lists(&["ab"]);
    mata("%Initial\n%Final q2").lists(&[]);
}

#[test]
fn a_symbol_can_be_the_empty_move() {
    mata("%Initial q0\n%Final q2\n%Epsilon a").lists(&["b"]);
    for formula in ["a|b", "a b", "(a | b)", "!c", "\\true"] {
        mata(&format!("%Initial q0\n%Final q2\n%Epsilon {formula}")).lists(&[""]);
    }
    mata("%Initial q\n%Final q2\nq () q1\n%Epsilon ()").lists(&["b"]).says_nothing();
}

#[test]
fn other_machines_are_refused_by_name() {
    reading(Format::Mata, "@NFA-intervals\n").fails("intervals");
    bits("q0 a1 & q0 & q1").fails("alternating");
    reading(Format::Mata, "@NFT-explicit\n").fails("a transducer");
    mata("%Initial q0 & q1").fails("alternating");
}

#[test]
fn slips_are_named() {
    mata("%Initial q0\n%Finals q2").fails("did you mean `%Final`?");
    mata("%Initial q0\nq0 q1").fails("line 3");
    mata("%Final q2").lists(&[]).says("no `%Initial`");
    bits("q0 a1 a2 q1").fails("line 4, column 7: expected");
    bits("q0 (a1 | a2)").fails("a state, a formula and a state");
    mata("%Initial q0").lists(&[]).says("no `%Final`");
}

#[test]
fn a_comment_ends_a_word() {
    mata("%Initial q0#one\n%Final q1#done\nq0 c q1#too").lists(&["a", "c"]).says_nothing();
    mata("%Initial q0\n%Final q1\nq0 # q1\nq0 c & q1").lists(&["#", "a", "c"]);
}

#[test]
fn what_mata_would_misread_is_not_written() {
    let written = |regex| {
        reading(Format::Regex, regex).language().transform(Form::Enfa)?.to_text(Format::Mata)
    };
    assert!(!written("a*b").unwrap().contains("%Epsilon"));
    assert!(written(r"\\").unwrap().contains(" \\ q"));
    for regex in ["&", r"\n"] {
        assert!(matches!(written(regex), Err(Error::Refused(_))), "{regex}");
    }
    let old = "%Initial q0\n%Final q1\nq0 \"\\\\\" q1\nq0 \"\\u{a}\" q1\nq0 \"&\" q1";
    mata(old).lists(&["\n", "&", "\\", "a"]);
}

fn bits(transitions: &str) -> Reading {
    reading(Format::Mata, &format!("@NFA-bits\n%Initial q0\n%Final q1\n{transitions}\n"))
}

/// The words of one symbol that satisfy `formula`.
fn guarded(formula: &str) -> Language {
    bits(&format!("q0 {formula} q1")).language()
}

fn difference(first: &Language, second: &Language) -> Option<(String, Side)> {
    match first.compare(second).unwrap() {
        Comparison::Different { word, only_in, .. } => Some((word, only_in)),
        _ => None,
    }
}

#[test]
fn a_symbol_is_an_assignment_of_the_bits() {
    bits("q0 (a10|!a2) q1").lists(&["a2=0,a10=0", "a2=0,a10=1", "a2=1,a10=1"]).says_nothing();
    bits("q0 x | y & !x & false & q1").lists(&["x=1,y=0", "x=1,y=1"]);
    bits("q0 \\true q1").lists(&["true"]);
    bits("%Alphabet-enum x y\nq0 x q1").lists(&["x=1,y=0", "x=1,y=1"]);
}

#[test]
fn two_files_share_their_bits() {
    assert_eq!(difference(&guarded("a1"), &guarded("a1 & (a2 | !a2)")), None);
    assert_eq!(difference(&guarded("\\true"), &guarded("a1 | !a1")), None);
    let expected = Some(("a1=0,a2=1".to_owned(), Side::Second));
    assert_eq!(difference(&guarded("a1"), &guarded("a2")), expected);
    for form in [Form::MinDfa, Form::Rus] {
        assert_eq!(difference(&guarded("a1").transform(form).unwrap(), &guarded("a2")), expected);
    }
}

#[test]
fn many_bits_are_not_spelled_out() {
    let pairs = |sign: &str, inner: &str, not: &str| {
        (0..30).map(|it| format!("({not}a{} {inner} {not}a{})", 2 * it, 2 * it + 1)).join(sign)
    };
    let first = bits(&format!("q0 {} q1", pairs("&", "|", ""))).says("60 bits").language();
    assert_eq!(first.summary().alphabet.len(), 2);
    assert_eq!(difference(&first, &guarded(&format!("!({})", pairs("|", "&", "!")))), None);
    let (word, side) = difference(&first, &guarded(&(pairs("&", "|", "") + "& !z"))).unwrap();
    assert!(side == Side::First && word.starts_with("a0=0,a1=1,") && word.ends_with(",z=1"));
    let all = |count| (0..count).map(|bit| format!("a{bit}")).join(" & ");
    assert!(difference(&guarded(&all(1000)), &guarded(&format!("!({})", all(999)))).is_some());
    bits(&format!("q0 {} q1", all(1001))).fails("more than 1,000 bits");
}

const BITS: usize = 10;

/// A formula's text, and its value under each assignment.
fn formula() -> impl Strategy<Value = (String, Vec<bool>)> {
    let bit =
        |bit: usize| (format!("a{bit}"), (0..1 << BITS).map(|it| it >> bit & 1 == 1).collect());
    (0..BITS).prop_map(bit).prop_recursive(4, 24, 2, |part| {
        (part.clone(), part, any::<bool>()).prop_map(
            |(a, b, is_and): ((String, Vec<bool>), _, _)| {
                let values =
                    a.1.iter().zip(b.1).map(|(&a, b)| if is_and { !(a && b) } else { a || b });
                let text = if is_and {
                    format!("!({} & {})", a.0, b.0)
                } else {
                    format!("({}|{})", a.0, b.0)
                };
                (text, values.collect())
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn comparing_agrees_with_the_truth_tables(first in formula(), second in formula()) {
        let Some((word, side)) = difference(&guarded(&first.0), &guarded(&second.0)) else {
            prop_assert_eq!(first.1, second.1);
            return Ok(());
        };
        let ones = word.split(',').filter_map(|it| it[1..].strip_suffix("=1")?.parse::<usize>().ok());
        let assignment: usize = ones.map(|bit| 1 << bit).sum();
        prop_assert_eq!([first.1[assignment], second.1[assignment]], [side == Side::First, side == Side::Second]);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_pairs_of_the_corpus_have_their_known_answers() {
    for (pair, is_within, sizes) in [
        ("easiest", false, [4, 256]),
        ("easy", true, [1447, 434]),
        ("medium", false, [6607, 4686]),
        ("medium-hard", true, [7801, 6724]),
        ("hard", false, [6607, 7801]),
    ] {
        let text = |side| {
            std::fs::read_to_string(corpus(&format!("inclusion/{pair}-{side}.mata"))).unwrap()
        };
        let languages =
            [1, 2].map(|side| reading(Format::Mata, &text(side)).says_nothing().language());
        let dfas = languages.each_ref().map(|it| it.transform(Form::MinDfa).unwrap());
        let rows = dfas.each_ref().map(|dfa| dfa.to_text(Format::Table).unwrap());
        assert_eq!(rows.each_ref().map(|it| it.lines().count() - 1), sizes, "{pair}");
        assert!(difference(&languages[0], &languages[1]).is_some(), "{pair}");
        // The first is within the second if their union is the second.
        let written = dfas.each_ref().map(|dfa| dfa.to_text(Format::Mata).unwrap());
        let union =
            written[0].clone() + &written[1].replace('q', "p").replacen("@NFA-explicit", "", 1);
        let union = reading(Format::Mata, &union).language();
        assert_eq!(difference(&union, &dfas[1]).is_none(), is_within, "{pair}");
        assert_same(&dfas[1], &reading(Format::Table, &rows[1]).language(), 0, pair);
    }
}
