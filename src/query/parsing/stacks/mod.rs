//! A shift-reduce parser that follows every choice, on a stack for each.
//!
//! Stacks with the same states have the same future, wherever in the word their symbols begin, and
//! so they are merged. Where ambiguity is local, as that of white space or of the middle of a
//! palindrome, only a few stacks live at a time. What is wanted of the parses rides on the stacks
//! as a [`Value`](Ledger::Value): nothing, their number (`tally`), or the best one (`history`).
//!
//! The work has a budget. Many stacks, or a cycle, exhaust it, and then the chart takes over.

mod history;
mod ledger;
mod pool;
mod tables;
mod tally;

use super::{Parsed, Parser, Rejection};
use crate::base::budget::{Budget, Exhausted};
use crate::base::context::Meter;
use crate::base::error::Result;
use crate::ir::{ClassId, Symbol, merge_terminals};
pub use history::History;
pub use ledger::Verdict;
use ledger::{Lead, Ledger, Position};
use pool::{Linked, Pool};
use tables::{Actions, Ahead, BYTES_PER_STEP, START, StateId, Tables};
pub use tally::Tally;

/// A shorter word does not pay for the first tables, even those of a tiny grammar.
const SHORTEST_WORD: usize = 256;
/// The steps that a symbol earns for building tables: a small part of what the chart would spend.
const TABLE_STEPS_PER_SYMBOL: usize = 16;
/// The steps that can be saved up for one place in the word, besides those for the stacks' depth.
/// A cycle wastes no more.
const BURST: usize = 1 << 16;
/// At the end of a right recursion, each state on a stack can take a few steps.
const BURST_PER_STATE: usize = 8;
/// Places have 32 bits, and this leaves room for a burst.
const MOST_CELLS: usize = 1 << 28;

/// The top is no [`Cell`] yet, since most tops are reduced at once.
#[derive(Clone, Copy)]
pub struct Stack<Value> {
    top: StateId,
    below: u32,
    value: Value,
}

#[derive(Clone, Copy, Default)]
struct Cell<Position> {
    state: StateId,
    below: u32,
    /// Where in the word the grammar symbol ends that led to the state.
    end: Position,
    /// Of this state and all those below it.
    hash: u32,
}

impl<P: Copy> Linked for Cell<P> {
    #[inline]
    fn link(&mut self) -> &mut u32 {
        &mut self.below
    }
}

/// The value of all the parses of a word, or `None` if the chart would be cheaper. The budget is
/// that for a word of `length` symbols.
pub fn parse<L: Ledger>(
    parser: &Parser,
    word: impl Iterator<Item = Symbol>,
    length: usize,
    ledger: &mut L,
    meter: &mut Meter,
) -> Result<Option<Parsed<L::Value>>> {
    // As in the pushdown, the tables get an eighth of the memory.
    let room = meter.context().limits.max_memory / 8 / BYTES_PER_STEP;
    let steps = length.saturating_mul(TABLE_STEPS_PER_SYMBOL).min(room).min(MOST_CELLS);
    if length < SHORTEST_WORD
        || steps < parser.grammar.dot_count()
        || u32::try_from(length).is_err()
    {
        return Ok(None);
    }
    let Ok(tables) = Tables::new(parser, steps) else { return Ok(None) };
    let (cells, budget) = (Pool::new(Cell::default()), Budget::of(steps.min(BURST)));
    let (shifted, pending) = (Vec::new(), Vec::new());
    let mut run = Run { tables, cells, ledger, budget, shifted, pending, position: 0 };
    let mut stacks = vec![Stack { top: START, below: 0, value: L::START }];
    for symbol in word.map(Some).chain([None]) {
        let Ok(()) = run.step(&stacks, Ahead::new(parser, symbol)) else { return Ok(None) };
        if run.shifted.is_empty() {
            return Ok(run.rejection(parser, &stacks).ok().map(Err));
        }
        std::mem::swap(&mut stacks, &mut run.shifted);
        run.position = run.position.wrapping_add(1);
        run.ledger.tidy(&mut stacks);
        if run.cells.is_due() {
            run.cells.sweep(&mut Vec::from_iter(stacks.iter_mut().map(|it| &mut it.below)));
            let held = run.cells.bytes() + run.ledger.bytes();
            if held / size_of::<Cell<L::Position>>() > MOST_CELLS {
                return Ok(None);
            }
            meter.memory(held + run.tables.bytes())?;
            meter.context().check_cancelled()?;
        }
        let left = (run.budget.allowed() - run.budget.spent()) + L::STEPS_PER_SYMBOL as u64;
        run.budget.allow(left.min(BURST as u64 + BURST_PER_STATE as u64 * run.cells.len() as u64));
    }
    Ok(Some(Ok(stacks[0].value)))
}

