//! Hash tables that number what they are given, for the millions of sets of a construction.

use super::id::Id;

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
///
/// It is not a `hashbrown` table because that has no way to [prefetch](Self::prefetch), and the
/// benchmark's `min-dfa` rows spend most of their time waiting for memory.
#[derive(Clone)]
pub struct NumberTable {
    /// The hash in the high half and one more than the number in the low half, or zero.
    slots: Vec<u64>,
    used: usize,
}

impl Default for NumberTable {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl NumberTable {
    /// So many look-ups keep the memory busy, and their slots still stay in the first-level cache.
    pub const BATCH: usize = 128;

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

    /// The number with this hash that `is_match` accepts.
    #[inline]
    pub fn find(&self, hash: u32, is_match: impl Fn(u32) -> bool) -> Option<u32> {
        (self.slots[self.probe(hash, is_match)] as u32).checked_sub(1)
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
        // Linear probing slows down sharply in a table that is more than about 5/8 full.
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

/// Numbers lists of ids from 0, in the order in which they are first given.
pub struct ListInterner<N> {
    starts: Vec<usize>,
    ids: Vec<N>,
    table: NumberTable,
    /// One more than the number of each list of one id. Those need no hashing.
    singletons: Vec<u32>,
}

impl<N: Id> ListInterner<N> {
    /// For lists of the ids below `id_count`.
    pub fn new(id_count: usize) -> Self {
        let (table, singletons) = (NumberTable::default(), vec![0; id_count]);
        Self { starts: vec![0], ids: Vec::new(), table, singletons }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.starts.as_slice()) + size_of_val(self.ids.as_slice()) + self.table.bytes()
    }

    #[inline]
    pub fn get(&self, number: N) -> &[N] {
        &self.ids[self.starts[number.index()]..self.starts[number.index() + 1]]
    }

    /// The lists with these numbers, one after another.
    #[inline]
    pub fn concatenated(&self, numbers: std::ops::Range<usize>) -> &[N] {
        &self.ids[self.starts[numbers.start]..self.starts[numbers.end]]
    }

    /// See [`NumberTable::prefetch`].
    #[inline]
    pub fn prefetch_singletons(&self, ids: impl Iterator<Item = N>) {
        std::hint::black_box(ids.fold(0, |any, id| any | self.singletons[id.index()]));
    }

    #[inline]
    pub fn intern(&mut self, list: &[N]) -> N {
        let [only] = *list else { return self.intern_by_hash(list) };
        let entry = &mut self.singletons[only.index()];
        if *entry == 0 {
            *entry = self.starts.len() as u32;
            self.ids.push(only);
            self.starts.push(self.ids.len());
        }
        N::new(*entry as usize - 1)
    }

    fn intern_by_hash(&mut self, list: &[N]) -> N {
        let fresh = self.len() as u32;
        let pairs = list
            .chunks(2)
            .map(|pair| (pair[0].index() as u64) << 32 | pair[pair.len() - 1].index() as u64);
        let Self { starts, ids, table, .. } = self;
        let number = table.find_or_insert(hash_words(pairs), fresh, |number| {
            ids[starts[number as usize]..starts[number as usize + 1]] == *list
        });
        if number == fresh {
            self.ids.extend_from_slice(list);
            self.starts.push(self.ids.len());
        }
        N::new(number as usize)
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
        let numbers = given.map(|list| lists.intern(list));
        assert_eq!(numbers, [0, 1, 2, 0, 3, 1, 2]);
    }
}
