//! The product of a grammar and an automaton (Bar-Hillel, Perles and Shamir), by Earley's method.
//!
//! A triple says that a nonterminal derives a word that leads from one state to another. Only those
//! are found that the start calls for. They are settled the shortest first, as in Knuth's
//! generalisation of Dijkstra's algorithm, so a search for one word can stop early.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use indexmap::map::Entry;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::filter::Filter;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Cfg, ClassId, Groups, Item, NameId, StateId, SymbolClasses, Terminal};

crate::base::id::define_id! {
    /// A [`Span`] of a chart.
    SpanId
}

/// A nonterminal, or the first items of one of its rules, between two states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    /// The nonterminal and the first state, by their number among the calls.
    call: u32,
    /// The rule, and how many of its items are spanned. A triple has none.
    pub prefix: Option<(u32, u32)>,
    pub end: StateId,
}

/// How a span comes about: from a shorter prefix and one more item, or a triple from a whole rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Way {
    pub before: SpanId,
    pub last: Option<Last>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Last {
    Class(ClassId),
    Triple(SpanId),
}

/// What words are ordered by: their length, and as many of their first classes as fit.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    length: u64,
    opening: u128,
}

/// The least word that is known of a span.
struct Best {
    rank: Rank,
    way: Option<Way>,
    is_settled: bool,
}

#[derive(Default)]
struct Call {
    /// The length of the shortest text before it.
    depth: u64,
    /// The settled prefixes that its nonterminal comes next in, and its settled triples.
    callers: Vec<SpanId>,
    triples: Vec<SpanId>,
}

pub struct Chart<'a> {
    grammar: &'a Cfg,
    rules: Groups<u32>,
    classes_of: FxHashMap<Terminal, Vec<ClassId>>,
    bits_per_class: u32,
    filter: Filter<'a>,
    calls: IndexMap<(NameId, StateId), Call, FxBuildHasher>,
    spans: IndexMap<Span, Best, FxBuildHasher>,
    /// By where the span's word would end in the whole word, and then by its rank.
    agenda: BinaryHeap<Reverse<(u64, Rank, SpanId)>>,
    /// Every way to every span, if the caller sets this to a list.
    pub ways: Option<Vec<(SpanId, Way)>>,
}

