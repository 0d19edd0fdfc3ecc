//! Recognition by a deterministic pushdown automaton that is built as the word is read.
//!
//! The grammar is read as a nondeterministic left-corner automaton (`goals`), and that is made
//! deterministic as in the subset construction. The set of its stacks is not finite-state, so it is
//! held as a stack of *factors*, each a small set of short stacks (`factors`, `product`). What a
//! factor does with a symbol is worked out once, and then costs a look-up in a table. On a long
//! word, `windows` does the same for the top few factors together.
//!
//! The invariant: after a prefix of the word, the concatenation of the factors' languages, from the
//! top down, is exactly the set of the ways to finish a word of the grammar. No factor's language is
//! empty, so the first symbol that cannot be read is where the word stops fitting.
//!
//! This needs no particular class of grammar, only that rival parses soon agree again on what is
//! still to come. Where they do not, the factors grow, the budget runs out, and Earley takes over.

mod factors;
mod goals;
mod product;
mod windows;

use itertools::Itertools;

use super::grammar::Grammar;
use super::{Parsed, Parser, Rejection};
use crate::base::budget::Exhausted;
use crate::base::context::{Context, Meter};
use crate::base::error::Result;
use crate::ir::Symbol;
use factors::{FactorId, Factors, Rewrite};
use goals::Goal;
use windows::{Reader, Stop, Windows};

/// The steps, each a dot or a goal looked at, that a symbol earns for building tables. It is about
/// what Earley's algorithm would spend on a symbol of an easy grammar.
const STEPS_PER_SYMBOL: u64 = 16;
/// The memory that one step can leave behind, roughly.
const BYTES_PER_STEP: usize = 16;
/// The most steps that are ever spent, which keeps the tables to about 128 MiB.
const MOST_STEPS: u64 = 1 << 23;
/// How many symbols are read between two checks of the memory limit. A symbol takes a few
/// nanoseconds, so a check for each would show.
const STRETCH: usize = 4096;
/// How many cells of the table are as dear as one step: they fill `BYTES_PER_STEP`.
const CELLS_PER_STEP: usize = 2;
/// How many factors a symbol may pass over for free. Only ambiguity piles up nullables without end.
const FREE_PASSES: usize = 32;

/// What a factor does with a symbol. A number is a place in `Pushdown::rewrites`.
#[derive(Clone, Copy)]
enum Move {
    Unknown,
    Replace(FactorId),
    Rewrite(u32),
    /// The factor reads the symbol, but is nullable, so one below it may have a claim too.
    Offer(u32),
    /// The factor is nullable, and leaves the symbol to those below it.
    Pass,
    Reject,
}

/// The tables last from word to word.
#[derive(Default)]
pub struct Pushdown {
    factors: Factors,
    /// A row for each factor, a column for each class of symbols.
    moves: Vec<Move>,
    rewrites: Vec<Rewrite>,
    windows: Windows,
    /// The factors below the top, the nearest last. The first holds the end of the word, which no
    /// move reads or passes over, so the stack never runs out.
    stack: Vec<FactorId>,
}

/// The next symbol of the word, and its place in a row of the table.
#[derive(Clone, Copy)]
struct Column<'a> {
    parser: &'a Parser,
    context: &'a Context<'a>,
    symbol: Symbol,
    class: usize,
}

impl Pushdown {
    /// Allows the work on tables that a word of this length is worth.
    pub fn earn(&mut self, length: usize, max_memory: usize) {
        self.windows.earn(length, max_memory);
        let budget = &mut self.factors.goals.budget;
        // The tables get an eighth of the memory, since they stay if the chart is needed after all.
        let ceiling = MOST_STEPS.min((max_memory / 8 / BYTES_PER_STEP) as u64);
        budget.allow_in_all(ceiling.min(budget.allowed() + length as u64 * STEPS_PER_SYMBOL));
    }

    /// `None` if the tables for this word would cost more than they save.
    pub fn recognise(
        &mut self,
        parser: &Parser,
        mut word: impl Iterator<Item = Symbol> + Clone,
        meter: &mut Meter,
    ) -> Result<Option<Parsed<()>>> {
        let (grammar, context) = (&parser.grammar, &meter.context());
        let column = |symbol| {
            let class = parser.lookaheads.classes.number_of(symbol);
            Column { parser, context, symbol, class }
        };
        self.stack.clear();
        self.stack.push(self.factors.start(grammar));
        let mut position: usize = 0;
        let mut window = self.reader(parser).enter();
        while let Some(row) = window {
            let (count, stop) = self.reader(parser).read(row, &mut word, STRETCH);
            position += count;
            meter.work(count)?;
            meter.memory(self.bytes())?;
            window = match stop {
                Stop::Paused(row) => Some(row),
                Stop::Done => None,
                Stop::Unknown(row, symbol) => {
                    let kept = self.stack.len();
                    self.reader(parser).leave(row);
                    let top = self.pop();
                    match self.step(top, column(symbol)) {
                        Ok(Some(next)) => self.stack.push(next),
                        failed => {
                            return self.give_up(failed.is_ok(), top, position, column(symbol));
                        }
                    }
                    position += 1;
                    self.reader(parser).learn(row, symbol, kept)
                }
            };
        }
        let mut top = self.pop();
        for symbol in word {
            top = match self.step(top, column(symbol)) {
                Ok(Some(next)) => next,
                failed => return self.give_up(failed.is_ok(), top, position, column(symbol)),
            };
            position += 1;
            if position.is_multiple_of(STRETCH) {
                meter.work(STRETCH)?;
                meter.memory(self.bytes())?;
            }
        }
        let accepts = self.exposed(grammar, top).contains(&Goal::End);
        Ok(Some(if accepts { Ok(()) } else { Err(self.rejection(grammar, top, position)) }))
    }

