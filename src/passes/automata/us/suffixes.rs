//! The DFA that reads a US program's words from their ends.
//!
//! Its state after a suffix is the set of basis states that accept that suffix. The set for `f(t)`
//! is the closure, under the clauses, of a *seed*: the states with an `f` move into the set for
//! `t`. A literal `q(h(X))` asks for the closure of another seed, which may in turn depend on this
//! one, so the closures are found together as a least fixpoint.
//!
//! A seed that is made from an unfinished closure may be that of no word, and closing it makes more
//! of its kind. Two things keep them few: a seed starts from what is known of the one that it
//! replaces, and the search now and then begins again, with only the seeds that are still asked for.
//!
//! The prover reads a word backwards too (`query::resolution::unary`). The two share no code on
//! purpose: the prover is what a verification holds this construction to.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::basis::{Basis, Literal};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::interner::ListInterner;
use crate::ir::{ClassId, ClassNfa, DfaBuilder, Groups, StateId};
use crate::passes::automata::scratch::{Buckets, StateSet};

/// A deterministic automaton, perhaps with dead states, for the mirror images of the words; and for
/// each of its states the basis states that accept the suffixes that lead there.
pub fn read_backwards(
    basis: &Basis,
    class_count: usize,
    context: &Context,
) -> Result<(ClassNfa, ListInterner<StateId>)> {
    let start = basis.automaton.starts[0];
    let mut closures = Closures::new(basis, context.pass("reading the program backwards"));
    let mut sets = ListInterner::new(basis.automaton.state_count());
    let mut sources = Buckets::default();
    let mut automaton = DfaBuilder::default();
    let mut seed = basis.automaton.finals.ones().map(StateId::new).collect_vec();
    sets.intern(closures.of(&seed)?);
    let mut seeds: Vec<(ClassId, std::ops::Range<usize>)> = Vec::with_capacity(class_count);
    while automaton.state_count() < sets.len() {
        let set = sets.get(StateId::new(automaton.state_count()));
        let is_final = set.binary_search(&start).is_ok();
        for step in set.iter().flat_map(|&state| closures.backwards.transitions_from(state)) {
            sources.push(step.class, step.target);
        }
        seed.clear();
        sources.drain(|class, sources| {
            seeds.push((class, seed.len()..seed.len() + sources.len()));
            seed.extend(sources);
        });
        // Where the seed is empty, a literal with functors may hold all the same.
        let mut given = seeds.drain(..).peekable();
        for class in (0..class_count).map(ClassId::new) {
            let span = given.next_if(|(read, _)| *read == class).map_or(0..0, |(_, span)| span);
            automaton.add_transition(class, sets.intern(closures.of(&seed[span])?));
        }
        automaton.end_state(is_final);
        closures.meter.states(sets.len())?;
        closures.meter.memory(sets.bytes() + automaton.bytes())?;
    }
    Ok((automaton.build().into(), sets))
}

/// A seed, by its number.
type Seed = StateId;

struct Closures<'a> {
    basis: &'a Basis,
    backwards: ClassNfa,
    /// For each basis state, the clauses that have it as a literal without functors.
    clauses_using: Groups<u32>,
    /// The clauses that have a literal with functors.
    pushing: Vec<u32>,
    seeds: ListInterner<StateId>,
    /// For each seed, as much of its closure as is known, sorted.
    known: Vec<Vec<StateId>>,
    known_bytes: usize,
    /// For each seed, the seeds that have to be closed again if its closure grows.
    askers: Vec<FxHashSet<Seed>>,
    /// For each seed, by functor, the last seed that it led to. That is a subset of the next one.
    successors: Vec<SmallVec<[(ClassId, Seed); 2]>>,
    /// The seeds that are closed, or will be once nothing is pending.
    is_active: FixedBitSet,
    /// The active seeds that may not be closed yet.
    open: Vec<Seed>,
    pending: VecDeque<Seed>,
    is_pending: FixedBitSet,
    set: StateSet,
    meter: Meter<'a>,
}

impl<'a> Closures<'a> {
    fn new(basis: &'a Basis, meter: Meter<'a>) -> Self {
        let state_count = basis.automaton.state_count();
        let bodies = basis.implications.iter().map(|implication| &implication.body).zip(0..);
        let uses = bodies.clone().flat_map(|(body, clause)| {
            let plain = body.iter().filter(|literal| literal.functors.is_empty());
            plain.map(move |literal| (literal.predicate.index(), clause))
        });
        let pushing = bodies.filter(|(body, _)| body.iter().any(|it| !it.functors.is_empty()));
        Self {
            basis,
            backwards: basis.automaton.reversed(),
            clauses_using: Groups::new(state_count, uses),
            pushing: pushing.map(|(_, clause)| clause).collect(),
            seeds: ListInterner::new(state_count),
            known: Vec::new(),
            known_bytes: 0,
            askers: Vec::new(),
            successors: Vec::new(),
            is_active: FixedBitSet::new(),
            open: Vec::new(),
            pending: VecDeque::new(),
            is_pending: FixedBitSet::new(),
            set: StateSet::new(state_count),
            meter,
        }
    }

