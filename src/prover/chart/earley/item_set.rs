//! The Earley set under construction. Origins are bits, so completion ORs 64 items at a time.

use rustc_hash::FxHashMap;

use crate::prover::chart::grammar::{DotId, Grammar};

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

pub struct ItemSet {
    entries: Vec<Items>,
    /// Where each dot's first block is in `entries`. Never cleared: a place counts only if the
    /// entry there has that dot.
    first_blocks: Vec<u32>,
    /// Where the other blocks are, by `Items::key`.
    other_blocks: FxHashMap<u64, u32>,
    /// The items that were added and are yet to be processed.
    fresh: Vec<Items>,
}

impl ItemSet {
    pub fn new(grammar: &Grammar) -> Self {
        Self {
            entries: Vec::new(),
            first_blocks: vec![0; grammar.dot_count()],
            other_blocks: FxHashMap::default(),
            fresh: Vec::new(),
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.fresh.clear();
        let used = self.other_blocks.len();
        if used > 0 {
            self.other_blocks.clear();
            // Clearing costs the capacity, which one crowded set must not leave to all the rest.
            self.other_blocks.shrink_to(8 * used + 256);
        }
    }

    #[inline(always)]
    pub fn add(&mut self, items: Items) {
        let end = self.entries.len() as u32;
        let first = &mut self.first_blocks[items.dot.index()];
        let place = match self.entries.get(*first as usize) {
            Some(entry) if entry.key() == items.key() => *first,
            Some(entry) if entry.dot == items.dot => {
                *self.other_blocks.entry(items.key()).or_insert(end)
            }
            _ => {
                *first = end;
                end
            }
        };
        let Some(entry) = self.entries.get_mut(place as usize) else {
            self.entries.push(items);
            return self.fresh.push(items);
        };
        let mask = items.mask & !entry.mask;
        if mask != 0 {
            entry.mask |= mask;
            self.fresh.push(Items { mask, ..items });
        }
    }

    #[inline]
    pub fn take_fresh(&mut self) -> Option<Items> {
        self.fresh.pop()
    }

    pub fn entries(&self) -> &[Items] {
        &self.entries
    }
}
