//! The words that one search meets. Most are spans of the input, so none is copied or read to be
//! hashed.

use std::ops::Range;

use itertools::Either;
use rustc_hash::FxHashMap;

use crate::ir::{Groups, Pattern, Piece, Symbol, Terminal};

/// Stands for any non-empty word. A word with a gap in it is *open*: it is a set of words.
pub const GAP: Symbol = Symbol::from_code(u32::MAX - 2);

/// A set of symbols that may hold more than it was given: a bit for each code modulo 128.
pub type Mask = u128;

#[inline]
pub fn mask(symbol: Symbol) -> Mask {
    if symbol == GAP { Mask::MAX } else { 1 << (symbol.code() % Mask::BITS) }
}

/// What the store needs for each symbol that it holds.
pub const BYTES_PER_SYMBOL: usize = size_of::<Symbol>() + size_of::<u64>();

/// A word of some [`Store`]. `==` compares places; [`Store::same`] compares symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    start: u32,
    len: u32,
    layout: Layout,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Layout {
    Span,
    OpenSpan,
    /// `start` is a position in `Store::joins`.
    Joined,
}

impl Word {
    /// A lone gap: the value of a variable of which nothing is known.
    pub const FREE: Word = Word { start: 0, len: 1, layout: Layout::OpenSpan };
    pub const EMPTY: Word = Word { start: 0, len: 0, layout: Layout::Span };

    #[inline]
    pub fn len(self) -> usize {
        self.len as usize
    }

    #[inline]
    pub fn is_open(self) -> bool {
        self.layout == Layout::OpenSpan
    }

    #[inline]
    pub fn is_free(self) -> bool {
        self.is_open() && self.len == 1
    }

    #[inline]
    fn range(self) -> Range<usize> {
        debug_assert!(self.layout != Layout::Joined);
        self.start as usize..self.start as usize + self.len()
    }
}

/// A concatenation that has not been written out, so that a long answer is built in linear time.
struct Join {
    hash: u64,
    /// The base of the hash, to the power of the length.
    power: u64,
}

pub struct Store {
    symbols: Vec<Symbol>,
    /// The polynomial hash of each prefix of `symbols`.
    prefixes: Vec<u64>,
    powers: Vec<u64>,
    /// Where `symbols` has a gap, in order.
    gaps: Vec<u32>,
    /// The symbols in each [`BLOCK`] of `symbols`.
    blocks: Vec<Mask>,
    /// The long instances that have been written out, by hash.
    written: FxHashMap<u64, Word>,
    joins: Vec<Join>,
    /// For each of `joins`.
    parts: Groups<Word>,
}

/// So many symbols are passed over at once, and compared in about the time of a look-up.
const BLOCK: usize = 64;

/// A Mersenne prime, so that reducing by it is a shift and an add. The base is arbitrary.
const MODULUS: u64 = (1 << 61) - 1;
const BASE: u64 = 0x0A3C_59D1_E7B2_4F6D;

#[inline]
fn multiply_add(a: u64, b: u64, addend: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b) + u128::from(addend);
    let folded = (wide as u64 & MODULUS) + (wide >> 61) as u64;
    if folded >= MODULUS { folded - MODULUS } else { folded }
}

impl Default for Store {
    fn default() -> Self {
        let mut store = Self {
            symbols: Vec::new(),
            prefixes: vec![0],
            powers: vec![1],
            gaps: Vec::new(),
            blocks: Vec::new(),
            written: FxHashMap::default(),
            joins: Vec::new(),
            parts: Groups::default(),
        };
        store.add([GAP]);
        store
    }
}

impl Store {
    pub fn add(&mut self, symbols: impl IntoIterator<Item = Symbol>) -> Word {
        let start = self.symbols.len();
        self.symbols.extend(symbols);
        self.finish(start)
    }

    /// Hashes the symbols added last, and returns the word from `start` to the end.
    fn finish(&mut self, start: usize) -> Word {
        for position in self.prefixes.len() - 1..self.symbols.len() {
            let symbol = self.symbols[position];
            if symbol == GAP {
                self.gaps.push(position as u32);
            }
            self.blocks.resize(position / BLOCK + 1, 0);
            self.blocks[position / BLOCK] |= mask(symbol);
            self.prefixes.push(multiply_add(self.prefixes[position], BASE, symbol.code().into()));
        }
        self.span(start..self.symbols.len())
    }

    fn span(&mut self, range: Range<usize>) -> Word {
        for exponent in self.powers.len()..=range.len() {
            self.powers.push(multiply_add(self.powers[exponent - 1], BASE, 0));
        }
        let layout = self.layout(range.clone());
        Word { start: range.start as u32, len: range.len() as u32, layout }
    }

    fn layout(&self, range: Range<usize>) -> Layout {
        let next = self.gaps.partition_point(|&gap| (gap as usize) < range.start);
        let is_open = self.gaps.get(next).is_some_and(|&gap| (gap as usize) < range.end);
        if is_open { Layout::OpenSpan } else { Layout::Span }
    }

