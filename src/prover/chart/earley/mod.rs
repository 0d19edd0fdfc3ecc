//! Earley's algorithm, with Aycock and Horspool's rule for nullables, Leo's shortcut for right
//! recursion, and one symbol of look-ahead.

mod chart;
mod item_set;

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Next};
use super::lookahead::Lookahead;
use super::{Parsed, Parser, Rejection};
use crate::context::Meter;
use crate::error::Result;
use crate::ir::{NameId, Symbol};
pub use chart::{Chart, Completion};
use chart::{Jump, awaited};
pub use item_set::{ItemSet, Items};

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
        set: &mut ItemSet,
        meter: &mut Meter,
    ) -> Result<Parsed<Chart>> {
        let Parser { grammar, lookaheads, .. } = parser;
        let mut earley = Earley {
            grammar,
            keep,
            chart: Chart::new(),
            set,
            scanned: Vec::new(),
            wanted: Vec::new(),
            known_predictions: FxHashMap::default(),
            prediction_bytes: 0,
        };
        earley.set.clear();
        for (position, &symbol) in (0..).zip(word) {
            earley.scan(position, lookaheads.get(grammar, symbol))?;
            if earley.scanned.is_empty() {
                return Ok(Err(earley.rejection(position as usize)));
            }
            earley.close();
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
    set: &'a mut ItemSet,
    /// The items that the next set starts from.
    scanned: Vec<Items>,
    wanted: Vec<NameId>,
    /// By class of the next symbol, then by the nonterminals wanted.
    known_predictions: FxHashMap<usize, FxHashMap<Box<[NameId]>, u32>>,
    prediction_bytes: usize,
}

impl Earley<'_> {
    /// Finishes the current set, and moves its items over the next symbol.
    fn scan(&mut self, position: u32, lookahead: &Lookahead) -> Result<()> {
        let grammar = self.grammar;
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
        self.wanted.extend(waiting.iter().filter_map(|items| awaited(grammar, items.dot)));
        self.wanted.dedup();
        let prediction = self.predict(lookahead);
        let scanned = &self.chart.predictions[prediction as usize].scanned;
        self.scanned.extend(scanned.iter().map(|&dot| Items::one(dot, position)));
        self.chart.finish_set(prediction)
    }

    fn predict(&mut self, lookahead: &Lookahead) -> u32 {
        let known = self.known_predictions.entry(lookahead.class).or_default();
        if let Some(&index) = known.get(&*self.wanted) {
            return index;
        }
        let index = self.chart.predictions.len() as u32;
        let prediction = lookahead.predict(self.grammar, &self.wanted);
        self.prediction_bytes += (prediction.len() + self.wanted.len()) * size_of::<u64>();
        self.chart.predictions.push(prediction);
        known.insert(self.wanted.as_slice().into(), index);
        index
    }

    /// Makes the next set from the scanned items.
    fn close(&mut self) {
        let grammar = self.grammar;
        self.set.clear();
        self.scanned.drain(..).for_each(|items| self.set.add(items));
        while let Some(items) = self.set.take_fresh() {
            let dot = &grammar[items.dot];
            match dot.next {
                Next::Nonterminal(name) if grammar.is_nullable(name) => {
                    self.set.add(items.advanced());
                }
                Next::End => self.set.add(items.at(grammar.done(dot.left))),
                Next::Done => {
                    for origin in items.origins() {
                        self.complete(Completion { name: dot.left, origin });
                    }
                }
                _ => {}
            }
        }
        if self.keep == Keep::Forest {
            let kept = self.set.entries().iter().filter(|items| match grammar[items.dot].next {
                Next::Terminal(_) => false,
                Next::Nonterminal(name) => grammar.is_nullable(name),
                Next::End | Next::Done => true,
            });
            self.chart.kept.extend(kept);
        }
    }

    #[inline]
    fn complete(&mut self, completion: Completion) {
        let waiters = self.chart.waiters(self.grammar, completion);
        if let Some(link) = waiters.link(self.grammar, completion.origin) {
            let end = self.chart.path_end(self.grammar, link);
            if self.keep == Keep::Forest {
                self.chart.jumps.push(Jump { to: end, from: completion });
            }
            return self.set.add(Items::one(self.grammar.done(end.name), end.origin));
        }
        for items in waiters.begun {
            self.set.add(items.advanced());
        }
        for (_, dot) in waiters.predicted {
            self.set.add(Items::one(dot.advanced(), completion.origin));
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
