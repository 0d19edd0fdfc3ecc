//! A grammar's words of each length in turn, as slices.

use std::collections::BTreeMap;

use super::binary::{BinaryGrammar, NEVER, Right, add_lengths};
use super::table::{BYTES_PER_SLICE, Slice, Slices};
use crate::Result;
use crate::ir::{Groups, NameId, SymbolClasses};

/// A nonterminal's words of one length. `due` is the length of the shortest word of the language
/// that contains one of them, so they are not needed sooner. In the order of these fields, a slice
/// comes after all that it is made of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct DueSlice {
    due: usize,
    length: usize,
    name: NameId,
}

pub struct Lengths {
    start: NameId,
    empty_word_is_due: bool,
    /// How many states a slice may take to be settled.
    budget: usize,
    /// For each nonterminal, the rules that use it.
    users: Groups<(NameId, Right)>,
    /// For each nonterminal, its slices so far, after their lengths.
    found: Vec<Vec<(usize, Slice)>>,
    agenda: Agenda,
}

struct Agenda {
    /// See [`BinaryGrammar::surroundings`].
    surroundings: Vec<usize>,
    /// The concatenations that each slice to come is the union of.
    parts: BTreeMap<DueSlice, Vec<(Slice, Slice)>>,
}

impl Agenda {
    fn offer(&mut self, name: NameId, length: usize, pair: (Slice, Slice)) {
        let due = add_lengths(self.surroundings[name.index()], length);
        if due != NEVER {
            self.parts.entry(DueSlice { due, length, name }).or_default().push(pair);
        }
    }
}

impl Lengths {
    pub fn new(
        grammar: &BinaryGrammar,
        classes: &SymbolClasses,
        budget: usize,
        slices: &mut Slices,
    ) -> Self {
        let uses = grammar.rules().flat_map(|(left, right)| {
            let is_square = matches!(right, Right::Pair(first, second) if first == second);
            right
                .names()
                .skip(usize::from(is_square))
                .map(move |used| (used.index(), (left, right)))
        });
        let mut lengths = Self {
            start: grammar.start,
            empty_word_is_due: grammar.has_empty_word,
            budget,
            users: Groups::new(grammar.name_count(), uses),
            found: vec![Vec::new(); grammar.name_count()],
            agenda: Agenda { surroundings: grammar.surroundings(), parts: BTreeMap::new() },
        };
        for (name, terminals) in grammar.terminal_sets().enumerate() {
            let read: Vec<_> =
                terminals.flat_map(|terminal| classes.meeting(terminal)).copied().collect();
            if !read.is_empty() {
                let symbols = slices.of_classes(&read);
                lengths.agenda.offer(NameId::new(name), 1, (symbols, Slice::END));
            }
        }
        lengths
    }

    /// No word that is yet to come is shorter. `None` when there is none to come.
    pub fn next_len(&self) -> Option<usize> {
        let first_due = self.agenda.parts.keys().next().map(|slice| slice.due);
        self.empty_word_is_due.then_some(0).or(first_due)
    }

    /// The words of [`Lengths::next_len`], if there are any.
    pub fn advance(&mut self, slices: &mut Slices) -> Result<Option<Slice>> {
        if std::mem::take(&mut self.empty_word_is_due) {
            return Ok(Some(Slice::END));
        }
        let (due, mut words) = (self.next_len(), None);
        // A word passes through a slice for each of its symbols, so a huge length is refused here.
        slices.meter.memory(due.unwrap_or(0).saturating_mul(BYTES_PER_SLICE))?;
        while let Some(first) =
            self.agenda.parts.first_entry().filter(|first| Some(first.key().due) == due)
        {
            let (DueSlice { length, name, .. }, pairs) = first.remove_entry();
            let slice = self.gather(pairs, slices)?;
            self.found[name.index()].push((length, slice));
            let offers = self.offer_to_users(name, length, slice);
            slices.meter.add_steps(offers)?;
            if name == self.start {
                words = Some(slice);
            }
        }
        Ok(words)
    }

    /// Settling is what keeps an ambiguous grammar cheap. It is not tried on what is made of a
    /// slice that was too large for it.
    fn gather(&self, pairs: Vec<(Slice, Slice)>, slices: &mut Slices) -> Result<Slice> {
        let mut parts = Vec::with_capacity(pairs.len());
        for (first, second) in pairs {
            let may_settle = slices.is_settled(first) && slices.is_settled(second);
            let part = slices.concatenation(first, second);
            parts.push(if may_settle { slices.settle(part, self.budget)? } else { part });
        }
        let may_settle = parts.iter().all(|&part| slices.is_settled(part));
        let union = slices.union(&mut parts);
        if may_settle { slices.settle(union, self.budget) } else { Ok(union) }
    }

    /// Combines a new slice with the slices beside it in each rule. Returns how many ways there were.
    fn offer_to_users(&mut self, name: NameId, length: usize, slice: Slice) -> u64 {
        let mut count = 0;
        for &(left, right) in self.users.get(name.index()) {
            let mut add = |other_length, pair| {
                self.agenda.offer(left, add_lengths(length, other_length), pair);
                count += 1;
            };
            let Right::Pair(first, second) = right else {
                add(0, (slice, Slice::END));
                continue;
            };
            if first == name {
                self.found[second.index()]
                    .iter()
                    .for_each(|&(more, after)| add(more, (slice, after)));
            }
            if second == name {
                self.found[first.index()]
                    .iter()
                    .for_each(|&(more, before)| add(more, (before, slice)));
            }
        }
        count
    }
}