    /// The symbols of a word, less its gaps.
    pub fn known_len(&self, word: Word) -> usize {
        if !word.is_open() {
            return word.len();
        }
        let gaps_before = |position| self.gaps.partition_point(|&gap| gap < position);
        word.len() + gaps_before(word.start) - gaps_before(word.start + word.len)
    }

    /// The symbols of a word that is not joined.
    #[inline]
    pub fn slice(&self, word: Word) -> &[Symbol] {
        &self.symbols[word.range()]
    }

    /// `len` symbols from `offset` on, of a word that is not joined.
    #[inline]
    pub fn part(&self, word: Word, offset: usize, len: usize) -> Word {
        let start = word.start as usize + offset;
        let layout = if word.is_open() { self.layout(start..start + len) } else { Layout::Span };
        Word { start: start as u32, len: len as u32, layout }
    }

    /// The first of some `offsets` in a span at which the symbol may be `wanted`, or their end.
    #[inline]
    pub fn find(&self, word: Word, offsets: Range<usize>, wanted: Mask) -> usize {
        let start = word.start as usize;
        let (mut position, end) = (start + offsets.start, start + offsets.end);
        while position < end && mask(self.symbols[position]) & wanted == 0 {
            position += 1;
            while position < end && self.blocks[position / BLOCK] & wanted == 0 {
                position = (position / BLOCK + 1) * BLOCK;
            }
        }
        position.min(end) - start
    }

    /// The spans that make up a word, in order.
    fn spans(&self, word: Word) -> impl Iterator<Item = Word> + '_ {
        if word.layout != Layout::Joined {
            return Either::Left(std::iter::once(word));
        }
        let mut pending = vec![word];
        Either::Right(std::iter::from_fn(move || {
            loop {
                let next = pending.pop()?;
                if next.layout != Layout::Joined {
                    return Some(next);
                }
                pending.extend(self.parts.get(next.start as usize).iter().rev());
            }
        }))
    }

    pub fn symbols(&self, word: Word) -> impl Iterator<Item = Symbol> + '_ {
        self.spans(word).flat_map(|span| self.slice(span)).copied()
    }

    pub fn pattern(&self, word: Word) -> Pattern {
        self.symbols(word).map(|symbol| Piece::Terminal(Terminal::single(symbol))).collect()
    }

    /// Depends on the symbols alone.
    #[inline]
    pub fn hash(&self, word: Word) -> u64 {
        if word.layout == Layout::Joined {
            return self.joins[word.start as usize].hash;
        }
        let Range { start, end } = word.range();
        multiply_add(MODULUS - self.prefixes[start], self.powers[word.len()], self.prefixes[end])
    }

    #[inline]
    pub fn same(&self, a: Word, b: Word) -> bool {
        if a == b {
            true
        } else if a.len != b.len || self.hash(a) != self.hash(b) {
            false
        } else if a.layout == Layout::Joined || b.layout == Layout::Joined {
            self.symbols(a).eq(self.symbols(b))
        } else {
            // Without an early exit the comparison is vectorised, and equal hashes seldom lie.
            self.slice(a).iter().zip(self.slice(b)).fold(true, |same, (x, y)| same & (x == y))
        }
    }

    /// The concatenation of ground words, none of which is copied.
    pub fn join(&mut self, words: &[Word]) -> Word {
        let parts = words.iter().copied().filter(|word| word.len > 0);
        if parts.clone().nth(1).is_none() {
            return parts.clone().next().unwrap_or(Word::EMPTY);
        }
        let (mut hash, mut power, mut len) = (0, 1, 0);
        for part in parts.clone() {
            let shift = match part.layout {
                Layout::Joined => self.joins[part.start as usize].power,
                _ => self.powers[part.len()],
            };
            hash = multiply_add(hash, shift, self.hash(part));
            power = multiply_add(power, shift, 0);
            len += part.len;
        }
        self.parts.push_group(parts);
        self.joins.push(Join { hash, power });
        Word { start: self.joins.len() as u32 - 1, len, layout: Layout::Joined }
    }

    /// A pattern with ground values for its variables, which are not copied.
    pub fn join_instance(&mut self, pattern: &[Piece], values: &[Word]) -> Word {
        let runs = pattern.chunk_by(|a, b| a.variable().is_none() && b.variable().is_none());
        let parts: smallvec::SmallVec<[Word; 6]> = runs
            .map(|run| match run[0] {
                Piece::Variable(variable) => values[variable.index()],
                Piece::Terminal(_) => self.instance(run, values),
            })
            .collect();
        self.join(&parts)
    }

    /// A word as a span.
    pub fn flatten(&mut self, word: Word) -> Word {
        if word.layout != Layout::Joined {
            return word;
        }
        let start = self.symbols.len();
        self.copy(word);
        self.finish_instance(start)
    }

    /// Prefers an earlier copy, whose parts the tables then know by place without reading them.
    fn finish_instance(&mut self, start: usize) -> Word {
        let word = self.finish(start);
        if word.len() < BLOCK {
            return word;
        }
        let earlier = *self.written.entry(self.hash(word)).or_insert(word);
        if self.same(earlier, word) { earlier } else { word }
    }

    fn copy(&mut self, word: Word) {
        let spans: smallvec::SmallVec<[Word; 1]> = self.spans(word).collect();
        spans.into_iter().for_each(|span| self.symbols.extend_from_within(span.range()));
    }

    /// A pattern with values for its variables, as a span. Copies only what is not in place yet.
    #[inline]
    pub fn instance(&mut self, pattern: &[Piece], values: &[Word]) -> Word {
        match pattern {
            [Piece::Variable(variable)] => self.flatten(values[variable.index()]),
            _ => self.compound_instance(pattern, values),
        }
    }

    fn compound_instance(&mut self, pattern: &[Piece], values: &[Word]) -> Word {
        let mut start = self.anchor(pattern, values).unwrap_or(self.symbols.len());
        let (mut end, mut rest) = (start, pattern);
        while let [piece, later @ ..] = rest {
            end += match *piece {
                Piece::Terminal(terminal) if self.symbols.get(end) == Some(&terminal.first) => 1,
                Piece::Variable(variable) if self.is_at(values[variable.index()], end) => {
                    values[variable.index()].len()
                }
                _ => break,
            };
            rest = later;
        }
        if rest.is_empty() {
            return self.span(start..end);
        }
        if end < self.symbols.len() {
            (start, rest) = (self.symbols.len(), pattern);
        }
        for &piece in rest {
            match piece {
                Piece::Terminal(terminal) => self.symbols.push(terminal.first),
                Piece::Variable(variable) => self.copy(values[variable.index()]),
            }
        }
        self.finish_instance(start)
    }

    /// Where an instance would start if its first variable stayed where it is.
    fn anchor(&self, pattern: &[Piece], values: &[Word]) -> Option<usize> {
        let mut pieces = pattern.iter().enumerate();
        let (offset, variable) = pieces.find_map(|(at, piece)| Some((at, piece.variable()?)))?;
        let value = values[variable.index()];
        (value.layout != Layout::Joined).then(|| (value.start as usize).checked_sub(offset))?
    }

    fn is_at(&self, word: Word, position: usize) -> bool {
        word.layout != Layout::Joined && word.start as usize == position
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn bytes(&self) -> usize {
        self.symbols.len() * BYTES_PER_SYMBOL
            + size_of_val(&self.powers[..])
            + size_of_val(&self.joins[..])
            + self.parts.bytes()
    }
}

