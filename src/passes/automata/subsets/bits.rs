//! Sets of states in a fixed number of words.

use std::ops::BitOrAssign;

use crate::base::interner::hash_words;
use crate::ir::StateId;

#[derive(Clone, Copy, Debug)]
pub struct Bits<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    pub const EMPTY: Self = Self([0; WORDS]);

    #[inline]
    pub fn insert(&mut self, state: StateId) {
        self.0[state.index() / 64] |= 1 << (state.index() % 64);
    }

    #[inline]
    pub fn remove(&mut self, state: StateId) {
        self.0[state.index() / 64] &= !(1 << (state.index() % 64));
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.0[state.index() / 64] >> (state.index() % 64) & 1 != 0
    }

    /// The eight states from `8 * index`, as bits.
    #[inline]
    pub fn byte(&self, index: usize) -> u8 {
        self.0[index / 8].to_le_bytes()[index % 8]
    }

    /// The union of the sets that `images` has for this set's states.
    pub fn image(&self, images: &[Self]) -> Self {
        let mut union = Self::EMPTY;
        self.for_each(|state| union |= &images[state.index()]);
        union
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        !self.meets(self)
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        self.any_word(other, |own, other| own & other)
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        !self.any_word(other, |own, other| own & !other)
    }

    /// Without a branch for each word, so that it compiles to vector instructions.
    #[inline]
    fn any_word(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> bool {
        (0..WORDS).fold(0, |any, index| any | combine(self.0[index], other.0[index])) != 0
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

impl<const WORDS: usize> PartialEq for Bits<WORDS> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        !self.any_word(other, |own, other| own ^ other)
    }
}

impl<const WORDS: usize> BitOrAssign<&Self> for Bits<WORDS> {
    #[inline]
    fn bitor_assign(&mut self, other: &Self) {
        for index in 0..WORDS {
            self.0[index] |= other.0[index];
        }
    }
}

impl<const WORDS: usize> FromIterator<StateId> for Bits<WORDS> {
    fn from_iter<States: IntoIterator<Item = StateId>>(states: States) -> Self {
        let mut set = Self::EMPTY;
        states.into_iter().for_each(|state| set.insert(state));
        set
    }
}
