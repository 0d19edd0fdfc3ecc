//! A summary of a language that does not depend on its grammar.
//!
//! Each letter has an arbitrary weight, and belongs to one of a few lanes. A profile holds the weight
//! of the lightest word, and for each lane that of the lightest word that begins with, ends with and
//! contains one of its letters. Equal languages have equal profiles, and a subset's words are no lighter.

use std::ops::Range;

use crate::base::interner::mix;

/// One for each bit of a mask.
const MOST_END_LANES: usize = u64::BITS as usize;
/// One for each token of SQL. A comma that shared a lane with a keyword would not tell a list from its item.
const MOST_INNER_LANES: usize = 640;
/// Huge grammars get fewer, to keep these within 16 MiB.
const INNER_LANES_IN_ALL: usize = 1 << 22;
/// The weight of a word that does not exist, or is too long to matter.
const NONE: u32 = u32::MAX;
/// Letters weigh from this to twice as much, so the lightest words are about the shortest.
pub const LIGHTEST_LETTER: u32 = 1 << 10;

/// How many lanes there are for the letters at each end, and for the letters anywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Widths {
    ends: usize,
    anywhere: usize,
}

impl Widths {
    pub fn new(letter_count: usize, symbol_count: usize) -> Self {
        let ends = letter_count.clamp(1, MOST_END_LANES);
        let affordable = MOST_INNER_LANES.min(INNER_LANES_IN_ALL / symbol_count.max(1));
        Self { ends, anywhere: letter_count.min(affordable).max(ends) }
    }

    fn ranges(self) -> [Range<usize>; 3] {
        let Self { ends, anywhere } = self;
        [0..ends, ends..2 * ends, 2 * ends..2 * ends + anywhere]
    }

    pub fn total(self) -> usize {
        2 * self.ends + self.anywhere
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    pub lightest: u32,
    /// The lanes of first letters, then of last letters, then of any letters.
    pub lanes: Vec<u32>,
    widths: Widths,
}

impl Profile {
    pub fn of_nothing(widths: Widths) -> Self {
        Self { lightest: NONE, lanes: vec![NONE; widths.total()], widths }
    }

    pub fn of_empty_word(widths: Widths) -> Self {
        Self { lightest: 0, ..Self::of_nothing(widths) }
    }

    pub fn of_letter(letter: usize, widths: Widths) -> Self {
        let lightest =
            LIGHTEST_LETTER + (mix(letter as u64 + 1) % u64::from(LIGHTEST_LETTER)) as u32;
        let mut profile = Self { lightest, ..Self::of_nothing(widths) };
        for kind in widths.ranges() {
            profile.lanes[kind.start + letter % kind.len()] = lightest;
        }
        profile
    }

    /// Becomes the profile of this language followed by `next`.
    pub fn append(&mut self, next: &Profile) {
        let (before, after) = (self.lightest, next.lightest);
        let only_if_empty = |weight| if weight == 0 { 0 } else { NONE };
        // What is added to a lane's weight if its letter is in the first part, or in the second.
        let additions =
            [(after, only_if_empty(before)), (only_if_empty(after), before), (after, before)];
        for (kind, (in_first, in_second)) in self.widths.ranges().into_iter().zip(additions) {
            for (own, other) in self.lanes[kind.clone()].iter_mut().zip(&next.lanes[kind]) {
                *own = own.saturating_add(in_first).min(other.saturating_add(in_second));
            }
        }
        self.lightest = before.saturating_add(after);
    }

    /// Becomes the profile of the union, and returns whether that is a change.
    pub fn include(&mut self, other: &Profile) -> bool {
        let grows = !other.fits_within(self);
        self.lightest = self.lightest.min(other.lightest);
        self.lanes.iter_mut().zip(&other.lanes).for_each(|(own, &other)| *own = other.min(*own));
        grows
    }

    /// False only if this language is no subset of the other.
    pub fn fits_within(&self, other: &Profile) -> bool {
        self.lightest >= other.lightest
            && self.lanes.iter().zip(&other.lanes).all(|(own, other)| own >= other)
    }

    pub fn distance(&self, other: &Profile) -> usize {
        let differing = self.lanes.iter().zip(&other.lanes).filter(|(own, other)| own != other);
        differing.count() + usize::from(self.lightest != other.lightest)
    }

    /// A bit for each lane that has the first letter of some word.
    pub fn mask(&self) -> u64 {
        let lanes = self.lanes[..self.widths.ends].iter().rev();
        lanes.fold(0, |mask, &weight| mask << 1 | u64::from(weight != NONE))
    }
}
