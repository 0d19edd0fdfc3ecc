//! ISO EBNF allows spaces in a name and no hyphens. Most files that call themselves so do the
//! opposite, so the rules that a file has decide.

use rustc_hash::FxHashSet;

/// More than any real name has. It keeps a long run of words from taking quadratic time.
const MOST_WORDS_IN_A_NAME: usize = 16;

pub struct KnownNames<'a> {
    pub defined: FxHashSet<&'a str>,
    pub is_iso: bool,
    /// The file puts commas between the items of a sequence.
    pub has_commas: bool,
}

impl KnownNames<'_> {
    /// How many of the adjacent `words` make up the first name.
    pub fn length_of_first(&self, words: &[&str]) -> usize {
        if !self.is_iso {
            return 1;
        }
        let words = &words[..words.len().min(MOST_WORDS_IN_A_NAME)];
        let is_defined = |length: &usize| self.defined.contains(&*words[..*length].join(" "));
        let lacks_commas = || words.iter().all(|word| self.defined.contains(word));
        if self.has_commas && (is_defined(&words.len()) || !lacks_commas()) {
            return words.len();
        }
        (2..=words.len()).rev().find(is_defined).unwrap_or(1)
    }

    /// The two sides of `letter-vowel`, if that is no rule and each side is one.
    pub fn as_difference<'n>(&self, name: &'n str) -> Option<(&'n str, &'n str)> {
        if self.defined.contains(name) {
            return None;
        }
        let hyphens = name.match_indices('-').take(MOST_WORDS_IN_A_NAME);
        let mut sides = hyphens.map(|(at, _)| (&name[..at], &name[at + 1..]));
        sides.find(|(left, right)| self.defined.contains(left) && self.defined.contains(right))
    }
}
