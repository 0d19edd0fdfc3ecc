//! Proofs of a US program, and their number. The sets of accepting states tell which atoms are
//! true, so the search never enters a branch that fails.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::steps::{SetId, Steps};
use super::{Basis, GroundGoal};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{NameId, Symbol};
use crate::query::parsing::Count;
use crate::query::resolution::forest::Forest;
use crate::query::resolution::proof::{Inference, InferenceId, Inferences, Proof};
use crate::query::resolution::store::{Store, Word};

/// A ground term. Term `i` is the first word's suffix of length `i`; the others have functors put on.
struct Term {
    /// The outer functor and its argument.
    split: Option<(Symbol, usize)>,
    word: Word,
    accepted_by: SetId,
}

/// The true atoms that the goal can reach, and the ways to prove them.
struct TrueAtoms<'a> {
    basis: &'a Basis<'a>,
    word_len: usize,
    steps: Steps<'a>,
    store: Store,
    terms: Vec<Term>,
    built_terms: FxHashMap<(Symbol, usize), usize>,
    atoms: IndexSet<(NameId, usize), FxBuildHasher>,
    /// The goal's own atoms.
    roots: Vec<u32>,
    unexpanded: VecDeque<usize>,
    forest: Forest,
    /// For each way of the forest, its clause and the value of `X`.
    ways: Vec<(usize, usize)>,
}

impl Basis<'_> {
    pub fn prove(&self, goal: &GroundGoal, meter: &mut Meter<'_>) -> Result<Option<Proof>> {
        let mut atoms = TrueAtoms::new(self, goal, meter)?;
        // Breadth first, since the true atoms may be endless. Looking for a proof only each time that
        // their number has about doubled keeps all the looks together linear.
        while !atoms.unexpanded.is_empty() {
            for _ in 0..atoms.atoms.len() {
                let Some(atom) = atoms.unexpanded.pop_front() else { break };
                atoms.expand(atom, meter)?;
            }
            if let Some((inferences, roots)) = atoms.proof() {
                return Ok(Some(Proof { store: atoms.store, inferences, roots }));
            }
        }
        Ok(None)
    }

    pub fn count(&self, goal: &GroundGoal, meter: &mut Meter<'_>) -> Result<Count> {
        let body_atoms = self.program.clauses.iter().flat_map(|clause| &clause.body);
        let longest = body_atoms.clone().map(|atom| atom.functors.len()).max().unwrap_or(0);
        let body_atoms = body_atoms.count();
        let given = goal.iter().map(|(_, word)| word.len()).max().unwrap_or(0);
        let mut atoms = TrueAtoms::new(self, goal, meter)?;
        while let Some(atom) = atoms.unexpanded.pop_back() {
            // On the way to a term this long, a body atom has come up twice with values of `X`
            // that the same states accept, the one inside the other. That part can be repeated.
            let excess = atoms.terms[atoms.atoms[atom].1].word.len().saturating_sub(given);
            let repeats = body_atoms.saturating_mul(atoms.steps.set_count());
            if excess > longest.saturating_mul(repeats.saturating_add(1)) {
                return Ok(Count::Infinite);
            }
            atoms.expand(atom, meter)?;
        }
        let conjunction = atoms.atoms.len() as u32;
        atoms.forest.add(conjunction, atoms.roots);
        atoms.forest.count(conjunction, meter)
    }
}

impl<'a> TrueAtoms<'a> {
    fn new(basis: &'a Basis<'a>, goal: &GroundGoal, meter: &mut Meter<'_>) -> Result<Self> {
        let word = &goal[0].1;
        let (mut steps, mut store) = (Steps::least(basis), Store::default());
        let whole = store.add(word.iter().copied());
        let mut accepted_by = steps.take(None, meter)?;
        let mut terms = vec![Term { split: None, word: Word::EMPTY, accepted_by }];
        for (rest, &functor) in word.iter().rev().enumerate() {
            accepted_by = steps.take(Some((functor, accepted_by)), meter)?;
            let word = store.part(whole, word.len() - rest - 1, rest + 1);
            terms.push(Term { split: Some((functor, rest)), word, accepted_by });
        }
        let mut atoms = Self {
            atoms: IndexSet::default(),
            roots: Vec::new(),
            unexpanded: VecDeque::new(),
            word_len: word.len(),
            built_terms: FxHashMap::default(),
            forest: Forest::default(),
            ways: Vec::new(),
            basis,
            steps,
            store,
            terms,
        };
        let mut is_true = true;
        for (predicate, word) in goal {
            let term = atoms.apply_all(word, 0, meter)?;
            is_true &= atoms.steps.holds(*predicate, atoms.terms[term].accepted_by);
            atoms.roots.push(atoms.atoms.insert_full((*predicate, term)).0 as u32);
        }
        atoms.unexpanded.extend((0..atoms.atoms.len()).filter(|_| is_true));
        Ok(atoms)
    }

