//! Sets of states in a fixed number of words.

use std::ops::BitOrAssign;

use crate::ir::StateId;
use crate::passes::automata::interner::hash_words;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);

    #[inline]
    pub fn insert(&mut self, state: StateId) {
        self.0[state.index() / 64] |= 1 << (state.index() % 64);
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(0, |any, (a, b)| any | a & b) != 0
    }

    #[inline]
    pub fn hash(&self) -> u32 {
        hash_words(self.0)
    }

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(StateId)) {
        for (index, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(StateId::new(64 * index + word.trailing_zeros() as usize));
                word &= word - 1;
            }
        }
    }
}

impl<const WORDS: usize> BitOrAssign<&Self> for Bits<WORDS> {
    #[inline]
    fn bitor_assign(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }
}

impl<const WORDS: usize> FromIterator<StateId> for Bits<WORDS> {
    fn from_iter<States: IntoIterator<Item = StateId>>(states: States) -> Self {
        let mut set = Self::EMPTY;
        states.into_iter().for_each(|state| set.insert(state));
        set
    }
}
