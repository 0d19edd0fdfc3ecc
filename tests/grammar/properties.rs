//! Random grammars and regular EFSs keep their words, and land in the promised class.

use efsc::{Error, Language};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::seeded;
use crate::long_sentences::assert_agree;
use crate::oracle::{Grammar, Words};
use crate::rewriting::{Rewrite, cfg, efs};

const LONGEST: usize = 6;
const CLASSIC_CLAUSES: usize = 3_000;

/// Capitals are nonterminals, `?` is the range from `b` to `c`, and `_` is a free variable.
#[derive(Clone, Debug)]
struct Sample(Vec<(char, String)>);

/// The first three rules give most nonterminals a word, and the others any shape.
fn samples(items: &str, lengths: std::ops::Range<usize>) -> impl Strategy<Value = Sample> + use<> {
    let word = |items: &str, lengths| {
        vec(select(Vec::from_iter(items.chars())), lengths).prop_map(String::from_iter)
    };
    let rules = vec((select(vec!['S', 'S', 'A', 'B']), word(items, lengths)), 1..6);
    (vec(word("aabbAB", 1..3), 3), rules)
        .prop_map(|(facts, rules)| Sample("SAB".chars().zip(facts).chain(rules).collect()))
}

impl Sample {
    fn to_cfg_text(&self) -> String {
        let item = |item| match item {
            'A'..='Z' => format!(" {item}"),
            '_' => " Any".to_owned(),
            '?' => " 'b'..'c'".to_owned(),
            _ => format!(" '{item}'"),
        };
        let rule = |(left, right): &(char, String)| {
            format!("{left} ->{}\n", String::from_iter(right.chars().map(item)))
        };
        self.0.iter().map(rule).collect()
    }

    fn to_efs(&self) -> Language {
        let mut text = "@alphabet a b.\n".to_owned();
        for (left, right) in &self.0 {
            let (mut head, mut body) = (String::new(), Vec::new());
            for (at, item) in right.char_indices() {
                head += &if item.is_lowercase() { format!(" {item}") } else { format!(" X{at}") };
                body.extend(item.is_uppercase().then(|| format!("{item}(X{at})")));
            }
            let arrow = if body.is_empty() { "" } else { " <- " };
            text += &format!("{left}({head}){arrow}{}.\n", body.join(", "));
        }
        efs(&text)
    }

    fn oracle(&self) -> Grammar {
        Grammar::read(&(self.to_cfg_text() + "Any -> 'a'..'b'\nAny -> 'a'..'b' Any"))
    }
}

fn without_empty_word(mut words: Words) -> Words {
    words.remove("");
    words
}

fn assert_keeps_words(source: &Language, oracle: &Grammar) {
    let words = oracle.words(LONGEST);
    for rewrite in Rewrite::POLYNOMIAL {
        let keep = if rewrite.keeps_the_empty_word() { |all| all } else { without_empty_word };
        let result = rewrite.checked(&rewrite.of(source));
        assert_eq!(result.words(LONGEST), keep(words.clone()), "{rewrite:?}");
    }
}

fn classic(source: &Language) -> Option<Grammar> {
    match Rewrite::Classic.within(source, CLASSIC_CLAUSES) {
        Ok(result) => Some(Rewrite::Classic.checked(&result)),
        Err(Error::Limit(_)) => None,
        Err(error) => panic!("{error}"),
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn grammars_keep_their_words(sample in samples("SSABABaab?", 0..4)) {
        assert_keeps_words(&cfg(&sample.to_cfg_text()), &sample.oracle());
    }

    #[test]
    fn regular_efss_keep_their_words(sample in samples("SSABABaabb_", 1..4)) {
        assert_keeps_words(&sample.to_efs(), &sample.oracle());
    }

    #[test]
    fn classic_keeps_the_words_of_every_predicate(sample in samples("SSABABaabb_", 1..4)) {
        if let Some(result) = classic(&sample.to_efs()) {
            let [mut before, mut after] = [sample.oracle(), result].map(|it| it.words_by_name(LONGEST));
            for name in ["S", "A", "B"] {
                let words = after.remove(name).unwrap_or_default();
                prop_assert_eq!(words, before.remove(name).unwrap(), "{}", name);
            }
        }
    }

    #[test]
    fn classic_drops_only_the_empty_word(sample in samples("SABaab?", 0..4)) {
        if let Some(result) = classic(&cfg(&sample.to_cfg_text())) {
            prop_assert_eq!(result.words(LONGEST), without_empty_word(sample.oracle().words(LONGEST)));
        }
    }

    #[test]
    fn compact_is_never_worse_than_classic(sample in samples("SABaabb_", 1..5)) {
        let source = sample.to_efs();
        if let Some(result) = classic(&source) {
            prop_assert!(Rewrite::Compact.size(&source) <= result.reachable_rule_count());
        }
    }

    #[test]
    fn a_separated_source_does_not_grow(Sample(rules) in samples("SABab_", 0..4)) {
        let fence = |right: String| right.chars().fold("a".to_owned(), |it, item| format!("{it}{item}b"));
        let sample = Sample(rules.into_iter().map(|(left, right)| (left, fence(right))).collect());
        prop_assert!(Rewrite::Compact.size(&sample.to_efs()) <= sample.0.len());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn rules_with_many_nullable_symbols_keep_their_words(
        right in vec(select(vec!["A", "B", "E", "A", "B", "'c'"]), 6..14),
    ) {
        let text = format!("S -> {}\nA -> 'a'\nA ->\nB -> 'b'\nB -> E\nE ->", right.join(" "));
        assert_keeps_words(&cfg(&text), &Grammar::read(&text));
    }

    #[test]
    fn grammars_keep_their_long_sentences(sample in samples("SSABABaab?", 0..5)) {
        let source = cfg(&format!("Z -> 'z' S\nZ -> 'z'\n{}", sample.to_cfg_text()));
        assert_agree(&source, Rewrite::Compact, 8, 16);
        assert_agree(&source, Rewrite::Typed, 8, 16);
    }
}
