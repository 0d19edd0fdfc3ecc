//! Earley's algorithm, with Aycock and Horspool's rule for nullables, Leo's shortcut for right
//! recursion, and one symbol of look-ahead.

mod chart;
mod item_set;

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Next};
use super::lookahead::Lookahead;
use super::{Parsed, Parser, Rejection};
use crate::base::context::Meter;
use crate::base::error::{Error, Result};
use crate::ir::{NameId, Symbol};
use chart::Jump;
pub use chart::{Chart, Completion};
use item_set::ItemSet;
pub use item_set::Items;

/// Positions have 32 bits.
const LONGEST_WORD: usize = 4_000_000_000;

/// What the chart will be asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Verdict,
    Forest,
}

impl Chart {
    pub fn fill(
        parser: &Parser,
        word: &[Symbol],
        keep: Keep,
        meter: &mut Meter,
    ) -> Result<Parsed<Chart>> {
        if word.len() > LONGEST_WORD {
            return Err(Error::refused("a word can have at most 4,000,000,000 symbols"));
        }
        let Parser { grammar, lookaheads, .. } = parser;
        let mut earley = Earley {
            grammar,
            keep,
            chart: Chart::new(),
            set: ItemSet::default(),
            kernel: Vec::new(),
            scanned: Vec::new(),
            completed: Vec::new(),
            wanted: Vec::new(),
            known_predictions: FxHashMap::default(),
            prediction_bytes: 0,
        };
        for (position, &symbol) in (0..).zip(word) {
            earley.scan(position, lookaheads.get(grammar, symbol), meter)?;
            if earley.scanned.is_empty() {
                // What could have come instead was left out of the set.
                earley.close(None);
                return Ok(Err(earley.rejection(position as usize)));
            }
            std::mem::swap(&mut earley.kernel, &mut earley.scanned);
            earley.close(word.get(position as usize + 1).copied());
            // At worst every item of a set completes every other.
            meter.work(earley.set.entries().len().saturating_pow(2))?;
            meter.memory(earley.chart.bytes() + earley.prediction_bytes + lookaheads.bytes())?;
        }
        if !earley.could_end(word.len()) {
            return Ok(Err(earley.rejection(word.len())));
        }
        earley.chart.sort_set(grammar);
        earley.chart.finish_set(0)?;
        Ok(Ok(earley.chart))
    }
}

struct Earley<'a> {
    grammar: &'a Grammar,
    keep: Keep,
    chart: Chart,
    /// The items of the current set that began before it. The others are in its prediction.
    set: ItemSet,
    /// The items that the current set was made from.
    kernel: Vec<Items>,
    /// The items that the next set starts from.
    scanned: Vec<Items>,
    /// The nonterminals of the current set whose waiters have yet to advance.
    completed: Vec<Items>,
    wanted: Vec<NameId>,
    /// By class of the next symbol, then by the nonterminals wanted.
    known_predictions: FxHashMap<usize, FxHashMap<Box<[NameId]>, u32>>,
    prediction_bytes: usize,
}

