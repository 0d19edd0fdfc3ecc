//! What the words of each argument can look like: their lengths, and their first and last symbols.
//! This is what prunes the splits of a word.

use crate::ir::{Piece, Symbol, Terminal};
use crate::query::resolution::store::{Mask, Store, Word, mask};

/// What all words of a set have in common. It may admit other words too, but never fewer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordProfile {
    first: Mask,
    last: Mask,
    inside: Mask,
    pub min_len: usize,
    /// `usize::MAX` if there is no bound.
    pub max_len: usize,
}

impl WordProfile {
    const EMPTY_WORD: WordProfile =
        WordProfile { first: 0, last: 0, inside: 0, min_len: 0, max_len: 0 };

    pub fn at_least(min_len: usize) -> Self {
        let all = Mask::MAX;
        Self { first: all, last: all, inside: all, min_len, max_len: usize::MAX }
    }

    pub fn of_terminal(terminal: Terminal) -> Self {
        // Twice round the mask, since a range steps over the surrogates.
        let symbols = terminal.symbols().take(2 * Mask::BITS as usize);
        let all = symbols.fold(0, |all, symbol| all | mask(symbol));
        Self { first: all, last: all, inside: all, min_len: 1, max_len: 1 }
    }

    pub fn of_pattern(pattern: &[Piece], variables: &[WordProfile]) -> Self {
        pattern.iter().fold(Self::EMPTY_WORD, |before, &piece| {
            before.then(match piece {
                Piece::Terminal(terminal) => Self::of_terminal(terminal),
                Piece::Variable(variable) => variables[variable.index()],
            })
        })
    }

    /// This profile, for words that are known to be single symbols.
    pub fn of_one_symbol(self) -> Self {
        Self { min_len: 1, max_len: 1, ..self }
    }

    fn then(self, next: Self) -> Self {
        Self {
            first: self.first | if self.min_len == 0 { next.first } else { 0 },
            last: next.last | if next.min_len == 0 { self.last } else { 0 },
            inside: self.inside | next.inside,
            min_len: self.min_len.saturating_add(next.min_len),
            max_len: self.max_len.saturating_add(next.max_len),
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            first: self.first | other.first,
            last: self.last | other.last,
            inside: self.inside | other.inside,
            min_len: self.min_len.min(other.min_len),
            max_len: self.max_len.max(other.max_len),
        }
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let both = Self {
            first: self.first & other.first,
            last: self.last & other.last,
            inside: self.inside & other.inside,
            min_len: self.min_len.max(other.min_len),
            max_len: self.max_len.min(other.max_len),
        };
        (both.min_len <= both.max_len).then_some(both)
    }

    /// What the first symbol can be of such a word and whatever follows it.
    pub fn starts(&self) -> Mask {
        if self.min_len == 0 { Mask::MAX } else { self.first }
    }

    #[inline]
    pub fn foreign_symbols(&self) -> Mask {
        !self.inside
    }

    #[inline]
    pub fn may_contain(&self, symbol: Symbol) -> bool {
        self.inside & mask(symbol) != 0
    }

    /// False only if no word of the span has this profile.
    #[inline]
    pub fn admits(&self, word: Word, store: &Store) -> bool {
        let symbols = store.slice(word);
        word.is_free()
            || (word.len() <= self.max_len
                && (word.is_open() || word.len() >= self.min_len)
                && symbols.first().is_none_or(|&first| self.first & mask(first) != 0)
                && symbols.last().is_none_or(|&last| self.last & mask(last) != 0))
    }

    /// The least length that a value of this profile can have, once its gaps are filled.
    pub fn least_len(&self, value: Word) -> usize {
        match (value.is_open(), value.is_free()) {
            (false, _) => value.len(),
            (true, true) => self.min_len,
            (true, false) => self.min_len.max(value.len()),
        }
    }
}

/// For each predicate the profiles of its arguments, or `None` if it surely holds of nothing.
pub type ArgumentProfiles = Vec<Option<Vec<WordProfile>>>;
