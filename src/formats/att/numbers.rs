//! The numbers that a file gives its states, which may have gaps and be huge.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::ir::StateId;

/// Gives each number a key. A small number is its own key, so that most files need no hashing.
pub struct Numbers {
    small: FixedBitSet,
    large: IndexSet<u64, FxBuildHasher>,
    count: usize,
}

/// The states in the order of their numbers.
pub struct Numbering {
    /// The state of each key. Empty if every key is its own state.
    states: Vec<StateId>,
    /// The numbers, unless they are 0, 1, 2, …
    pub names: Vec<Box<str>>,
}

impl Numbers {
    /// For a file of `length` bytes, which has at most half as many states. Keys have 32 bits, and
    /// half of them are left for the large numbers.
    pub fn new(length: usize) -> Self {
        let small = FixedBitSet::with_capacity((length / 2 + 1).min(1 << 31));
        Self { small, large: IndexSet::default(), count: 0 }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn has_zero(&self) -> bool {
        self.small.contains(0)
    }

    #[inline]
    pub fn key(&mut self, number: u64) -> StateId {
        let (key, is_new) = if number < self.small.len() as u64 {
            (number as usize, !self.small.put(number as usize))
        } else {
            let (index, is_new) = self.large.insert_full(number);
            (self.small.len() + index, is_new)
        };
        self.count += usize::from(is_new);
        StateId::new(key)
    }

    pub fn finish(self) -> Numbering {
        if self.large.is_empty() && self.small.maximum().is_some_and(|last| last + 1 == self.count)
        {
            return Numbering { states: Vec::new(), names: Vec::new() };
        }
        let small = self.small.ones().map(|key| (key as u64, key));
        let large = self.large.iter().copied().zip(self.small.len()..).sorted_unstable();
        let mut states = vec![StateId::default(); self.small.len() + self.large.len()];
        let mut names = Vec::with_capacity(self.count);
        for (number, key) in small.chain(large) {
            states[key] = StateId::new(names.len());
            names.push(itoa::Buffer::new().format(number).into());
        }
        Numbering { states, names }
    }
}

impl Numbering {
    #[inline]
    pub fn state(&self, key: StateId) -> StateId {
        self.states.get(key.index()).copied().unwrap_or(key)
    }
}