impl<'a> Chart<'a> {
    /// Each of the grammar's terminals is a union of `classes`.
    pub fn new(grammar: &'a Cfg, classes: &SymbolClasses, filter: Filter<'a>) -> Self {
        let classes_of = |it| classes.meeting(it).iter().copied().sorted().dedup().collect();
        let mut chart = Self {
            grammar,
            rules: grammar.rules_by_left(),
            classes_of: terminals(grammar).into_iter().map(|it| (it, classes_of(it))).collect(),
            bits_per_class: classes.len().max(2).next_power_of_two().ilog2(),
            filter,
            calls: IndexMap::default(),
            spans: IndexMap::default(),
            agenda: BinaryHeap::new(),
            ways: None,
        };
        chart.call(grammar.start, chart.filter.start, 0);
        chart
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    /// A span, with its nonterminal and its first state.
    pub fn span(&self, id: SpanId) -> (Span, NameId, StateId) {
        let span = *self.spans.get_index(id.index()).expect("an id of this chart").0;
        let (name, from) = *self.calls.get_index(span.call as usize).expect("a known call").0;
        (span, name, from)
    }

    /// The next triple of the start from the filter's start to a state that accepts.
    pub fn next_accepted(&mut self, meter: &mut Meter) -> Result<Option<SpanId>> {
        while let Some(Reverse((position, _, id))) = self.agenda.pop() {
            if std::mem::replace(&mut self.spans[id.index()].is_settled, true) {
                continue;
            }
            let span = self.span(id).0;
            let found = self.consequences(id, span, position, meter)?;
            meter.work(found.len())?;
            found.into_iter().for_each(|(span, way)| self.offer(span, Some(way)));
            meter.states(self.spans.len())?;
            let ways = self.ways.as_deref().map_or(0, size_of_val);
            meter.memory(self.spans.len() * size_of::<(Span, Best)>() + ways)?;
            let is_of_start = span.call == 0 && span.prefix.is_none();
            if is_of_start && self.filter.visit(span.end, meter)?.accepts {
                return Ok(Some(id));
            }
        }
        Ok(None)
    }

    /// A shortest word of a settled span.
    pub fn word(&self, id: SpanId, meter: &mut Meter) -> Result<Vec<ClassId>> {
        // A grammar's shortest word can be exponentially long.
        meter.add_steps(self.spans[id.index()].rank.length)?;
        let (mut word, mut pending) = (Vec::new(), vec![Last::Triple(id)]);
        while let Some(next) = pending.pop() {
            meter.work(1)?;
            match next {
                Last::Class(class) => word.push(class),
                Last::Triple(id) => {
                    let Best { rank, way, .. } = self.spans[id.index()];
                    if let Some(Way { before, last }) = way.filter(|_| rank.length > 0) {
                        pending.extend(last.into_iter().chain([Last::Triple(before)]));
                    }
                }
            }
        }
        Ok(word)
    }

    /// What a span that has just been settled gives, with those that were settled before it.
    fn consequences(
        &mut self,
        id: SpanId,
        span: Span,
        position: u64,
        meter: &mut Meter,
    ) -> Result<Vec<(Span, Way)>> {
        let Some((rule, spanned)) = span.prefix else {
            self.calls[span.call as usize].triples.push(id);
            let callers = self.calls[span.call as usize].callers.iter();
            return Ok(callers.map(|&it| self.advanced(it, Last::Triple(id), span.end)).collect());
        };
        Ok(match self.grammar.rules[rule as usize].right.get(spanned as usize) {
            None => vec![(Span { prefix: None, ..span }, Way { before: id, last: None })],
            Some(Item::Terminal(terminal)) => {
                let row = self.filter.visit(span.end, meter)?;
                let classes = self.classes_of[terminal].iter();
                let moves = classes.flat_map(|&it| row.targets(it).map(move |end| (it, end)));
                let moves = moves.collect_vec().into_iter();
                moves.map(|(class, end)| self.advanced(id, Last::Class(class), end)).collect()
            }
            Some(&Item::Nonterminal(name)) => {
                let call = self.call(name, span.end, position);
                self.calls[call].callers.push(id);
                let triples = self.calls[call].triples.iter();
                triples
                    .map(|&it| self.advanced(id, Last::Triple(it), self.span(it).0.end))
                    .collect()
            }
        })
    }

    fn advanced(&self, before: SpanId, last: Last, end: StateId) -> (Span, Way) {
        let Span { call, prefix, .. } = self.span(before).0;
        let prefix = prefix.map(|(rule, spanned)| (rule, spanned + 1));
        (Span { call, prefix, end }, Way { before, last: Some(last) })
    }

    /// The number of a call. The first time, its rules are begun.
    fn call(&mut self, name: NameId, from: StateId, depth: u64) -> usize {
        if let Some(known) = self.calls.get_index_of(&(name, from)) {
            return known;
        }
        let call = self.calls.insert_full((name, from), Call { depth, ..Call::default() }).0;
        for index in 0..self.rules.get(name.index()).len() {
            let prefix = Some((self.rules.get(name.index())[index], 0));
            self.offer(Span { call: call as u32, prefix, end: from }, None);
        }
        call
    }

    fn offer(&mut self, span: Span, way: Option<Way>) {
        let rank = way.map_or(Rank::default(), |way| self.rank_of(way));
        let entry = self.spans.entry(span);
        let id = SpanId::new(entry.index());
        if let Some((ways, way)) = self.ways.as_mut().zip(way) {
            ways.push((id, way));
        }
        if matches!(&entry, Entry::Occupied(it) if it.get().is_settled || it.get().rank <= rank) {
            return;
        }
        entry.insert_entry(Best { rank, way, is_settled: false });
        let position = self.calls[span.call as usize].depth.saturating_add(rank.length);
        self.agenda.push(Reverse((position, rank, id)));
    }

    fn rank_of(&self, way: Way) -> Rank {
        let before = self.spans[way.before.index()].rank;
        let last = match way.last {
            None => return before,
            Some(Last::Triple(id)) => self.spans[id.index()].rank,
            Some(Last::Class(class)) => Rank {
                length: 1,
                opening: u128::from(class.0) << (u128::BITS - self.bits_per_class),
            },
        };
        let taken = before.length.min(u128::BITS.into()) as u32 * self.bits_per_class;
        Rank {
            length: before.length.saturating_add(last.length),
            opening: before.opening | last.opening.unbounded_shr(taken),
        }
    }
}

/// The distinct terminals of a grammar's rules.
pub fn terminals(grammar: &Cfg) -> Vec<Terminal> {
    let items = grammar.rules.iter().flat_map(|rule| &rule.right);
    items.filter_map(|item| item.terminal()).sorted_unstable().dedup().collect()
}
