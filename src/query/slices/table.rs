//! Sets of words of one length, as the states of one shared acyclic DFA.
//!
//! A slice starts as an expression, a concatenation or a union, whose edges are worked out only
//! when they are asked for; so listing pays for the words that it lists. A slice can also be
//! *settled*: expanded in full and minimised, so that equal sets are the same slice.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Result;
use crate::base::budget::Budget;
use crate::base::context::Meter;
use crate::base::interner::{NumberTable, hash_words};
use crate::ir::ClassId;

crate::base::id::define_id! {
    /// A non-empty set of words that all have the same length.
    Slice
}

impl Slice {
    /// The set of the empty word.
    pub const END: Slice = Slice(0);
}

pub type Edge = (ClassId, Slice);

#[derive(Clone, Copy)]
enum Definition {
    Settled,
    Concatenation(Slice, Slice),
    /// The number of its list of parts.
    Union(u32),
}

#[derive(Clone, Copy)]
struct Entry {
    definition: Definition,
    /// Its place among all edges, once they are known. They are sorted by class.
    edges: Option<(u32, u32)>,
    /// The settled slice with the same words, or else itself.
    best: Slice,
}

pub struct Slices<'a> {
    entries: Vec<Entry>,
    edges: Vec<Edge>,
    concatenations: FxHashMap<(Slice, Slice), Slice>,
    part_lists: IndexSet<Box<[Slice]>, FxBuildHasher>,
    unions: Vec<Slice>,
    settled: NumberTable,
    pub meter: Meter<'a>,
}

/// What a slice takes, with its share of the tables.
pub const BYTES_PER_SLICE: usize = 80;
/// So many edges are merged in about the time that it takes to make a slice.
const EDGES_PER_STEP: usize = 8;

impl<'a> Slices<'a> {
    pub fn new(meter: Meter<'a>) -> Self {
        let end = Entry { definition: Definition::Settled, edges: Some((0, 0)), best: Slice::END };
        Self {
            entries: vec![end],
            edges: Vec::new(),
            concatenations: FxHashMap::default(),
            part_lists: IndexSet::default(),
            unions: Vec::new(),
            settled: NumberTable::default(),
            meter,
        }
    }

    /// The words of one symbol from any of `classes`.
    pub fn of_classes(&mut self, classes: &[ClassId]) -> Slice {
        let mut edges: Vec<Edge> = classes.iter().map(|&class| (class, Slice::END)).collect();
        edges.sort_unstable();
        edges.dedup();
        self.with_settled_edges(&edges)
    }

    pub fn concatenation(&mut self, first: Slice, second: Slice) -> Slice {
        let (first, second) = (self.best(first), self.best(second));
        if first == Slice::END || second == Slice::END {
            return first.max(second);
        }
        let fresh = Slice::new(self.entries.len());
        let slice = *self.concatenations.entry((first, second)).or_insert(fresh);
        if slice == fresh {
            self.add(Definition::Concatenation(first, second), None);
        }
        self.best(slice)
    }

    /// The union of some slices of the same length. Reorders `parts`.
    pub fn union(&mut self, parts: &mut Vec<Slice>) -> Slice {
        parts.iter_mut().for_each(|part| *part = self.best(*part));
        parts.sort_unstable();
        parts.dedup();
        if let [only] = parts[..] {
            return only;
        }
        let number = self.part_lists.get_index_of(parts.as_slice()).unwrap_or_else(|| {
            let slice = self.add(Definition::Union(self.unions.len() as u32), None);
            self.unions.push(slice);
            self.part_lists.insert_full(parts.as_slice().into()).0
        });
        self.best(self.unions[number])
    }

    pub fn is_settled(&self, slice: Slice) -> bool {
        matches!(self.entries[slice.index()].definition, Definition::Settled)
    }

    /// The edges of a slice that is settled or has been expanded.
    pub fn edges(&self, slice: Slice) -> &[Edge] {
        let (start, end) = self.entries[slice.index()].edges.unwrap_or_default();
        &self.edges[start as usize..end as usize]
    }

    /// Works out the edges of `slice`.
    #[inline]
    pub fn expand(&mut self, slice: Slice) -> Result<()> {
        if self.is_expanded(slice) { Ok(()) } else { self.expand_with_parts(slice) }
    }

