//! Sets of states as the words of a bit set that are not zero. One form thus serves the sets of a few
//! states and those of nearly all, which are compared 64 states at a time.

use crate::ir::StateId;

/// The members of a set from state `64 * index` on. A set's blocks are sorted by index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Block {
    pub index: u32,
    pub bits: u64,
}

impl Block {
    #[inline]
    pub fn of(state: StateId) -> Self {
        Self { index: state.0 / 64, bits: 1 << (state.0 % 64) }
    }
}

#[inline]
pub fn members(set: &[Block]) -> impl Iterator<Item = StateId> {
    set.iter().flat_map(|&Block { index, mut bits }| {
        (0..bits.count_ones()).map(move |_| {
            let bit = bits.trailing_zeros();
            bits &= bits - 1;
            StateId(64 * index + bit)
        })
    })
}

/// A set with all its words, for looking up in. It is emptied in the time that it took to fill.
pub struct Bitmap {
    words: Vec<u64>,
    filled: Vec<u32>,
}

impl Bitmap {
    /// For the states below `state_count`.
    pub fn new(state_count: usize) -> Self {
        Self { words: vec![0; state_count.div_ceil(64)], filled: Vec::new() }
    }

    /// Makes this the union of `blocks`, which may come in any order.
    pub fn reset(&mut self, blocks: impl IntoIterator<Item = Block>) {
        self.filled.drain(..).for_each(|index| self.words[index as usize] = 0);
        for Block { index, bits } in blocks {
            let word = &mut self.words[index as usize];
            if *word == 0 {
                self.filled.push(index);
            }
            *word |= bits;
        }
    }

    pub fn blocks(&mut self) -> impl Iterator<Item = Block> {
        self.filled.sort_unstable();
        self.filled.iter().map(|&index| Block { index, bits: self.words[index as usize] })
    }

    #[inline]
    pub fn meets(&self, block: Block) -> bool {
        self.words[block.index as usize] & block.bits != 0
    }

    #[inline]
    pub fn includes(&self, block: Block) -> bool {
        block.bits & !self.words[block.index as usize] == 0
    }
}
