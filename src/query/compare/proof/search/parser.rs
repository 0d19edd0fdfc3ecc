//! Earley's algorithm on sentential forms. It is asked many small questions about a grammar that grows
//! between them, so unlike the parser of words it prepares nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::certificate::{Form, Step, Sym};
use super::system::System;
use super::work::{Searched, Work};

/// Stands for the left side of the form that is to derive the input.
const TOP: Sym = Sym(u32::MAX);
/// So many rules are passed over by their masks in one unit of work.
const RULES_PER_UNIT: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Dotted {
    left: Sym,
    rule: u32,
    dot: u32,
    origin: u32,
}

/// What the symbol before the dot derived.
#[derive(Clone, Copy)]
enum Child {
    Input,
    Nothing,
    Item(u32),
}

#[derive(Clone, Copy)]
struct Item {
    dotted: Dotted,
    /// The item with the dot one place earlier, and how it was moved.
    cause: Option<(u32, Child)>,
    /// The item of its set that waited for the same symbol before it did.
    next_waiting: Option<u32>,
}

/// One place of the input.
pub struct Slot<'a> {
    pub symbol: Sym,
    /// What else the symbol may be read as.
    pub readings: &'a [Sym],
}

#[derive(Default)]
pub struct Parser {
    items: Vec<Item>,
    in_set: FxHashSet<Dotted>,
    /// The last item of each set that waits for each symbol.
    waiting: FxHashMap<(u32, Sym), u32>,
    accepting: u32,
    /// After a parse that failed: the first place of the input that did not fit, if there is one.
    pub stuck_at: Option<usize>,
}

fn right_side<'a>(dotted: Dotted, top: &'a [Sym], system: &'a System) -> &'a [Sym] {
    if dotted.left == TOP { top } else { &system[dotted.left].rules[dotted.rule as usize] }
}

impl Parser {
    /// Whether `top` derives some reading of `input`.
    pub fn derives<'a>(
        &mut self,
        top: &[Sym],
        input: impl IntoIterator<Item = Slot<'a>>,
        system: &System,
        work: &mut Work,
    ) -> Searched<bool> {
        self.stuck_at = None;
        self.items.clear();
        self.in_set.clear();
        self.waiting.clear();
        self.add(Dotted { left: TOP, rule: 0, dot: 0, origin: 0 }, None);
        let (mut first, mut set) = (0, 0);
        for slot in input {
            self.close(first, set, Some(system[slot.symbol].mask), top, system, work)?;
            first = self.items.len();
            self.in_set.clear();
            for &reading in [slot.symbol].iter().chain(slot.readings) {
                self.advance_waiting(set, reading, Child::Input);
            }
            if self.items.len() == first {
                self.stuck_at = Some(set as usize);
                return Ok(false);
            }
            set += 1;
        }
        self.close(first, set, None, top, system, work)?;
        let accepts = |it: &Item| it.dotted.left == TOP && it.dotted.dot as usize == top.len();
        let found = self.items[first..].iter().position(accepts);
        self.accepting = (first + found.unwrap_or(0)) as u32;
        Ok(found.is_some())
    }

    /// Predicts and completes in the set that begins with item `first`. `ahead` is the mask of the
    /// next symbol, which every rule that reads it has to cover.
    fn close(
        &mut self,
        first: usize,
        set: u32,
        ahead: Option<u64>,
        top: &[Sym],
        system: &System,
        work: &mut Work,
    ) -> Searched<()> {
        let mut number = first as u32;
        while let Some(&Item { dotted, .. }) = self.items.get(number as usize) {
            let mut units = 1;
            if let Some(&next) = right_side(dotted, top, system).get(dotted.dot as usize) {
                let covers = |mask: u64| ahead.is_some_and(|ahead| ahead & !mask == 0);
                if covers(system[next].mask) {
                    let earlier = self.waiting.insert((set, next), number);
                    self.items[number as usize].next_waiting = earlier;
                    let openings = if earlier.is_none() { &system[next].openings[..] } else { &[] };
                    units += openings.len() / RULES_PER_UNIT;
                    for (_, rule) in openings.iter().zip(0..).filter(|(mask, _)| covers(**mask)) {
                        let dotted = Dotted { left: next, rule, dot: 0, origin: set };
                        self.items.push(Item { dotted, cause: None, next_waiting: None });
                    }
                }
                if system.is_nullable(next) {
                    self.advance(number, Child::Nothing);
                }
            } else if dotted.origin < set {
                units += self.advance_waiting(dotted.origin, dotted.left, Child::Item(number));
            }
            work.spend(units)?;
            number += 1;
        }
        Ok(())
    }

    /// Returns how many items there were.
    fn advance_waiting(&mut self, set: u32, symbol: Sym, child: Child) -> usize {
        let (mut waiting, mut count) = (self.waiting.get(&(set, symbol)).copied(), 0);
        while let Some(number) = waiting {
            self.advance(number, child);
            waiting = self.items[number as usize].next_waiting;
            count += 1;
        }
        count
    }

    fn advance(&mut self, number: u32, child: Child) {
        let dotted = self.items[number as usize].dotted;
        self.add(Dotted { dot: dotted.dot + 1, ..dotted }, Some((number, child)));
    }

    fn add(&mut self, dotted: Dotted, cause: Option<(u32, Child)>) {
        if self.in_set.insert(dotted) {
            self.items.push(Item { dotted, cause, next_waiting: None });
        }
    }

    /// After a parse that succeeded: how the input was read, and the steps from that to `top`.
    pub fn reduction(
        &self,
        top: &[Sym],
        system: &System,
        work: &mut Work,
    ) -> Searched<(Form, Vec<Step>)> {
        let (mut read, mut steps) = (Vec::new(), Vec::new());
        // A rightmost derivation, which is then reversed. Each child has its place in the form.
        let mut pending = vec![(TOP, Child::Item(self.accepting), 0)];
        while let Some((symbol, child, at)) = pending.pop() {
            work.spend(1)?;
            match child {
                Child::Input => read.push(symbol),
                Child::Nothing => {
                    let first = steps.len();
                    system.conjure(symbol, at, &mut steps, work)?;
                    steps[first..].reverse();
                }
                Child::Item(number) => {
                    let mut item = self.items[number as usize];
                    if symbol != TOP {
                        steps.push(Step::Rule {
                            at,
                            left: symbol,
                            rule: item.dotted.rule as usize,
                        });
                    }
                    let (right, first) = (right_side(item.dotted, top, system), pending.len());
                    while let Some((earlier, child)) = item.cause {
                        item = self.items[earlier as usize];
                        let dot = item.dotted.dot as usize;
                        pending.push((right[dot], child, at + dot));
                    }
                    pending[first..].reverse();
                }
            }
        }
        read.reverse();
        steps.reverse();
        Ok((read, steps))
    }
}