    /// The settled slice with the same words, or `slice` if that takes more than `most_states`.
    pub fn settle(&mut self, slice: Slice, most_states: usize) -> Result<Slice> {
        let mut budget = Budget::of(most_states);
        let mut pending = vec![slice];
        let mut edges: Vec<Edge> = Vec::new();
        while let Some(&top) = pending.last() {
            if self.is_settled(self.best(top)) {
                pending.pop();
                continue;
            }
            self.expand(top)?;
            edges.clear();
            edges.extend(self.edges(top).iter().map(|&(class, target)| (class, self.best(target))));
            let height = pending.len();
            pending
                .extend(edges.iter().map(|edge| edge.1).filter(|&target| !self.is_settled(target)));
            if pending.len() == height {
                self.entries[top.index()].best = self.with_settled_edges(&edges);
            } else if budget.spend(1).is_err() {
                return Ok(slice);
            }
        }
        Ok(self.best(slice))
    }

    fn best(&self, slice: Slice) -> Slice {
        self.entries[slice.index()].best
    }

    fn is_expanded(&self, slice: Slice) -> bool {
        self.entries[slice.index()].edges.is_some()
    }

    fn add(&mut self, definition: Definition, edges: Option<(u32, u32)>) -> Slice {
        let slice = Slice::new(self.entries.len());
        self.entries.push(Entry { definition, edges, best: slice });
        slice
    }

    fn store(&mut self, edges: &[Edge]) -> (u32, u32) {
        self.edges.extend_from_slice(edges);
        ((self.edges.len() - edges.len()) as u32, self.edges.len() as u32)
    }

    fn with_settled_edges(&mut self, edges: &[Edge]) -> Slice {
        let hash =
            hash_words(edges.iter().map(|edge| u64::from(edge.0.0) << 32 | u64::from(edge.1.0)));
        let fresh = self.entries.len() as u32;
        let number = self.settled.find_or_insert(hash, fresh, |known| {
            let (start, end) = self.entries[known as usize].edges.unwrap_or_default();
            self.edges[start as usize..end as usize] == *edges
        });
        if number == fresh {
            let place = self.store(edges);
            self.add(Definition::Settled, Some(place));
        }
        Slice(number)
    }

    fn expand_with_parts(&mut self, slice: Slice) -> Result<()> {
        let mut pending = vec![slice];
        let (mut edges, mut targets): (Vec<Edge>, Vec<Slice>) = (Vec::new(), Vec::new());
        while let Some(&top) = pending.last() {
            if self.is_expanded(top) {
                pending.pop();
                continue;
            }
            let height = pending.len();
            edges.clear();
            match self.entries[top.index()].definition {
                Definition::Settled => {}
                Definition::Concatenation(first, second) => {
                    let (first, second) = self.reassociated(first, second);
                    self.entries[top.index()].definition = Definition::Concatenation(first, second);
                    pending.extend(Some(first).filter(|&first| !self.is_expanded(first)));
                    edges.extend(self.edges(first));
                    edges.iter_mut().for_each(|edge| edge.1 = self.concatenation(edge.1, second));
                }
                Definition::Union(number) => {
                    let parts = &self.part_lists[number as usize];
                    pending.extend(parts.iter().filter(|&&part| !self.is_expanded(part)));
                    if pending.len() == height {
                        self.merge_edges(number, &mut edges, &mut targets)?;
                    }
                }
            }
            if pending.len() == height {
                self.entries[top.index()].edges = Some(self.store(&edges));
                self.charge(edges.len())?;
            }
        }
        Ok(())
    }

    /// `(a b) c` as `a (b c)`, so that each symbol of a long left-nested word is not found anew
    /// at the bottom of all its brackets.
    fn reassociated(&mut self, mut first: Slice, mut second: Slice) -> (Slice, Slice) {
        while let Entry { definition: Definition::Concatenation(a, b), edges: None, .. } =
            self.entries[first.index()]
        {
            (first, second) = (a, self.concatenation(b, second));
        }
        (first, second)
    }

    fn merge_edges(
        &mut self,
        union: u32,
        edges: &mut Vec<Edge>,
        targets: &mut Vec<Slice>,
    ) -> Result<()> {
        let parts = self.part_lists[union as usize].iter();
        let mut all: Vec<Edge> = parts.flat_map(|&part| self.edges(part)).copied().collect();
        all.sort_by_key(|edge| edge.0);
        for same_class in all.chunk_by(|a, b| a.0 == b.0) {
            targets.clear();
            targets.extend(same_class.iter().map(|edge| edge.1));
            edges.push((same_class[0].0, self.union(targets)));
        }
        self.charge(all.len())
    }

    fn charge(&mut self, edge_count: usize) -> Result<()> {
        self.meter.add_steps(1 + (edge_count / EDGES_PER_STEP) as u64)?;
        let bytes = self.entries.len() * BYTES_PER_SLICE + size_of_val(self.edges.as_slice());
        // Places are 32 bits wide, however much memory is allowed.
        let overflows = self.edges.len().max(self.entries.len()) > (u32::MAX / 2) as usize;
        self.meter.memory(if overflows { usize::MAX } else { bytes })
    }
}
