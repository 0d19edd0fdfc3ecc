//! Regular languages over letters, each held once as a state of one shared minimal DFA.
//!
//! Equal languages have equal numbers, so a predicate that is reached in two ways is written once.

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::context::Context;
use crate::base::graph::Graph;
use crate::base::id::define_id;
use crate::ir::NameId;
use crate::passes::grammar::effort::{Attempt, Effort};

define_id! {
    /// A state of the pool, and the language that it accepts.
    Lang
}

impl Lang {
    pub const NOTHING: Lang = Lang(0);
    pub const EMPTY_WORD: Lang = Lang(1);
    const FIRST_DRAFT: u32 = 1 << 31;

    /// A stand-in for a state that has no number yet: its position among the rows being added.
    pub fn draft(row: usize) -> Self {
        Self(Self::FIRST_DRAFT + row as u32)
    }

    pub fn as_draft(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_DRAFT).map(|row| row as usize)
    }
}

/// A constant, a fold, a phrase or an open call. They sort in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Letter(u32);

impl Letter {
    const FIRST_FOLD: u32 = 1 << 29;
    const FIRST_PHRASE: u32 = 1 << 30;
    const FIRST_CALL: u32 = 1 << 31;
    /// A constant for a nonterminal whose form is not settled. It is counted but never written.
    pub const STAND_IN: Letter = Letter(Self::FIRST_FOLD - 1);
    /// No letter of any word. It sorts last.
    pub const END: Letter = Letter(u32::MAX);

    pub fn constant(class: usize) -> Self {
        Self(class as u32)
    }

    /// Stands for a language whose words neither begin nor end with an open call.
    pub fn fold(language: Lang) -> Self {
        Self(Self::FIRST_FOLD + language.0)
    }

    /// A call of a nonterminal whose rules all begin and end with a constant.
    pub fn phrase(name: NameId) -> Self {
        Self(Self::FIRST_PHRASE + name.0)
    }

    pub fn call(name: NameId) -> Self {
        Self(Self::FIRST_CALL + name.0)
    }

    /// The class of a constant.
    pub fn class(self) -> usize {
        self.0 as usize
    }

    pub fn is_constant(self) -> bool {
        self.0 < Self::FIRST_FOLD
    }

    /// Whether it is a call that is no phrase, so that a constant at its ends may cost much.
    pub fn is_open(self) -> bool {
        self.0 >= Self::FIRST_CALL
    }

    pub fn folded(self) -> Option<Lang> {
        let folds = Self::FIRST_FOLD..Self::FIRST_PHRASE;
        folds.contains(&self.0).then(|| Lang(self.0 - Self::FIRST_FOLD))
    }

    pub fn callee(self) -> Option<NameId> {
        (self.0 >= Self::FIRST_PHRASE).then_some(NameId(self.0 % Self::FIRST_PHRASE))
    }
}

pub(super) type Edge = (Letter, Lang);

/// Ends the row of a final state.
pub(super) const FINAL: Edge = (Letter::END, Lang::NOTHING);

/// What it costs to allocate or to look up, where reading one edge costs one step. It keeps the
/// steps roughly in proportion to the time where rows are short.
pub(super) const OVERHEAD: usize = 8;

pub(super) struct Pool<'c> {
    /// Each state's edges, sorted by letter. They lead to its own cycle or to earlier states.
    rows: IndexSet<Rc<[Edge]>, FxBuildHasher>,
    /// Each state's strongly connected component, which is empty where it is on no cycle.
    cycles: Vec<Range<u32>>,
    /// The first state of each component, by its rows as a canonical draft.
    known_cycles: FxHashMap<Vec<Vec<Edge>>, u32>,
    pub effort: Effort<'c>,
}

impl<'c> Pool<'c> {
    pub fn new(context: &Context<'c>) -> Self {
        Self {
            rows: IndexSet::from_iter([Rc::from([]), Rc::from([FINAL])]),
            cycles: vec![0..0; 2],
            known_cycles: FxHashMap::default(),
            effort: Effort::new(context),
        }
    }

    /// A rough figure, which includes what is remembered about each state elsewhere.
    pub fn bytes(&self) -> usize {
        self.rows.len().saturating_mul(256)
    }

    pub fn row(&self, state: Lang) -> &Rc<[Edge]> {
        &self.rows[state.index()]
    }

    pub fn edges(&self, state: Lang) -> &[Edge] {
        let row = self.row(state);
        row.strip_suffix(&[FINAL]).unwrap_or(row)
    }

    pub fn has_empty_word(&self, state: Lang) -> bool {
        self.row(state).last() == Some(&FINAL)
    }

    pub fn cycle(&self, state: Lang) -> Range<u32> {
        self.cycles[state.index()].clone()
    }

    /// The state with this row, which refers to no draft.
    pub fn add_row(&mut self, row: &[Edge]) -> Attempt<Lang> {
        self.effort.spend(row.len() + OVERHEAD)?;
        Ok(Lang::new(self.rows.get_index_of(row).unwrap_or_else(|| {
            self.cycles.push(0..0);
            self.rows.insert_full(row.into()).0
        })))
    }