    /// The outcome where a symbol was not read: it does not fit, or the budget has run out.
    #[cold]
    fn give_up(
        &self,
        is_misfit: bool,
        top: FactorId,
        position: usize,
        Column { parser, context, .. }: Column,
    ) -> Result<Option<Parsed<()>>> {
        // `learn` also gives up when the work is cancelled.
        context.check_cancelled()?;
        Ok(is_misfit.then(|| Err(self.rejection(&parser.grammar, top, position))))
    }

    fn reader<'a>(&'a mut self, parser: &'a Parser) -> Reader<'a, impl Fn(FactorId) -> bool> {
        let Self { windows, stack, factors, .. } = self;
        let is_nullable = |factor| factors.is_nullable(&parser.grammar, factor);
        Reader { windows, stack, classes: &parser.lookaheads.classes, is_nullable }
    }

    fn bytes(&self) -> usize {
        let steps = usize::try_from(self.factors.goals.budget.spent()).unwrap_or(usize::MAX);
        let tables = steps.saturating_mul(BYTES_PER_STEP).saturating_add(self.windows.bytes());
        tables.saturating_add(size_of_val(&*self.stack))
    }

    #[inline(always)]
    fn pop(&mut self) -> FactorId {
        self.stack.pop().expect("the end of the word is still on the stack")
    }

    /// The top after reading a symbol. If that does not fit, the stack stays as it was.
    #[inline(always)]
    fn step(&mut self, mut top: FactorId, column: Column) -> Result<Option<FactorId>, Exhausted> {
        loop {
            match self.move_of(top, column)? {
                Move::Replace(next) => return Ok(Some(next)),
                Move::Rewrite(place) => return Ok(Some(self.rewrite(place))),
                Move::Offer(place) => {
                    let Some(rival) = self.reader_below(column)? else {
                        return Ok(Some(self.rewrite(place)));
                    };
                    for below in self.stack.drain(rival..).rev() {
                        top = self.factors.join(top, below)?;
                    }
                }
                Move::Pass => {
                    let Some(reader) = self.reader_below(column)? else { return Ok(None) };
                    top = self.stack[reader];
                    self.stack.truncate(reader);
                }
                Move::Reject | Move::Unknown => return Ok(None),
            }
        }
    }

    /// The place of the first factor below the top that reads the symbol, after nullables only.
    #[inline(always)]
    fn reader_below(&mut self, column: Column) -> Result<Option<usize>, Exhausted> {
        for place in (0..self.stack.len()).rev() {
            match self.move_of(self.stack[place], column)? {
                Move::Reject => break,
                Move::Pass if self.stack.len() - place <= FREE_PASSES => {}
                Move::Pass => self.factors.goals.budget.spend(1)?,
                _ => return Ok(Some(place)),
            }
        }
        Ok(None)
    }

    /// Returns the new top.
    #[inline(always)]
    fn rewrite(&mut self, place: u32) -> FactorId {
        match self.rewrites[place as usize].split_last() {
            Some((&top, below)) => {
                below.iter().for_each(|&factor| self.stack.push(factor));
                top
            }
            None => self.pop(),
        }
    }

    /// Never `Unknown`.
    #[inline(always)]
    fn move_of(&mut self, factor: FactorId, column: Column) -> Result<Move, Exhausted> {
        let cell = factor.index() * column.parser.lookaheads.class_count() + column.class;
        match self.moves.get(cell) {
            Some(Move::Unknown) | None => {
                self.learn(factor, column.parser, column.context, column.symbol, cell)
            }
            Some(&known) => Ok(known),
        }
    }

    #[cold]
    fn learn(
        &mut self,
        factor: FactorId,
        Parser { grammar, lookaheads, .. }: &Parser,
        context: &Context,
        symbol: Symbol,
        cell: usize,
    ) -> Result<Move, Exhausted> {
        context.check_cancelled().map_err(|_| Exhausted)?;
        let cells = self.factors.count().saturating_mul(lookaheads.class_count());
        let budget = &mut self.factors.goals.budget;
        budget.spend(0)?;
        budget.spend((cells - self.moves.len()) / CELLS_PER_STEP)?;
        self.moves.resize(cells, Move::Unknown);
        let derived = self.factors.derive(grammar, factor, lookaheads.get(grammar, symbol))?;
        self.moves[cell] = match (derived, self.factors.is_nullable(grammar, factor)) {
            (None, false) => Move::Reject,
            (None, true) => Move::Pass,
            (Some(rewrite), false) if rewrite.len() == 1 => Move::Replace(rewrite[0]),
            (Some(rewrite), is_nullable) => {
                let place = self.rewrites.len() as u32;
                self.rewrites.push(rewrite);
                if is_nullable { Move::Offer(place) } else { Move::Rewrite(place) }
            }
        };
        Ok(self.moves[cell])
    }

    /// The goals that the next symbol can belong to.
    fn exposed(&self, grammar: &Grammar, top: FactorId) -> Vec<Goal> {
        let factors = std::iter::once(top).chain(self.stack.iter().rev().copied());
        let factors = factors.take_while_inclusive(|&it| self.factors.is_nullable(grammar, it));
        factors.flat_map(|factor| self.factors.exposed(grammar, factor)).collect()
    }

    fn rejection(&self, grammar: &Grammar, top: FactorId, position: usize) -> Rejection {
        let exposed = self.exposed(grammar, top);
        let roots = exposed.iter().flat_map(|&goal| self.factors.goals.beginnings(grammar, goal));
        let expected = grammar.first_terminals(roots.collect());
        Rejection { position, expected, could_end: exposed.contains(&Goal::End) }
    }
}
