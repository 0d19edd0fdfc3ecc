//! What is asked of random words, and how large they come out.

use std::ops::RangeInclusive;

use crate::query::resolution::Answer;

/// Most words have up to this many symbols more than they must: about a line of text.
pub const USUAL_SLACK: u64 = 60;
/// A symbol is held in a word, among the words seen, and as text.
pub const BYTES_PER_SYMBOL: usize = 12;

pub struct Request {
    pub count: usize,
    pub seed: u64,
    pub lengths: RangeInclusive<usize>,
    pub near_misses: bool,
}

/// The symbols in all the words of a tuple.
pub fn length(tuple: &Answer) -> usize {
    tuple.iter().map(Vec::len).sum()
}