    /// The closure of `states`, sorted.
    fn of(&mut self, states: &[StateId]) -> Result<&[StateId]> {
        if self.pushing.is_empty() {
            self.set.reset(states.iter().copied());
            self.apply_plain_clauses();
            self.meter.work(self.set.members().len())?;
            return Ok(self.set.sorted());
        }
        let wanted = self.seed(states.to_vec())?;
        let mut improvements = 0usize;
        while let Some(seed) = self.pending.pop_front() {
            self.is_pending.remove(seed.index());
            self.meter.work(self.pushing.len())?;
            self.improve(seed)?;
            improvements += 1;
            // Each search is twice as long as the last, so beginning again at most doubles the work.
            if improvements >= FIRST_SEARCH
                && improvements.is_power_of_two()
                && !self.pending.is_empty()
            {
                self.begin_again(wanted);
            }
        }
        self.open.clear();
        Ok(&self.known[wanted.index()])
    }

    /// Keeps all that is known, but works on a seed only once it is asked for again.
    fn begin_again(&mut self, wanted: Seed) {
        self.pending.clear();
        for seed in self.open.drain(..) {
            self.is_active.remove(seed.index());
            self.is_pending.remove(seed.index());
            self.askers[seed.index()].clear();
        }
        self.activate(wanted);
    }

    fn activate(&mut self, seed: Seed) {
        if !self.is_active.put(seed.index()) {
            self.open.push(seed);
            self.is_pending.insert(seed.index());
            self.pending.push_back(seed);
        }
    }

    /// Closes `set` under the clauses whose literals have no functors.
    fn apply_plain_clauses(&mut self) {
        self.set.close(|set, state| {
            for &clause in self.clauses_using.get(state.index()) {
                let implication = &self.basis.implications[clause as usize];
                let holds = |it: &Literal| it.functors.is_empty() && set.contains(it.predicate);
                if implication.body.iter().all(holds) {
                    set.insert(implication.bottom);
                }
            }
        });
    }

    /// The number of a seed. One that is not closed yet is left to be closed.
    fn seed(&mut self, mut states: Vec<StateId>) -> Result<Seed> {
        states.sort_unstable();
        states.dedup();
        let seed = self.seeds.intern(&states);
        if seed.index() == self.known.len() {
            self.set.reset(states);
            self.apply_plain_clauses();
            self.known.push(self.set.sorted().to_vec());
            self.known_bytes += size_of_val(self.set.members()) + BYTES_PER_SEED;
            self.askers.push(FxHashSet::default());
            self.successors.push(SmallVec::new());
            self.is_active.grow(self.known.len());
            self.is_pending.grow(self.known.len());
            self.meter.memory(self.seeds.bytes() + self.known_bytes)?;
        }
        self.activate(seed);
        Ok(seed)
    }

    /// Applies the clauses that have functors in their bodies, as far as what is known allows.
    fn improve(&mut self, seed: Seed) -> Result<()> {
        let mut gained = Vec::new();
        'clauses: for index in 0..self.pushing.len() {
            let implication = &self.basis.implications[self.pushing[index] as usize];
            if self.known[seed.index()].binary_search(&implication.bottom).is_ok() {
                continue;
            }
            for literal in &implication.body {
                if !self.holds(literal, seed)? {
                    continue 'clauses;
                }
            }
            gained.push(implication.bottom);
        }
        self.learn(seed, gained);
        Ok(())
    }

    /// Adds `states` to what is known of the closure of `seed`, which is active.
    fn learn(&mut self, seed: Seed, mut states: Vec<StateId>) {
        states.retain(|state| self.known[seed.index()].binary_search(state).is_err());
        if !states.is_empty() {
            self.set.reset(self.known[seed.index()].iter().copied().chain(states));
            self.apply_plain_clauses();
            self.known[seed.index()] = self.set.sorted().to_vec();
            let askers = std::mem::take(&mut self.askers[seed.index()]).into_iter().chain([seed]);
            self.pending.extend(askers.filter(|asker| !self.is_pending.put(asker.index())));
        }
    }

    /// The seed of `functor` before the suffixes of `seed`, as far as is known.
    fn successor(&mut self, seed: Seed, functor: ClassId) -> Result<Seed> {
        let known = self.known[seed.index()].iter();
        self.meter.work(known.len())?;
        let moves = known.flat_map(|&state| self.backwards.transitions_from(state));
        let sources = moves.filter(|step| step.class == functor).map(|step| step.target);
        let next = self.seed(sources.collect())?;
        let successors = &mut self.successors[seed.index()];
        let last = match successors.iter_mut().find(|entry| entry.0 == functor) {
            Some(entry) => std::mem::replace(&mut entry.1, next),
            None => {
                successors.push((functor, next));
                next
            }
        };
        if last != next {
            self.learn(next, self.known[last.index()].clone());
            if self.successors[next.index()].is_empty() {
                self.successors[next.index()] = self.successors[last.index()].clone();
            }
        }
        Ok(next)
    }

    /// Whether `literal` is known to hold of the suffixes whose seed is `asker`.
    fn holds(&mut self, literal: &Literal, asker: Seed) -> Result<bool> {
        let mut seed = asker;
        for &functor in literal.functors.iter().rev() {
            seed = self.successor(seed, functor)?;
            self.askers[seed.index()].insert(asker);
        }
        Ok(self.known[seed.index()].binary_search(&literal.predicate).is_ok())
    }
}

/// Most closures are found in fewer improvements than this, and never begin again.
const FIRST_SEARCH: usize = 16;

/// Roughly what a seed's lists and its askers take besides the states in them.
const BYTES_PER_SEED: usize = 128;