struct Run<'a, L: Ledger> {
    tables: Tables<'a>,
    cells: Pool<Cell<L::Position>>,
    ledger: &'a mut L,
    budget: Budget,
    /// The stacks that have shifted the next symbol, no two with the same states.
    shifted: Vec<Stack<L::Value>>,
    /// Stacks that have come of a reduction, and have yet to act.
    pending: Vec<Stack<L::Value>>,
    position: u32,
}

impl<L: Ledger> Run<'_, L> {
    /// Fills `shifted` with all that `stacks` can become by reductions and a shift.
    #[inline(always)]
    fn step(&mut self, stacks: &[Stack<L::Value>], ahead: Ahead) -> Result<(), Exhausted> {
        self.shifted.clear();
        for mut stack in stacks.iter().copied() {
            loop {
                self.budget.spend(1)?;
                let &Actions { shift, reductions: [first, end], keeps_top } =
                    self.tables.actions(stack.top, ahead)?;
                let own = if keeps_top { self.push_top(stack) } else { 0 };
                if let Some(top) = shift {
                    self.add_shifted(Stack { top, below: own, ..stack })?;
                }
                stack = if first < end {
                    for other in first + 1..end {
                        let reduced = self.reduce(stack, own, other)?;
                        self.pending.push(reduced);
                    }
                    self.reduce(stack, own, first)?
                } else if let Some(next) = self.pending.pop() {
                    next
                } else {
                    break;
                };
            }
        }
        Ok(())
    }

    /// `own` is the cell of the top, if the rule is empty.
    #[inline(always)]
    fn reduce(
        &mut self,
        stack: Stack<L::Value>,
        own: u32,
        reduction: u32,
    ) -> Result<Stack<L::Value>, Exhausted> {
        let reduction = self.tables.reductions[reduction as usize];
        let below = match reduction.len {
            0 => own,
            len => (1..len).fold(stack.below, |place, _| self.cells[place].below),
        };
        let Cell { state, end: start, .. } = self.cells[below];
        let top = self.tables.goto(state, reduction.left)?;
        let value =
            self.ledger.reduced(stack.value, reduction.rule, [start, Position::of(self.position)]);
        Ok(Stack { top, below, value })
    }

    #[inline(always)]
    fn push_top(&mut self, Stack { top, below, .. }: Stack<L::Value>) -> u32 {
        // The multiplier is odd, and spreads a small number over all the bits.
        let hash = (self.cells[below].hash.rotate_left(5) ^ top.0).wrapping_mul(0x9E37_79B9);
        self.cells.push(Cell { state: top, below, end: Position::of(self.position), hash })
    }

    #[inline(always)]
    fn add_shifted(&mut self, stack: Stack<L::Value>) -> Result<(), Exhausted> {
        // Looking at a rival takes about an eighth of the time of a step.
        self.budget.spend(self.shifted.len() / 8)?;
        let hash = self.cells[stack.below].hash;
        for place in 0..self.shifted.len() {
            let rival = self.shifted[place];
            if (self.cells[rival.below].hash == hash) & (rival.top == stack.top)
                && let Some(lead) = self.lead([rival.below, stack.below])?
            {
                let values = [rival.value, stack.value];
                self.shifted[place].value = self.ledger.merged(values, lead, &mut self.budget)?;
                // The value's positions are those of the stack that leads.
                self.shifted[place].below = if lead[1] { stack.below } else { rival.below };
                return Ok(());
            }
        }
        self.shifted.push(stack);
        Ok(())
    }

    /// `None` if the lists of cells at these places differ in their states.
    fn lead(&mut self, mut places: [u32; 2]) -> Result<Option<Lead>, Exhausted> {
        let mut lead = [false; 2];
        while places[0] != places[1] {
            self.budget.spend(1)?;
            let [a, b] = places.map(|place| self.cells[place]);
            if a.state != b.state {
                return Ok(None);
            }
            lead = [lead[0] || a.end > b.end, lead[1] || b.end > a.end];
            places = [a.below, b.below];
        }
        Ok(Some(lead))
    }

    /// A stack that shifts a symbol can be finished, so trying each class tells what would fit.
    #[cold]
    fn rejection(
        &mut self,
        parser: &Parser,
        stacks: &[Stack<L::Value>],
    ) -> Result<Rejection, Exhausted> {
        let (classes, position) = (&parser.lookaheads.classes, self.position as usize);
        let mut fits = |symbol| {
            self.step(stacks, Ahead::new(parser, symbol)).map(|()| !self.shifted.is_empty())
        };
        let mut expected = Vec::new();
        for terminal in (0..classes.len()).flat_map(|it| classes.terminals(ClassId::new(it))) {
            expected.extend(fits(Some(terminal.first))?.then_some(terminal));
        }
        merge_terminals(&mut expected);
        Ok(Rejection { position, expected, could_end: fits(None)? })
    }
}
