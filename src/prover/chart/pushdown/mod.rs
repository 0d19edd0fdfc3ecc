//! Recognition by a deterministic pushdown automaton that is built as the word is read.
//!
//! It follows all parses at once, so it needs no particular class of grammar, only that rival
//! parses soon agree again on what is still to come. Then a symbol costs one look-up in a table.

mod budget;
mod factors;
mod goals;

use rustc_hash::FxHashMap;

use super::{Parsed, Parser};
use crate::context::Meter;
use crate::error::Result;
use crate::ir::Symbol;
use budget::GiveUp;
use factors::{FactorId, Factors, Rewrite};

/// How many symbols are read between two checks of the memory limit.
const STRETCH: usize = 256;
/// How many cells of the table are as dear as one unit of the budget.
const CELLS_PER_UNIT: usize = 4;

#[derive(Clone, Copy)]
enum Move {
    Unknown,
    Replace(FactorId),
    /// A place in `Pushdown::rewrites`.
    Rewrite(u32),
    Reject,
}

/// The tables last from word to word.
#[derive(Default)]
pub struct Pushdown {
    factors: Factors,
    /// A row for each factor, a column for each class of symbols.
    moves: Vec<Move>,
    rewrites: Vec<Rewrite>,
    joins: FxHashMap<(FactorId, FactorId), FactorId>,
    /// The top comes last.
    stack: Vec<FactorId>,
}

impl Pushdown {
    /// Allows the work on tables that a word of this length is worth.
    pub fn earn(&mut self, length: usize, max_memory: usize) {
        self.factors.goals.budget.earn(length, max_memory);
    }

    /// `None` if the tables for this word would cost more than they save.
    pub fn recognise(
        &mut self,
        parser: &Parser,
        word: impl Iterator<Item = Symbol>,
        meter: &mut Meter,
    ) -> Result<Option<Parsed<()>>> {
        let grammar = &parser.grammar;
        self.stack.clear();
        let mut top = self.factors.start(grammar);
        let mut position: usize = 0;
        for symbol in word {
            top = match self.step(parser, top, symbol) {
                Ok(Some(next)) => next,
                Ok(None) => return Ok(Some(Err(self.factors.rejection(grammar, top, position)))),
                Err(GiveUp) => return Ok(None),
            };
            position += 1;
            if position.is_multiple_of(STRETCH) {
                meter.memory(self.factors.goals.budget.bytes() + size_of_val(&*self.stack))?;
            }
        }
        let accepts = self.factors.could_end(grammar, top);
        Ok(Some(if accepts { Ok(()) } else { Err(self.factors.rejection(grammar, top, position)) }))
    }

    /// The top after reading `symbol`, if it fits.
    #[inline(always)]
    fn step(
        &mut self,
        parser: &Parser,
        top: FactorId,
        symbol: Symbol,
    ) -> Result<Option<FactorId>, GiveUp> {
        let classes = &parser.lookaheads.classes;
        let cell = top.index() * classes.count() + classes.of(symbol);
        loop {
            match self.moves.get(cell) {
                Some(&Move::Replace(next)) => return Ok(Some(next)),
                Some(&Move::Rewrite(place)) => return self.rewrite(place as usize).map(Some),
                Some(Move::Reject) => return Ok(None),
                Some(Move::Unknown) | None => self.learn(parser, top, symbol, cell)?,
            }
        }
    }

    /// Returns the new top. The stack never runs out, since no move reads the end of the word.
    #[inline]
    fn rewrite(&mut self, place: usize) -> Result<FactorId, GiveUp> {
        let Rewrite { loose, pushed } = &self.rewrites[place];
        if let (&Some(loose), Some(below)) = (loose, self.stack.last_mut()) {
            *below = match self.joins.get(&(loose, *below)) {
                Some(&joined) => joined,
                None => {
                    let joined = self.factors.join(loose, *below)?;
                    *self.joins.entry((loose, *below)).or_insert(joined)
                }
            };
        }
        pushed.iter().for_each(|&factor| self.stack.push(factor));
        Ok(self.stack.pop().expect("the end of the word is still on the stack"))
    }

    #[cold]
    fn learn(
        &mut self,
        parser: &Parser,
        top: FactorId,
        symbol: Symbol,
        cell: usize,
    ) -> Result<(), GiveUp> {
        let Parser { grammar, lookaheads, .. } = parser;
        let cells = self.factors.count() * lookaheads.classes.count();
        let budget = &mut self.factors.goals.budget;
        budget.check()?;
        budget.spend((cells - self.moves.len()) / CELLS_PER_UNIT)?;
        self.moves.resize(cells, Move::Unknown);
        self.moves[cell] =
            match self.factors.derive(grammar, top, lookaheads.get(grammar, symbol))? {
                None => Move::Reject,
                Some(Rewrite { loose: None, pushed }) if pushed.len() == 1 => {
                    Move::Replace(pushed[0])
                }
                Some(rewrite) => {
                    self.rewrites.push(rewrite);
                    Move::Rewrite(self.rewrites.len() as u32 - 1)
                }
            };
        Ok(())
    }
}
