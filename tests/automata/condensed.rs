//! Counted repetitions and long lists of words, which take shortcuts on the way to a minimal DFA.

use efsc::{Error, Form, Format, Language, Options};
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::seeded;
use crate::machine::words;
use crate::stages::{machine, parse, printed, whole_match};

/// Holds the minimal DFA to that of the automaton which follows the rules as they are written,
/// unless that one explodes.
fn check_against_written_automaton(language: &Language) -> Result<(), TestCaseError> {
    let mut options = Options::default();
    options.limits.max_states = 4000;
    let written = language.transform_with(Form::Enfa, &options);
    let plain = written.and_then(|nfa| nfa.transform_with(Form::MinDfa, &options));
    prop_assume!(!matches!(plain, Err(Error::Limit(_))));
    let expected = plain.unwrap().to_text(Format::Att).unwrap();
    prop_assert_eq!(printed(language, Form::MinDfa, Format::Att), expected);
    Ok(())
}

fn counted_patterns() -> impl Strategy<Value = String> {
    let leaf =
        select(&["a", "b", "[ab]", "a?", "b+", "[ab]*", "aa", "aba"]).prop_map(str::to_owned);
    leaf.prop_recursive(3, 6, 3, |inner| {
        let count = select(&["?", "*", "{2}", "{5}", "{0,4}", "{1,6}", "{2,3}", "{3,8}", "{4,}"]);
        prop_oneof![
            1 => vec(inner.clone(), 2..4).prop_map(|parts| parts.concat()),
            1 => vec(inner.clone(), 2..4).prop_map(|parts| format!("(?:{})", parts.join("|"))),
            1 => (inner.clone(), 2..6usize).prop_map(|(body, times)| body.repeat(times)),
            3 => (inner, count).prop_map(|(body, count)| format!("(?:{body}){count}")),
        ]
    })
}

/// Lists of words over `letters`, with bars between them.
fn lists(letters: &'static [&str]) -> impl Strategy<Value = String> {
    let word = vec(select(letters), 1..7).prop_map(|letters| letters.concat());
    vec(word, 18..50).prop_map(|words| words.join("|"))
}

/// `W` is a list of words.
const USES_OF_LISTS: &[&str] = &[
    "W",
    "W|a*|W",
    ".*(?:W)",
    ".*(?:W).*",
    "(?:W)+",
    "(W)*b",
    "(?:W)?(?:W)",
    "(?:W)a+|(?:W)b+",
    "(?:(?:W)b){0,5}",
    "(?:W){0}a",
];

proptest! {
    #![proptest_config(seeded(150))]

    /// A long word in front makes the automaton too large for bit sets.
    #[test]
    fn a_counted_pattern_keeps_its_language(pattern in counted_patterns(), is_large: bool) {
        let front = if is_large { "(?:c{1100})?" } else { "" };
        let language = parse(&format!("{front}{pattern}"), Format::Regex);
        check_against_written_automaton(&language)?;
        let (minimal, engine) = (machine(&language, Form::MinDfa), whole_match(&(pattern + "\n")));
        for word in words("ab", 5) {
            prop_assert_eq!(minimal.accepts(&word), engine.is_match(&word), "{:?}", word);
        }
    }

    #[test]
    fn a_list_of_words_keeps_its_language(
        list in prop_oneof![lists(&["a", "b"]), lists(&["a", "b", "[ab]", "[ac]", "b?"])],
        usage in select(USES_OF_LISTS),
    ) {
        check_against_written_automaton(&parse(&usage.replace('W', &list), Format::Regex))?;
    }

    /// A flag, even one that changes nothing, has every character go through the parser.
    #[test]
    fn a_list_of_words_is_read_as_any_other_pattern(
        list in prop_oneof![
            3 => lists(&["a", "b", "é", "-", " ", "#", r"\.", r"\(", r"\[", r"\-"]),
            1 => lists(&["a", "a", "a", "a", "a", "a", "ab", "bb", r"\|", r"\\", "“", r"\x61"]),
        ],
        usage in prop_oneof![3 => select(USES_OF_LISTS), 1 => select(&["[W]", "a{W", r"\b(?:W)"])],
    ) {
        let read = |flags: &str| {
            let pattern = format!("{flags}(?:{})", usage.replace('W', &list));
            let language = Language::parse(&pattern, Format::Regex).map_err(|it| it.to_string())?;
            let remarks = language.diagnostics().iter().map(ToString::to_string).collect_vec();
            Ok::<_, String>((language.to_text(Format::Json).unwrap(), remarks))
        };
        prop_assert_eq!(read("(?-m)"), read("(?-i)"));
    }
}

#[test]
fn flags_apply_to_every_word_of_a_list() {
    let list = (10..40).map(|number| format!("a {number}")).join("|");
    for (flags, word) in [("(?i)", "A 25"), ("(?x)", "a25")] {
        let language = parse(&format!("{flags}{list}"), Format::Regex);
        assert!(machine(&language, Form::MinDfa).accepts(word), "{flags}");
    }
}

/// Above 256, a reader halves a count.
#[test]
fn a_large_count_keeps_its_language() {
    let bodies = ["a", "aa", "ab?", "a?b?", "a|bb|", "a{2,3}", "aba"];
    for (body, count) in bodies.iter().cartesian_product(["{0,259}", "{3,262}", "{257}"]) {
        let language = parse(&format!("(?:{body}){count}c"), Format::Regex);
        let outcome = check_against_written_automaton(&language);
        assert!(!matches!(outcome, Err(TestCaseError::Fail(_))), "{body} {count}");
    }
}

#[test]
fn dominated_states_take_no_room() {
    let mut options = Options::default();
    (options.limits.max_states, options.limits.max_memory) = (50_000, 4 << 20);
    let sizes = [
        ("(?:a{1,20}b?){1,300}", 6301),
        ("(?:a?){20000}", 20_001),
        ("(?:a?b?){5000}", 10_001),
        ("[ab]*a[ab]{0,2000}", 2002),
        ("(?:a*){1000000000}", 1),
    ];
    for (pattern, states) in sizes {
        let minimal = parse(pattern, Format::Regex).transform_with(Form::MinDfa, &options).unwrap();
        let att = minimal.to_text(Format::Att).unwrap();
        let sources = att.lines().filter_map(|line| line.split('\t').next());
        assert_eq!(sources.unique().count(), states, "{pattern}");
    }
}