/// The length of a pattern under values that have the given lengths.
pub fn instance_len(pattern: &[Piece], len_of: impl Fn(usize) -> usize) -> usize {
    let lens = pattern.iter().map(|piece| piece.variable().map_or(1, |at| len_of(at.index())));
    lens.fold(0, usize::saturating_add)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::VariableId;

    fn add(store: &mut Store, text: &str) -> Word {
        store.add(text.chars().map(Symbol::from_char))
    }

    #[test]
    fn equal_words_are_the_same_however_they_are_held() {
        let mut store = Store::default();
        let [whole, ab, c] = ["xabcabcx", "ab", "c"].map(|text| add(&mut store, text));
        let abc = store.join(&[ab, Word::EMPTY, c]);
        let twice = store.join(&[abc, abc]);
        assert!(store.same(twice, store.part(whole, 1, 6)));
        assert!(!store.same(twice, store.part(whole, 2, 6)));
        let flat = store.flatten(twice);
        assert_eq!(store.slice(flat), &store.slice(whole)[1..7]);
    }

    #[test]
    fn a_symbol_is_found_across_blocks() {
        let mut store = Store::default();
        let word = add(&mut store, &format!("{0}b{0}b", "a".repeat(300)));
        let b = mask(Symbol::from_char('b'));
        let found = [0..602, 300..602, 301..602, 301..500].map(|part| store.find(word, part, b));
        assert_eq!(found, [300, 300, 601, 500]);
    }

    #[test]
    fn an_instance_that_is_in_place_is_not_copied() {
        let mut store = Store::default();
        let whole = add(&mut store, "abc");
        let [a, c] = ['a', 'c'].map(|symbol| Piece::Terminal(Terminal::from_char(symbol)));
        let (x, values) = (Piece::Variable(VariableId(0)), [store.part(whole, 1, 1)]);
        assert_eq!(store.instance(&[a, x, c], &values), whole);
        let (moved, expected) = (store.instance(&[a, x, a], &values), add(&mut store, "aba"));
        assert!(store.same(moved, expected));
    }
}
