//! `words --random` and `--near-misses`.

use std::collections::BTreeSet;

use efsc::{Error, Format, Language, Options, Verdict};
use proptest::prelude::*;

use crate::common::{corpus, efsc, seeded};
use crate::oracle::{LONGEST, Sample, grammars, samples};

fn options(seed: u64, min_len: usize, max_len: usize) -> Options {
    let mut options = Options::default();
    (options.seed, options.min_len, options.max_len) = (seed, min_len, Some(max_len));
    options
}

fn words_within(sample: &Sample, least: usize, most: usize) -> BTreeSet<String> {
    let words = sample.words().into_iter().filter(|(length, _)| (least..=most).contains(length));
    words.map(|(_, word)| word).collect()
}

/// The grammar of the words that have a derivation with one rule in it. `S`, `A` and `B` still
/// have to use that rule, and their copies `X`, `Y` and `Z` are free.
fn using(rules: &[(char, String)], wanted: usize) -> Sample {
    let free = |text: &str| text.replace('S', "X").replace('A', "Y").replace('B', "Z");
    let mut marked = vec![(rules[wanted].0, free(&rules[wanted].1))];
    for (left, right) in rules {
        marked.push((free(&left.to_string()).remove(0), free(right)));
        for (at, name) in right.match_indices(char::is_uppercase) {
            marked.push((*left, free(&right[..at]) + name + &free(&right[at + 1..])));
        }
    }
    Sample::Grammar(marked)
}

fn is_one_edit(first: &str, second: &str) -> bool {
    let cuts = |word: &str| {
        Vec::from_iter((0..word.len()).map(|at| [&word[..at], &word[at + 1..]].concat()))
    };
    cuts(first).iter().any(|it| it == second)
        || cuts(second).iter().any(|it| it == first)
        || (first.len() == second.len()
            && first.bytes().zip(second.bytes()).filter(|(a, b)| a != b).count() == 1)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn random_words_are_words_of_the_lengths_asked_for(
        sample in samples(), seed: u64, ends in [0..=LONGEST, 0..=LONGEST],
    ) {
        let (least, most) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let expected = words_within(&sample, least, most);
        let drawn = sample.language().random_words_with(8, &options(seed, least, most)).unwrap().words;
        prop_assert_eq!(drawn.len(), if expected.is_empty() { 0 } else { 8 });
        prop_assert!(drawn.iter().all(|word| expected.contains(word)), "{:?}", drawn);
    }

    #[test]
    fn as_many_words_as_rules_use_every_rule_that_fits(
        sample in grammars(), seed: u64, least in 0..4usize, most in 3..=LONGEST,
    ) {
        let Sample::Grammar(rules) = &sample else { unreachable!() };
        let options = options(seed, least, most);
        let drawn = sample.language().random_words_with(rules.len(), &options).unwrap().words;
        for rule in 0..rules.len() {
            let users = words_within(&using(rules, rule), least, most);
            let is_used = drawn.iter().any(|word| users.contains(word));
            prop_assert!(is_used || users.is_empty(), "{:?} in {:?}", rules[rule], drawn);
        }
    }

    #[test]
    fn near_misses_are_no_words_and_one_edit_from_one(sample in samples(), seed: u64) {
        let mut options = options(seed, 0, LONGEST);
        options.near_misses = true;
        let words = words_within(&sample, 0, LONGEST);
        match sample.language().random_words_with(6, &options) {
            Ok(drawn) => {
                prop_assert_eq!(drawn.words.len(), if words.is_empty() { 0 } else { 6 });
                for miss in drawn.words {
                    prop_assert!(miss.len() <= LONGEST && !words.contains(&miss), "{}", miss);
                    prop_assert!(words.iter().any(|word| is_one_edit(word, &miss)), "{}", miss);
                }
            }
            // Only a language that has every string of its letters has no near miss.
            Err(error) => {
                let letters: BTreeSet<char> = words.iter().flat_map(|it| it.chars()).collect();
                let strings: usize = (0..=LONGEST as u32).map(|it| letters.len().pow(it)).sum();
                prop_assert!(matches!(error, Error::Refused(_)) && words.len() == strings);
            }
        }
    }

    #[test]
    fn words_without_bounds_are_proved(sample in samples(), seed: u64) {
        let (language, mut options) = (sample.language(), Options::default());
        options.seed = seed;
        let prover = language.prover().unwrap();
        for word in language.random_words_with(3, &options).unwrap().words {
            prop_assert_eq!(prover.decide(&word).unwrap(), Verdict::Yes);
        }
    }
}

fn lines(arguments: &[&str]) -> Vec<String> {
    efsc(&[&["words"], arguments].concat()).expect(0).lines().map(str::to_owned).collect()
}

#[test]
fn the_seed_decides_the_words() {
    let draw = |seed| lines(&["fixtures/dyck.cfg", "--random", "50", "--seed", seed]);
    assert_eq!(draw("1"), draw("1"));
    assert_ne!(draw("1"), draw("2"));
    assert_eq!(BTreeSet::from_iter(draw("1")).len(), 50);
}