impl Earley<'_> {
    /// Finishes the current set, and moves its items over the next symbol.
    fn scan(&mut self, position: u32, lookahead: &Lookahead, meter: &mut Meter) -> Result<()> {
        let grammar = self.grammar;
        self.scanned.clear();
        for &items in self.set.entries() {
            match grammar[items.dot].next {
                Next::Terminal(terminal) if lookahead.matches(terminal) => {
                    self.scanned.push(items.advanced());
                }
                Next::Nonterminal(name) if lookahead.can_begin(name) => {
                    self.chart.waiting.push(items);
                }
                _ => {}
            }
        }
        self.wanted.clear();
        self.wanted.extend((position == 0).then_some(grammar.top));
        let waiting = self.chart.sort_set(grammar);
        self.wanted.extend(waiting.iter().filter_map(|items| grammar.awaited(items.dot)));
        self.wanted.dedup();
        let prediction = self.predict(lookahead, meter)?;
        let scanned = &self.chart.predictions[prediction as usize].scanned;
        self.scanned.extend(scanned.iter().map(|&dot| Items::one(dot, position)));
        self.chart.finish_set(prediction)
    }

    fn predict(&mut self, lookahead: &Lookahead, meter: &mut Meter) -> Result<u32> {
        let known = self.known_predictions.entry(lookahead.class).or_default();
        if let Some(&index) = known.get(&*self.wanted) {
            return Ok(index);
        }
        let index = self.chart.predictions.len() as u32;
        let prediction = lookahead.predict(self.grammar, &self.wanted);
        self.prediction_bytes += (prediction.len() + self.wanted.len()) * size_of::<u64>();
        meter.work(prediction.len())?;
        self.chart.predictions.push(prediction);
        known.insert(self.wanted.as_slice().into(), index);
        Ok(index)
    }

    /// Makes the current set from its kernel. Where the symbol after it is given, the items
    /// that wait for another terminal are left out.
    fn close(&mut self, next: Option<Symbol>) {
        let Self { grammar, keep, chart, set, completed, .. } = self;
        set.clear();
        let mut closure = Closure { grammar, keep: *keep, next, set, completed };
        self.kernel.iter().for_each(|&items| closure.add(items));
        while let Some(items) = closure.completed.pop() {
            for origin in items.origins() {
                closure.complete(Completion { name: grammar[items.dot].left, origin }, chart);
            }
        }
        if *keep == Keep::Forest {
            let kept = set.entries().iter().filter(|items| match grammar[items.dot].next {
                Next::Terminal(_) => false,
                Next::Nonterminal(name) => grammar.is_nullable(name),
                Next::End | Next::Done => true,
            });
            chart.kept.extend(kept);
        }
    }

    fn could_end(&self, position: usize) -> bool {
        let done = self.grammar.done(self.grammar.top);
        match position {
            0 => self.grammar.is_nullable(self.grammar.top),
            _ => self.set.entries().iter().any(|items| items.dot == done),
        }
    }

    fn rejection(&self, position: usize) -> Rejection {
        let roots = match position {
            0 => vec![Next::Nonterminal(self.grammar.top)],
            _ => self.set.entries().iter().map(|items| self.grammar[items.dot].next).collect(),
        };
        let expected = self.grammar.first_terminals(roots);
        Rejection { position, expected, could_end: self.could_end(position) }
    }
}

/// A set that is being closed under completion.
struct Closure<'a> {
    grammar: &'a Grammar,
    keep: Keep,
    next: Option<Symbol>,
    set: &'a mut ItemSet,
    completed: &'a mut Vec<Items>,
}

impl Closure<'_> {
    /// Adds the items, and those that they lead to by passing over nullables.
    #[inline(always)]
    fn add(&mut self, mut items: Items) {
        loop {
            let dot = &self.grammar[items.dot];
            match dot.next {
                Next::Terminal(terminal) => {
                    if self.next.is_none_or(|next| terminal.contains(next)) {
                        self.set.insert(items);
                    }
                    return;
                }
                Next::Nonterminal(name) => match self.set.insert(items) {
                    Some(fresh) if self.grammar.is_nullable(name) => items = fresh.advanced(),
                    _ => return,
                },
                Next::End | Next::Done => {
                    // Only a forest asks which rule it was.
                    if self.keep == Keep::Forest && dot.next == Next::End {
                        self.set.insert(items);
                    }
                    let done = items.at(self.grammar.done(dot.left));
                    return self.completed.extend(self.set.insert(done));
                }
            }
        }
    }

    #[inline(always)]
    fn complete(&mut self, completion: Completion, chart: &mut Chart) {
        let waiters = chart.waiters(self.grammar, completion);
        if let Some(link) = waiters.link(self.grammar, completion.origin) {
            let end = chart.path_end(self.grammar, link);
            if self.keep == Keep::Forest {
                chart.jumps.push(Jump { to: end, from: completion });
            }
            return self.add(Items::one(self.grammar.done(end.name), end.origin));
        }
        for items in waiters.begun {
            self.add(items.advanced());
        }
        for (_, dot) in waiters.predicted {
            self.add(Items::one(dot.advanced(), completion.origin));
        }
    }
}
