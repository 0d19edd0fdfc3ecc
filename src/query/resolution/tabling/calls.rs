//! Numbers atoms by their symbols, wherever those are held.

use super::rule::Condition;
use super::unifiers::Words;
use crate::base::interner::{NumberTable, hash_words};
use crate::ir::{Groups, NameId};
use crate::query::resolution::store::{Store, Word};

/// Tuples of words, each under a tag such as a predicate.
#[derive(Default)]
pub struct Tuples {
    numbers: NumberTable,
    tags: Vec<u32>,
    words: Groups<Word>,
}

impl Tuples {
    /// The tuple's number, and whether it is new.
    pub fn intern(&mut self, tag: u32, words: &[Word], store: &Store) -> (usize, bool) {
        let hash =
            hash_words([tag.into()].into_iter().chain(words.iter().map(|&it| store.hash(it))));
        let fresh = self.tags.len() as u32;
        let number = self.numbers.find_or_insert(hash, fresh, |known| {
            let mut pairs = self.words.get(known as usize).iter().zip(words);
            self.tags[known as usize] == tag && pairs.all(|(&a, &b)| store.same(a, b))
        });
        if number == fresh {
            self.tags.push(tag);
            self.words.push_group(words.iter().copied());
        }
        (number as usize, number == fresh)
    }

    #[inline]
    pub fn predicate(&self, number: usize) -> NameId {
        NameId(self.tags[number])
    }

    #[inline]
    pub fn words(&self, number: usize) -> &[Word] {
        self.words.get(number)
    }

    pub fn bytes(&self) -> usize {
        self.numbers.bytes() + size_of_val(&self.tags[..]) + self.words.bytes()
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