    /// The states for the rows of any DFA.
    pub fn add_automaton(&mut self, rows: &[Vec<Edge>]) -> Attempt<Vec<Lang>> {
        let mut states = vec![Lang::NOTHING; rows.len()];
        for members in components(rows) {
            let resolve = |&(letter, target): &Edge| {
                let Some(row) = target.as_draft() else { return Some((letter, target)) };
                let inside = members.binary_search(&row);
                let target = inside.map_or(states[row], Lang::draft);
                (target != Lang::NOTHING).then_some((letter, target))
            };
            let part: Vec<Vec<Edge>> = (members.iter())
                .map(|&member| rows[member].iter().filter_map(resolve).collect())
                .collect();
            let is_inner = |edge: &Edge| edge.1.as_draft().is_some();
            if !part[0].iter().any(is_inner) {
                states[members[0]] = self.add_row(&part[0])?;
            } else if !part.iter().flatten().all(is_inner) {
                for (&member, state) in members.iter().zip(self.add_cycle(&part)?) {
                    states[member] = state;
                }
            }
        }
        Ok(states)
    }

    /// The states for rows that all reach each other, and accept something.
    pub fn add_cycle(&mut self, rows: &[Vec<Edge>]) -> Attempt<Vec<Lang>> {
        // Rows that lead into a cycle of the pool may be an unrolled copy of it. That can only be
        // the latest cycle that they lead to, since it must reach all the others.
        let exits = rows.iter().flatten().map(|edge| edge.1).filter(|to| to.as_draft().is_none());
        for candidate in exits.max().map_or(0..0, |latest| self.cycle(latest)) {
            if let Some(states) = self.match_rows(rows, Lang(candidate))? {
                return Ok(states);
            }
        }
        let (classes, minimal) = self.minimize(rows)?;
        let next = self.rows.len() as u32;
        let first = self.known_cycles.get(&minimal).copied().unwrap_or(next);
        if first == next {
            let place = |&(letter, to): &Edge| {
                (letter, to.as_draft().map_or(to, |row| Lang(first + row as u32)))
            };
            self.rows.extend(minimal.iter().map(|row| row.iter().map(place).collect()));
            self.cycles.resize(self.rows.len(), first..self.rows.len() as u32);
            self.known_cycles.insert(minimal, first);
        }
        Ok(classes.into_iter().map(|class| Lang(first + class as u32)).collect())
    }

    /// The state of each row, if the first row accepts what `candidate` does.
    fn match_rows(&mut self, rows: &[Vec<Edge>], candidate: Lang) -> Attempt<Option<Vec<Lang>>> {
        let mut states = Vec::new();
        let mut pending = vec![(0, candidate)];
        while let Some((index, state)) = pending.pop() {
            let (row, known) = (&rows[index], &self.rows[state.index()]);
            self.effort.spend(OVERHEAD + row.len().min(known.len()))?;
            if !row.iter().map(|edge| edge.0).eq(known.iter().map(|edge| edge.0)) {
                return Ok(None);
            }
            states.resize(rows.len(), Lang::NOTHING);
            states[0] = candidate;
            for (&(_, target), &(_, expected)) in row.iter().zip(known.iter()) {
                if let Some(next) = target.as_draft().filter(|&to| states[to] == Lang::NOTHING) {
                    states[next] = expected;
                    pending.push((next, expected));
                } else if target.as_draft().map_or(target, |next| states[next]) != expected {
                    return Ok(None);
                }
            }
        }
        Ok(Some(states))
    }

    /// Moore's algorithm: each row's class, and each class's row. Classes are numbered by sorting
    /// their rows, so equivalent drafts give the very same rows.
    fn minimize(&mut self, rows: &[Vec<Edge>]) -> Attempt<(Vec<usize>, Vec<Vec<Edge>>)> {
        let size: usize = rows.iter().map(|row| row.len() + OVERHEAD / 2).sum();
        let (mut classes, mut count) = (vec![0; rows.len()], 1);
        let mut signatures = rows.to_vec();
        let mut order: Vec<usize> = (0..rows.len()).collect();
        loop {
            self.effort.spend(size + OVERHEAD)?;
            for (signature, row) in signatures.iter_mut().zip(rows) {
                for (edge, &(_, target)) in signature.iter_mut().zip(row) {
                    edge.1 = target.as_draft().map_or(target, |next| Lang::draft(classes[next]));
                }
            }
            let key = |&row: &usize| (classes[row], &signatures[row]);
            order.sort_by_key(key);
            let parts = order.chunk_by(|a, b| key(a) == key(b)).collect_vec();
            if parts.len() == count {
                let minimal = parts.iter().map(|part| std::mem::take(&mut signatures[part[0]]));
                return Ok((classes, minimal.collect()));
            }
            count = parts.len();
            for (class, part) in parts.into_iter().enumerate() {
                part.iter().for_each(|&row| classes[row] = class);
            }
        }
    }
}

/// The strongly connected components of a draft, each after all that it reaches.
fn components(rows: &[Vec<Edge>]) -> Vec<Vec<usize>> {
    let edges = rows.iter().enumerate().flat_map(|(index, row)| {
        row.iter().filter_map(move |edge| Some((index, edge.1.as_draft()?)))
    });
    // Many drafts lead only forwards, and need no graph.
    if edges.clone().all(|(from, to)| from <= to) {
        return (0..rows.len()).rev().map(|row| vec![row]).collect();
    }
    Graph::new(rows.len(), edges).components().members
}
