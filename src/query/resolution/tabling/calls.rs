//! Numbers atoms by their symbols, wherever those are held.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::rule::Condition;
use super::unifiers::Words;
use crate::ir::NameId;
use crate::query::resolution::store::{Store, Word};

/// Tuples of words, each under a tag such as a predicate.
#[derive(Default)]
pub struct Tuples {
    /// A part of each tuple's hash, and its number.
    index: HashTable<(u32, u32)>,
    /// The tag of each tuple, and where its words end.
    entries: Vec<(u32, usize)>,
    words: Vec<Word>,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl Tuples {
    /// The tuple's number, and whether it is new.
    pub fn intern(&mut self, tag: u32, words: &[Word], store: &Store) -> (usize, bool) {
        let mut hasher = FxHasher::default();
        hasher.write_u32(tag);
        words.iter().for_each(|&word| hasher.write_u64(store.hash(word)));
        let hash = hasher.finish() as u32;
        let is_same = |&(other_hash, other): &(u32, u32)| {
            other_hash == hash
                && self.tag(other as usize) == tag
                && self.words(other as usize).iter().zip(words).all(|(&a, &b)| store.same(a, b))
        };
        if let Some(&(_, known)) = self.index.find(spread(hash), is_same) {
            return (known as usize, false);
        }
        let number = self.entries.len();
        self.index.insert_unique(spread(hash), (hash, number as u32), |&(hash, _)| spread(hash));
        self.words.extend(words);
        self.entries.push((tag, self.words.len()));
        (number, true)
    }

    #[inline]
    pub fn tag(&self, number: usize) -> u32 {
        self.entries[number].0
    }

    #[inline]
    pub fn predicate(&self, number: usize) -> NameId {
        NameId(self.tag(number))
    }

    #[inline]
    pub fn words(&self, number: usize) -> &[Word] {
        let start = number.checked_sub(1).map_or(0, |before| self.entries[before].1);
        &self.words[start..self.entries[number].1]
    }

    pub fn bytes(&self) -> usize {
        self.index.capacity() * 9 + size_of_val(&self.entries[..]) + size_of_val(&self.words[..])
    }
}

/// The arguments with which a condition is called. An argument that mixes symbols and gaps is
/// passed as it is only where `is_exact`: in a recursion it could grow for ever.
pub fn call_arguments(
    condition: &Condition,
    values: &[Word],
    is_exact: bool,
    store: &mut Store,
) -> Words {
    let argument = |pattern: &crate::ir::Pattern| {
        let mut variables = pattern.iter().filter_map(|piece| piece.variable());
        let is_mixed = pattern.len() > 1 && variables.any(|at| values[at.index()].is_open());
        if is_mixed && !is_exact { Word::FREE } else { store.instance(pattern, values) }
    };
    condition.atom.arguments.iter().map(argument).collect()
}

pub fn is_open(words: &[Word]) -> bool {
    words.iter().any(|word| word.is_open())
}

/// Whether a call knows more symbols than the open call that makes it. Even a weakly reducing
/// clause can do that, as in `p(X, a Y) <- p(a X, Y)` with `Y` open, and so go on for ever.
pub fn outgrows(callee: &[Word], caller: &[Word], store: &Store) -> bool {
    let known = |words: &[Word]| words.iter().map(|&word| store.known_len(word)).sum::<usize>();
    is_open(caller) && known(callee) > known(caller)
}
