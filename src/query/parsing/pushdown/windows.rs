//! A cache over the pushdown, which makes a DFA of what happens near the top of its stack.
//!
//! A *window* is the top few factors, down to one that is not nullable. No symbol gets past that
//! one, so what the window becomes depends on nothing else. Most symbols then cost one look-up and
//! no branch, and the stack is touched only where the nesting outgrows the window.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::factors::{FactorId, Rewrite};
use crate::base::budget::{Budget, Exhausted};
use crate::ir::{Symbol, SymbolClasses};

/// The most factors in a window that are not nullable. Three hold a token, its phrase and the list
/// around that. Each further one multiplies the number of windows.
const MOST_SOLID: usize = 3;
/// The budget counts the symbols that have to be read to pay for the cache. Learning a move takes
/// about the time that so many save. A row costs one for each of its bytes.
const SYMBOLS_PER_MOVE: usize = 32;
/// The most symbols that count, which keeps the rows to 16 MiB.
const MOST_SYMBOLS: u64 = 1 << 24;

/// A cell below this is the row of the next window. One above it is a place in `detours`.
const DETOUR: u32 = 1 << 31;
const UNKNOWN: u32 = u32::MAX;

/// Where a window's cells begin.
pub type Row = u32;

/// The top of the stack after a move.
#[derive(Clone, Copy)]
struct Top {
    row: Row,
    /// Whether it is all nullable, and so has to take in factors from below to be a window.
    is_open: bool,
}

/// A move that touches the stack.
struct Detour {
    /// The factors that leave the window for the stack.
    spilled: Rewrite,
    next: Top,
}

/// The tables last from word to word.
#[derive(Default)]
pub struct Windows {
    budget: Budget,
    /// The top comes last.
    windows: IndexSet<Vec<FactorId>, FxBuildHasher>,
    /// A row for each window, a column for each class of symbols.
    cells: Vec<u32>,
    detours: Vec<Detour>,
    /// What an open top becomes with a factor beneath it.
    widened: FxHashMap<(Row, FactorId), Top>,
}

/// Why [`Reader::read`] has stopped.
pub enum Stop {
    /// It has read all that it was told to.
    Paused(Row),
    /// The window at this row has no move yet for this symbol, which is not counted as read.
    Unknown(Row, Symbol),
    /// The word has ended, or the budget has. All factors are on the stack.
    Done,
}

/// The cache at work. While a row is current, its window is not on the stack.
pub struct Reader<'a, F> {
    pub windows: &'a mut Windows,
    pub stack: &'a mut Vec<FactorId>,
    pub classes: &'a SymbolClasses,
    pub is_nullable: F,
}

impl Windows {
    /// Allows the work that a word of this length is worth.
    pub fn earn(&mut self, length: usize, max_memory: usize) {
        let ceiling = MOST_SYMBOLS.min(max_memory as u64 / 16);
        self.budget.allow_in_all(ceiling.min(self.budget.allowed() + length as u64));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + size_of_val(&*self.detours)
    }
}

impl<F: Fn(FactorId) -> bool> Reader<'_, F> {
    /// Takes a window off the stack, if the budget allows it.
    pub fn enter(&mut self) -> Option<Row> {
        let empty = self.intern(&[]).ok()?;
        self.widen(empty)
    }

    /// Puts a window back on the stack.
    pub fn leave(&mut self, row: Row) {
        self.stack.extend(&self.windows.windows[row as usize / self.width()]);
    }

    /// Reads up to `most` symbols, and returns how many.
    #[inline(never)]
    pub fn read(
        &mut self,
        mut row: Row,
        word: &mut (impl Iterator<Item = Symbol> + Clone),
        most: usize,
    ) -> (usize, Stop) {
        // These are copies so that they can stay in registers.
        let (mut rest, classes, mut count) = (word.clone(), self.classes, 0);
        let stop = 'reading: loop {
            let cells = &self.windows.cells[..];
            let (symbol, cell) = loop {
                if count == most {
                    break 'reading Stop::Paused(row);
                }
                let Some(symbol) = rest.next() else {
                    self.leave(row);
                    break 'reading Stop::Done;
                };
                // Adding the row last keeps the addition out of the chain of dependent loads.
                let cell = cells[classes.number_of(symbol)..][row as usize];
                if cell >= DETOUR {
                    break (symbol, cell);
                }
                (row, count) = (cell, count + 1);
            };
            if cell == UNKNOWN {
                break Stop::Unknown(row, symbol);
            }
            count += 1;
            let Some(next) = self.take_detour(cell) else { break Stop::Done };
            row = next;
        };
        *word = rest;
        (count, stop)
    }

    /// Records that `symbol` has turned the window at `row` into the factors above the first `kept`
    /// of the stack, and takes the next window off it.
    pub fn learn(&mut self, row: Row, symbol: Symbol, kept: usize) -> Option<Row> {
        let factors = self.stack[kept..].to_vec();
        let solid = (0..factors.len()).rev().filter(|&place| !(self.is_nullable)(factors[place]));
        let (spilled, window) = factors.split_at(solid.take(MOST_SOLID).last().unwrap_or(0));
        self.windows.budget.reserve(SYMBOLS_PER_MOVE + spilled.len()).ok()?;
        let next = self.intern(window).ok()?;
        self.stack.truncate(kept + spilled.len());
        let Windows { cells, detours, .. } = &mut *self.windows;
        cells[row as usize + self.classes.number_of(symbol)] =
            if spilled.is_empty() && !next.is_open {
                next.row
            } else {
                detours.push(Detour { spilled: spilled.into(), next });
                DETOUR + (detours.len() - 1) as u32
            };
        self.widen(next)
    }

    #[inline]
    fn take_detour(&mut self, cell: u32) -> Option<Row> {
        let Detour { spilled, next } = &self.windows.detours[(cell - DETOUR) as usize];
        spilled.iter().for_each(|&factor| self.stack.push(factor));
        self.widen(*next)
    }

    /// Takes factors off the stack until `top` is a window. Without the budget for that, it puts
    /// all back.
    #[inline]
    fn widen(&mut self, mut top: Top) -> Option<Row> {
        while top.is_open {
            let &below = self.stack.last().expect("the end of the word is not nullable");
            top = match self.windows.widened.get(&(top.row, below)) {
                Some(&known) => known,
                None => self.learn_widened(top.row, below)?,
            };
            self.stack.pop();
        }
        Some(top.row)
    }

    #[cold]
    fn learn_widened(&mut self, row: Row, below: FactorId) -> Option<Top> {
        let window = [&[below], &self.windows.windows[row as usize / self.width()][..]].concat();
        let paid = self.windows.budget.reserve(SYMBOLS_PER_MOVE);
        let Ok(top) = paid.and_then(|()| self.intern(&window)) else {
            self.leave(row);
            return None;
        };
        self.windows.widened.insert((row, below), top);
        Some(top)
    }

    fn intern(&mut self, window: &[FactorId]) -> Result<Top, Exhausted> {
        let width = self.width();
        let Windows { budget, windows, cells, .. } = &mut *self.windows;
        let number = match windows.get_index_of(window) {
            Some(known) => known,
            None => {
                budget.reserve(width * size_of::<u32>() + size_of_val(window))?;
                cells.resize(cells.len() + width, UNKNOWN);
                windows.insert_full(window.to_vec()).0
            }
        };
        let is_open = window.first().is_none_or(|&lowest| (self.is_nullable)(lowest));
        Ok(Top { row: (number * width) as Row, is_open })
    }

    /// The symbols that are in no class have a column too.
    fn width(&self) -> usize {
        self.classes.len() + 1
    }
}