#[test]
fn a_wide_range_gives_mostly_ascii_and_also_its_ends_and_other_scripts() {
    let language = Language::parse(r"[\x{1}-\x{10FFFF}]{20}", Format::Regex).unwrap();
    let text = language.random_words(50).unwrap().words.concat();
    assert!(text.chars().filter(char::is_ascii_graphic).count() > 600);
    assert!(
        text.contains('\u{1}')
            && text.contains(char::MAX)
            && text.contains(|c| ('α'..='ω').contains(&c))
    );
}

#[test]
fn long_words_and_rare_lengths_are_found() {
    let long = lines(&[
        "fixtures/dyck.cfg",
        "--random",
        "1",
        "--min-len",
        "100000",
        "--max-len",
        "100000",
    ]);
    assert_eq!(long[0].len(), 100_000);
    let rare = ["regex:(a{31})*|(b{37})*", "--random", "2", "--min-len", "63", "--max-len", "92"];
    assert_eq!(lines(&rare), ["b".repeat(74), "b".repeat(74)]);
    let odd =
        efsc(&["words", "fixtures/dyck.cfg", "--random", "2", "--min-len", "7", "--max-len", "7"]);
    assert!(odd.stderr.contains("no word of such a length"), "{}", odd.stderr);
    assert_eq!(odd.expect(0), "");
}

#[test]
fn languages_beyond_context_free_have_words_and_near_misses() {
    let is_word =
        |word: &String| *word == ["a", "b", "c"].map(|it| it.repeat(word.len() / 3)).concat();
    for file in ["fixtures/anbncn.efs", "fixtures/anbncn.csg"] {
        let words = lines(&[file, "--random", "4", "--min-len", "4", "--max-len", "15"]);
        assert_eq!(BTreeSet::from_iter(words.iter().map(String::len)), [6, 9, 12, 15].into());
        assert!(words.iter().all(is_word));
        let misses = lines(&[file, "--random", "9", "--near-misses", "--max-len", "15"]);
        assert!(misses.len() == 9 && !misses.iter().any(is_word), "{misses:?}");
    }
    let copies = "efs:p(a, a). p(b, b). p(X a, Y a) <- p(X, Y).";
    let is_copy = |line: &String| line.split_once('\t').is_some_and(|(x, y)| x == y);
    assert!(lines(&[copies, "--random", "5"]).iter().all(is_copy));
    assert!(!lines(&[copies, "--random", "5", "--near-misses"]).iter().any(is_copy));
}

#[test]
fn a_list_that_never_completes_a_length_still_gives_the_words_that_it_found() {
    let words = lines(&["fixtures/miu.efs", "--random", "5", "--max-steps", "200000"]);
    // Hofstadter's invariant: the number of `I` is never a multiple of three.
    let is_theorem = |word: &String| !word.matches('I').count().is_multiple_of(3);
    assert!(words.len() == 5 && words.iter().all(is_theorem), "{words:?}");
}

#[test]
fn what_cannot_be_drawn_is_refused_or_stopped() {
    let status = |arguments: &[&str]| efsc(&[&["words"], arguments].concat()).status;
    assert_eq!(status(&["regex:[ab]*", "--random", "1", "--near-misses"]), 2);
    assert_eq!(status(&["regex:a*", "--random", "1", "--min-len", "3", "--max-len", "2"]), 2);
    assert_eq!(status(&["regex:a*", "--near-misses"]), 2);
    assert_eq!(status(&["regex:a*", "--random", "1", "--min-len", "99999999999"]), 3);
    assert_eq!(status(&["regex:a*", "--random", "99999999999"]), 3);
    let odd = ["--min-len", "1001", "--max-len", "1001", "--max-steps", "10000"];
    assert_eq!(status(&[&["fixtures/dyck.cfg", "--random", "1"], &odd[..]].concat()), 3);
    assert_eq!(status(&["abnf:s = 99999999999\"1\"", "--random", "1"]), 3);
}

#[test]
fn an_exponential_derivation_of_nothing_is_not_followed() {
    let mut rules: String = (0..60).map(|it| format!("N{it} -> N{0} N{0}\n", it + 1)).collect();
    rules += "N60 -> ε | 'a' 'a' 'a' 'a' 'a' 'a' 'a'\n";
    let words = Language::parse(&rules, Format::Cfg).unwrap().random_words(20).unwrap().words;
    assert!(words.len() == 20 && words.iter().all(|word| word.len() % 7 == 0));
}

#[test]
#[ignore = "needs the corpus"]
fn corpus_json_words_are_json_and_near_misses_are_not() {
    let file = corpus("grammars/rfc8259-json.abnf");
    for (flags, expected) in [(&[][..], true), (&["--near-misses"], false)] {
        let drawn =
            efsc(&[&["words", &file, "--random", "500", "--format", "json"], flags].concat())
                .json();
        for word in drawn["words"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()) {
            assert_eq!(
                serde_json::from_str::<serde::de::IgnoredAny>(word).is_ok(),
                expected,
                "{word:?}"
            );
        }
    }
}
