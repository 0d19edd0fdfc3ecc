//! Random numbers, symbols and edits. The same seed gives the same on every machine.

use fastrand::Rng;

use crate::ir::{Symbol, Terminal};

/// Letters of two, three and four bytes in UTF-8 that most fonts have: Latin, Greek, Cyrillic,
/// kana, kanji and emoji.
const SCRIPTS: [(char, char); 6] =
    [('À', 'ÿ'), ('α', 'ω'), ('а', 'я'), ('ぁ', 'ん'), ('一', '龥'), ('😀', '🙏')];

/// Which characters of a range are drawn most.
#[derive(Clone, Copy)]
pub enum Bias {
    /// Its ends, which is where a pass makes its mistakes.
    Ends,
    /// Those that a person can read. Most of Unicode is unassigned.
    Readable,
}

/// A small change to a word.
#[derive(Clone, Copy)]
pub enum Edit {
    Drop,
    /// Inserts a symbol that the word has already.
    Repeat,
    Insert,
    Replace,
    Swap,
}

pub struct Dice {
    random: Rng,
    bias: Bias,
}

impl Dice {
    pub fn new(seed: u64, bias: Bias) -> Self {
        Self { random: Rng::with_seed(seed), bias }
    }

    /// Drawn in 32 bits, so that the word size of the machine does not matter.
    pub fn below(&mut self, bound: usize) -> usize {
        self.random.u32(0..bound as u32) as usize
    }

    pub fn up_to(&mut self, most: u64) -> u64 {
        self.random.u64(0..=most)
    }

    pub fn pick<'v, T>(&mut self, values: &'v [T]) -> &'v T {
        &values[self.below(values.len())]
    }

    pub fn shuffle<T>(&mut self, values: &mut [T]) {
        (1..values.len()).for_each(|last| values.swap(last, self.below(last + 1)));
    }

    pub fn symbol(&mut self, terminal: Terminal) -> Symbol {
        let Some((first, last)) = terminal.first.as_char().zip(terminal.last.as_char()) else {
            return terminal.first;
        };
        Symbol::from_char(match self.bias {
            Bias::Ends => {
                let inner = self.random.char(first..=last);
                *self.pick(&[first, last, inner])
            }
            Bias::Readable if first == last => first,
            Bias::Readable => self.readable(first, last),
        })
    }

    /// Mostly printable ASCII, and now and then an end, another script or anything at all.
    fn readable(&mut self, first: char, last: char) -> char {
        let script = *self.pick(&SCRIPTS);
        let liked: &[(char, char)] = match self.below(16) {
            0 => return *self.pick(&[first, last]),
            1 => &[],
            2 | 3 => &[script],
            _ => &[(' ', '~'), script],
        };
        let mut parts = liked.iter().map(|&(from, to)| from.max(first)..=to.min(last));
        self.random.char(parts.find(|part| !part.is_empty()).unwrap_or(first..=last))
    }

    /// `word` after one of `edits`. A new symbol is one of `terminals`, which must not be empty.
    pub fn edited(
        &mut self,
        word: &[Symbol],
        edits: &[Edit],
        terminals: &[Terminal],
    ) -> Vec<Symbol> {
        if word.is_empty() {
            return vec![self.symbol_among(terminals)];
        }
        let (mut changed, here, there) =
            (word.to_vec(), self.below(word.len()), self.below(word.len()));
        match self.pick(edits) {
            Edit::Drop => drop(changed.remove(here)),
            Edit::Repeat => changed.insert(here, word[there]),
            Edit::Insert => changed.insert(here + self.below(2), self.symbol_among(terminals)),
            Edit::Replace => changed[here] = self.symbol_among(terminals),
            Edit::Swap => changed.swap(here, (here + 1) % word.len()),
        }
        changed
    }

    fn symbol_among(&mut self, terminals: &[Terminal]) -> Symbol {
        let terminal = *self.pick(terminals);
        self.symbol(terminal)
    }
}