    fn apply_all(
        &mut self,
        functors: &[Symbol],
        argument: usize,
        meter: &mut Meter<'_>,
    ) -> Result<usize> {
        functors.iter().rev().try_fold(argument, |term, &functor| self.apply(functor, term, meter))
    }

    fn apply(&mut self, functor: Symbol, argument: usize, meter: &mut Meter<'_>) -> Result<usize> {
        let split = Some((functor, argument));
        if argument < self.word_len && self.terms[argument + 1].split == split {
            return Ok(argument + 1);
        }
        if let Some(&term) = self.built_terms.get(&(functor, argument)) {
            return Ok(term);
        }
        let accepted_by =
            self.steps.take(Some((functor, self.terms[argument].accepted_by)), meter)?;
        let outer = self.store.add([functor]);
        let word = self.store.join(&[outer, self.terms[argument].word]);
        self.built_terms.insert((functor, argument), self.terms.len());
        self.terms.push(Term { split, word, accepted_by });
        Ok(self.terms.len() - 1)
    }

    fn expand(&mut self, atom: usize, meter: &mut Meter<'_>) -> Result<()> {
        let (basis, (predicate, term)) = (self.basis, self.atoms[atom]);
        let mut place = Some((predicate.0, term));
        while let Some((state, rest)) = place {
            for &clause in basis.clauses.get(state as usize) {
                if rest == 0 || !basis.ends_word(clause as usize) {
                    self.add_way(atom, clause as usize, rest, meter)?;
                }
            }
            place = (self.terms[rest].split)
                .and_then(|(functor, rest)| Some((*basis.children.get(&(state, functor))?, rest)));
        }
        // The bytes of an entry of each table, with its share of the hash tables.
        let tables = self.terms.len() * 96 + self.atoms.len() * 48 + self.ways.len() * 16;
        meter.memory(tables + self.store.bytes() + self.forest.bytes())
    }

    /// Adds the clause's instance with `X` as `value`, if its body is true.
    fn add_way(
        &mut self,
        atom: usize,
        clause: usize,
        value: usize,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        let mut body = Vec::new();
        for used in &self.basis.program.clauses[clause].body {
            let term = self.apply_all(&used.functors, value, meter)?;
            if !self.steps.holds(used.predicate, self.terms[term].accepted_by) {
                return Ok(());
            }
            body.push((used.predicate, term));
        }
        let premises = body.into_iter().map(|premise| {
            let (number, is_new) = self.atoms.insert_full(premise);
            self.unexpanded.extend(is_new.then_some(number));
            number as u32
        });
        self.forest.add(atom as u32, premises);
        self.ways.push((clause, value));
        Ok(())
    }

    /// A lowest proof of the goal by the ways found so far.
    fn proof(&self) -> Option<(Inferences, Vec<InferenceId>)> {
        let mut inferences = Inferences::default();
        let mut proofs: Vec<Option<InferenceId>> = vec![None; self.atoms.len()];
        for (atom, way) in self.forest.first_ways(self.atoms.len()) {
            let ((predicate, term), (clause, value)) = (self.atoms[atom], self.ways[way]);
            let premises = self.forest.premises(way).iter();
            let premises: Vec<_> =
                premises.filter_map(|&premise| proofs[premise as usize]).collect();
            let value = [self.terms[value].word];
            proofs[atom] = Some(inferences.add(Inference {
                clause,
                predicate,
                arguments: &[self.terms[term].word],
                values: if self.basis.ends_word(clause) { &[] } else { &value },
                premises: &premises,
            }));
        }
        let roots = self.roots.iter().map(|&root| proofs[root as usize]);
        Some((inferences, roots.collect::<Option<_>>()?))
    }
}
