//! The Earley set under construction. Origins are bits, so completion ORs 64 items at a time.

use crate::query::parsing::grammar::DotId;

const BLOCK: u32 = u64::BITS;

/// The items of one dot whose origins lie in one block of 64 positions.
#[derive(Clone, Copy, Debug)]
pub struct Items {
    pub dot: DotId,
    block: u32,
    mask: u64,
}

impl Items {
    #[inline]
    pub fn one(dot: DotId, origin: u32) -> Self {
        Self { dot, block: origin / BLOCK, mask: 1 << (origin % BLOCK) }
    }

    #[inline]
    pub fn at(self, dot: DotId) -> Self {
        Self { dot, ..self }
    }

    #[inline]
    pub fn advanced(self) -> Self {
        self.at(self.dot.advanced())
    }

    /// Orders items by dot, then by origin.
    #[inline]
    pub fn key(self) -> u64 {
        u64::from(self.dot.0) << 32 | u64::from(self.block)
    }

    #[inline]
    pub fn has_origin(self, origin: u32) -> bool {
        self.block == origin / BLOCK && self.mask >> (origin % BLOCK) & 1 == 1
    }

    #[inline]
    pub fn sole_origin(self) -> Option<u32> {
        self.mask.is_power_of_two().then(|| self.block * BLOCK + self.mask.trailing_zeros())
    }

    /// Ascending.
    #[inline]
    pub fn origins(self) -> impl Iterator<Item = u32> {
        let mut mask = self.mask;
        std::iter::from_fn(move || {
            let bit = (mask != 0).then(|| mask.trailing_zeros())?;
            mask &= mask - 1;
            Some(self.block * BLOCK + bit)
        })
    }
}

/// A hash table that is cleared in constant time. It is cleared for every symbol, which a general
/// table would make the main cost of the benchmark's `palindrome` row.
pub struct ItemSet {
    entries: Vec<Items>,
    /// Open addressing, at most a quarter full. The length is a power of two.
    slots: Vec<Slot>,
    /// Slots that were filled before the last clearing have a smaller one, and count as free.
    generation: u32,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    generation: u32,
    /// In `entries`.
    place: u32,
}

impl Default for ItemSet {
    fn default() -> Self {
        Self { entries: Vec::new(), slots: vec![Slot::default(); 256], generation: 1 }
    }
}

impl ItemSet {
    /// A set serves one word, which has fewer symbols than there are generations.
    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.generation += 1;
    }

    /// Returns those of `items` that are new, if any is.
    #[inline(always)]
    pub fn insert(&mut self, items: Items) -> Option<Items> {
        let hash = items.key().wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        let mut index = ((hash * self.slots.len() as u64) >> 32) as usize;
        while self.slots[index].generation == self.generation {
            let entry = &mut self.entries[self.slots[index].place as usize];
            if (entry.dot, entry.block) == (items.dot, items.block) {
                let mask = items.mask & !entry.mask;
                entry.mask |= mask;
                return (mask != 0).then_some(Items { mask, ..items });
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
        self.slots[index] = Slot { generation: self.generation, place: self.entries.len() as u32 };
        self.entries.push(items);
        if 4 * self.entries.len() > self.slots.len() {
            self.grow();
        }
        Some(items)
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![Slot::default(); 2 * self.slots.len()];
        for items in std::mem::take(&mut self.entries) {
            self.insert(items);
        }
    }

    pub fn entries(&self) -> &[Items] {
        &self.entries
    }
}
