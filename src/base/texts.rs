//! Distinct texts, numbered as they are added.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::interner::{NumberTable, mix};

/// All the texts are in one string, so adding one allocates nothing.
#[derive(Clone, Default)]
pub struct Texts {
    joined: String,
    ends: Vec<usize>,
    /// The box keeps an alphabet, and so every language, small.
    numbers: Box<Numbers>,
}

#[derive(Clone, Default)]
struct Numbers {
    /// A short text is its own key. Among many, finding it then waits for memory once and not thrice.
    short: FxHashMap<ShortText, u32>,
    long: NumberTable,
}

/// The bytes of a text, in words that pack closely with a number.
type ShortText = [u32; 4];

impl Texts {
    pub fn with_capacity(count: usize) -> Self {
        Self { ends: Vec::with_capacity(count), ..Self::default() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, number: usize) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start..self.ends[number]]
    }

    #[inline]
    pub fn find(&self, text: &str) -> Option<usize> {
        let found = match short(text) {
            Some(key) => self.numbers.short.get(&key).copied(),
            None => self.numbers.long.find(hash(text), |known| self.get(known as usize) == text),
        };
        found.map(|number| number as usize)
    }

    /// The number of `text`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, text: &str) -> usize {
        self.find(text).unwrap_or_else(|| self.add(text))
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|number| self.get(number))
    }

    fn add(&mut self, text: &str) -> usize {
        let number = self.len();
        match short(text) {
            Some(key) => _ = self.numbers.short.insert(key, number as u32),
            None => _ = self.numbers.long.find_or_insert(hash(text), number as u32, |_| false),
        }
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
        number
    }
}

#[inline]
fn short(text: &str) -> Option<ShortText> {
    (text.len() < size_of::<ShortText>()).then(|| {
        // The leading 1 tells where the bytes begin.
        let key = text.bytes().fold(1, |key, byte| key << 8 | u128::from(byte));
        [0, 32, 64, 96].map(|shift| (key >> shift) as u32)
    })
}

#[inline]
fn hash(text: &str) -> u32 {
    mix(FxBuildHasher.hash_one(text.as_bytes())) as u32
}

impl PartialEq for Texts {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Texts {}

impl std::fmt::Debug for Texts {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_that_differ_only_in_length_have_their_own_numbers() {
        let of_length = |length| ["\0", "\u{1}", "a"].map(|letter| letter.repeat(length));
        let given: Vec<String> = (1..40).flat_map(of_length).chain([String::new()]).collect();
        let mut texts = Texts::default();
        for (number, text) in given.iter().enumerate() {
            assert_eq!((texts.find(text), texts.intern(text)), (None, number));
        }
        assert!(given.iter().map(|text| texts.intern(text)).eq(0..given.len()));
        assert!(texts.iter().eq(&given));
    }
}
