//! Hash tables that number what they are given, for the millions of sets of a construction.

use crate::ir::StateId;

/// Scrambles a word, so that every bit of the result depends on every bit given.
#[inline]
pub fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}

#[inline]
pub fn hash_words(words: impl IntoIterator<Item = u64>) -> u32 {
    (mix(words.into_iter().fold(0, |hash, word| mix(hash ^ word))) >> 32) as u32
}

/// Finds the number of a value that is stored elsewhere. A slot holds the hash beside the number,
/// so neither a mismatch nor growing the table touches a stored value.
pub struct NumberTable {
    /// The hash in the high half and one more than the number in the low half, or zero.
    slots: Vec<u64>,
    used: usize,
}

impl NumberTable {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { slots: vec![0; 2 * capacity.max(8)], used: 0 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.slots.as_slice())
    }

    /// Slots are in the order of their hashes, so growing writes the new table from left to right.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Reads the slots of hashes that are about to be looked up, so that the cache misses overlap.
    #[inline]
    pub fn prefetch(&self, hashes: impl Iterator<Item = u32>) {
        std::hint::black_box(hashes.fold(0, |any, hash| any | self.slots[self.home(hash)]));
    }

    /// The number with this hash that `is_match` accepts; failing that `fresh`, which is entered.
    #[inline]
    pub fn find_or_insert(&mut self, hash: u32, fresh: u32, is_match: impl Fn(u32) -> bool) -> u32 {
        let place = self.probe(hash, is_match);
        if self.slots[place] != 0 {
            return self.slots[place] as u32 - 1;
        }
        self.slots[place] = u64::from(hash) << 32 | u64::from(fresh + 1);
        self.used += 1;
        if self.used * 8 > self.slots.len() * 5 {
            self.grow();
        }
        fresh
    }

    /// The slot that matches, or else the first free one.
    #[inline]
    fn probe(&self, hash: u32, is_match: impl Fn(u32) -> bool) -> usize {
        let mut place = self.home(hash);
        loop {
            let slot = self.slots[place];
            if slot == 0 || ((slot >> 32) as u32 == hash && is_match(slot as u32 - 1)) {
                return place;
            }
            place = if place + 1 == self.slots.len() { 0 } else { place + 1 };
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![0; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot != 0 {
                let place = self.probe((slot >> 32) as u32, |_| false);
                self.slots[place] = slot;
            }
        }
    }
}

/// Numbers lists of states from 0, in the order in which they are first given.
pub struct ListInterner {
    starts: Vec<usize>,
    states: Vec<StateId>,
    table: NumberTable,
    /// One more than the number of each list of one state. Those need no hashing.
    singletons: Vec<u32>,
}

impl ListInterner {
    /// For lists of the states below `state_count`.
    pub fn new(state_count: usize) -> Self {
        let (table, singletons) = (NumberTable::with_capacity(0), vec![0; state_count]);
        Self { starts: vec![0], states: Vec::new(), table, singletons }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.starts.as_slice())
            + size_of_val(self.states.as_slice())
            + self.table.bytes()
    }

    #[inline]
    pub fn get(&self, number: StateId) -> &[StateId] {
        &self.states[self.starts[number.index()]..self.starts[number.index() + 1]]
    }

    /// The lists with these numbers, one after another.
    #[inline]
    pub fn concatenated(&self, numbers: std::ops::Range<usize>) -> &[StateId] {
        &self.states[self.starts[numbers.start]..self.starts[numbers.end]]
    }

    /// See [`NumberTable::prefetch`].
    #[inline]
    pub fn prefetch_singletons(&self, states: impl Iterator<Item = StateId>) {
        std::hint::black_box(states.fold(0, |any, state| any | self.singletons[state.index()]));
    }

    #[inline]
    pub fn intern(&mut self, list: &[StateId]) -> StateId {
        let fresh = self.len() as u32;
        let number = if let [only] = list {
            let entry = &mut self.singletons[only.index()];
            if *entry == 0 {
                *entry = fresh + 1;
            }
            *entry - 1
        } else {
            let pairs = list
                .chunks(2)
                .map(|pair| u64::from(pair[0].0) << 32 | u64::from(pair[pair.len() - 1].0));
            let Self { starts, states, table, .. } = self;
            table.find_or_insert(hash_words(pairs), fresh, |number| {
                states[starts[number as usize]..starts[number as usize + 1]] == *list
            })
        };
        if number == fresh {
            self.states.extend_from_slice(list);
            self.starts.push(self.states.len());
        }
        StateId(number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_with_one_hash_keep_their_numbers_as_the_table_grows() {
        let mut table = NumberTable::with_capacity(0);
        for round in 0..2 {
            for value in 0..100 {
                let fresh = value + 1000 * round;
                assert_eq!(table.find_or_insert(u32::MAX, fresh, |known| known == value), value);
            }
        }
    }

    #[test]
    fn lists_are_numbered_as_they_are_first_given() {
        let mut lists = ListInterner::new(3);
        let given: [&[u32]; 7] = [&[2], &[], &[0, 2], &[2], &[0, 2, 2], &[], &[0, 2]];
        let numbers = given
            .map(|list| lists.intern(&list.iter().copied().map(StateId).collect::<Vec<_>>()).0);
        assert_eq!(numbers, [0, 1, 2, 0, 3, 1, 2]);
    }
}
