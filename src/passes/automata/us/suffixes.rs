//! The DFA that reads a US program's words from their ends.
//!
//! Its state after a suffix is the set of basis states that accept that suffix. The set for `f(t)`
//! is the closure, under the clauses, of a *seed*: the states with an `f` move into the set for
//! `t`. A literal `q(h(X))` asks for the closure of another seed, which may in turn depend on this
//! one, so the closures are found together as a least fixpoint.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::basis::{Basis, Literal};
use crate::Result;
use crate::context::{Context, Meter};
use crate::ir::{ClassId, ClassNfa, DfaBuilder, Groups, StateId};
use crate::passes::automata::interner::ListInterner;
use crate::passes::automata::scratch::{Buckets, StateSet};

/// A deterministic automaton, perhaps with dead states, for the mirror images of the words.
pub fn suffix_automaton(basis: &Basis, class_count: usize, context: &Context) -> Result<ClassNfa> {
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
    Ok(automaton.build().into())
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
    seeds: ListInterner,
    /// For each seed, as much of its closure as is known, sorted.
    known: Vec<Vec<StateId>>,
    known_bytes: usize,
    /// For each seed, the seeds that have to be closed again if its closure grows.
    askers: Vec<FxHashSet<Seed>>,
    pending: Vec<Seed>,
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
            pending: Vec::new(),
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
            return Ok(self.set.sorted());
        }
        let wanted = self.seed(states.to_vec())?;
        while let Some(seed) = self.pending.pop() {
            self.is_pending.remove(seed.index());
            self.improve(seed)?;
        }
        Ok(&self.known[wanted.index()])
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

    /// The number of a seed. A new one is left to be closed.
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
            self.is_pending.grow_and_insert(seed.index());
            self.pending.push(seed);
            self.meter.memory(self.seeds.bytes() + self.known_bytes)?;
        }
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
        if !gained.is_empty() {
            self.set.reset(self.known[seed.index()].iter().copied().chain(gained));
            self.apply_plain_clauses();
            self.known[seed.index()] = self.set.sorted().to_vec();
            let askers = std::mem::take(&mut self.askers[seed.index()]).into_iter().chain([seed]);
            self.pending.extend(askers.filter(|asker| !self.is_pending.put(asker.index())));
        }
        Ok(())
    }

    /// Whether `literal` is known to hold of the suffixes whose seed is `asker`.
    fn holds(&mut self, literal: &Literal, asker: Seed) -> Result<bool> {
        let mut seed = asker;
        for &functor in literal.functors.iter().rev() {
            let known = self.known[seed.index()].iter();
            let moves = known.flat_map(|&state| self.backwards.transitions_from(state));
            let sources = moves.filter(|step| step.class == functor).map(|step| step.target);
            seed = self.seed(sources.collect())?;
            self.askers[seed.index()].insert(asker);
        }
        Ok(self.known[seed.index()].binary_search(&literal.predicate).is_ok())
    }
}

/// Roughly what a seed's lists and its askers take besides the states in them.
const BYTES_PER_SEED: usize = 128;
