//! The runs of symbols that no terminal of a grammar tells apart.

use rustc_hash::FxHashSet;

use crate::ir::{Symbol, Terminal};

/// Symbols below this code have their class in a table.
const TABULATED: u32 = 256;

/// Every symbol has a class, whether the alphabet holds it or not.
pub struct Classes {
    /// The first code of each class, ascending from 0.
    firsts: Vec<u32>,
    table: [u32; TABULATED as usize],
}

impl Classes {
    pub fn new(terminals: impl Iterator<Item = Terminal>) -> Self {
        let bounds = terminals.flat_map(|range| [range.first.code(), range.last.code() + 1]);
        let distinct: FxHashSet<u32> = bounds.chain([0]).collect();
        let mut firsts: Vec<u32> = distinct.into_iter().collect();
        firsts.sort_unstable();
        let table = std::array::from_fn(|code| search(&firsts, code as u32) as u32);
        Self { firsts, table }
    }

    pub fn count(&self) -> usize {
        self.firsts.len()
    }

    #[inline]
    pub fn of(&self, symbol: Symbol) -> usize {
        match self.table.get(symbol.code() as usize) {
            Some(&class) => class as usize,
            None => search(&self.firsts, symbol.code()),
        }
    }
}

fn search(firsts: &[u32], code: u32) -> usize {
    firsts.partition_point(|&first| first <= code) - 1
}
