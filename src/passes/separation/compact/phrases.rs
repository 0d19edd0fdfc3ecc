//! Cutting rules into phrases: the part from a rule's first constant to its last becomes a letter.
//!
//! A phrase such as `( E )` costs one pattern wherever it stands, and its middle is a problem of its
//! own. So the forms keep only the states where a grammar's recursion turns.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::letters::{Letters, Strings, spell};
use super::pool::Letter;
use super::sets::Sets;
use super::size::Size;
use crate::ir::{Cfg, Item, NameId};

type Word = Vec<Letter>;

/// Peeling a word is quadratic in its length, so one that is longer than this is cut into parts.
/// Each cut hides some ways to peel, so the bound leaves ordinary rules whole.
const LONGEST_WORD: usize = 32;

/// Without types, a phrase takes a clause for each pair of a first and a last symbol. So a set with
/// more members than this does not begin or end a phrase.
const WIDEST_END: f64 = 3.0;

impl<'a> Letters<'a> {
    /// The grammar's terminals may be `sets`. Without types, a set counts as all its members.
    pub fn in_phrases(grammar: &'a Cfg, sets: &Sets, has_types: bool) -> Self {
        let mut strings = Strings::default();
        let mut rules: Vec<Vec<Word>> = vec![Vec::new(); grammar.names.len()];
        for rule in &grammar.rules {
            let mut word = spell(&rule.right, &mut strings);
            while word.len() > LONGEST_WORD {
                let part = |part: &[Letter]| {
                    rules.push(vec![part.to_vec()]);
                    Letter::call(NameId::new(rules.len() - 1))
                };
                word = word.chunks(LONGEST_WORD).map(part).collect();
            }
            rules[rule.left.index()].push(word);
        }

        let first_phrase = rules.len();
        let mut phrases: IndexSet<Vec<Word>, FxBuildHasher> = IndexSet::default();
        let is_narrow = |letter: Letter| {
            letter.is_constant()
                && (has_types || sets.combinations(strings[letter.class()]) <= WIDEST_END)
        };
        for words in &mut rules {
            *words = with_phrases(words, is_narrow, |phrase| {
                Letter::phrase(NameId::new(first_phrase + phrases.insert_full(phrase).0))
            });
        }
        rules.extend(phrases);

        let size = |string: &&[Item]| {
            let clauses = if has_types { 1.0 } else { sets.combinations(string) };
            Size { clauses, symbols: clauses * string.len() as f64 }
        };
        Self {
            sizes: strings.iter().map(size).collect(),
            classes: strings.into_iter().map(|string| vec![string]).collect(),
            phrases: Some(first_phrase..rules.len()),
            named: grammar.names.len(),
            rules,
            has_types,
        }
    }
}

/// Replaces the part of each word from its first narrow constant to its last by a phrase. Words
/// that have the same letters before and after that part share one phrase.
fn with_phrases(
    words: &[Word],
    is_narrow: impl Fn(Letter) -> bool,
    mut letter_of: impl FnMut(Vec<Word>) -> Letter,
) -> Vec<Word> {
    let mut shortened = Vec::new();
    let mut phrases: IndexMap<[&[Letter]; 2], Vec<Word>, FxBuildHasher> = IndexMap::default();
    for word in words {
        let mut constants = word.iter().positions(|&letter| is_narrow(letter));
        match (constants.next(), constants.next_back()) {
            (Some(first), Some(last)) => {
                let around = [&word[..first], &word[last + 1..]];
                phrases.entry(around).or_default().push(word[first..=last].to_vec());
            }
            _ => shortened.push(word.clone()),
        }
    }
    for ([before, after], mut phrase) in phrases {
        phrase.sort_unstable();
        shortened.push([before, &[letter_of(phrase)], after].concat());
    }
    shortened
}
