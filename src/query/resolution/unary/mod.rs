//! Decides a US program by reading the word from its end.
//!
//! The basis state `[p, u]` accepts `t` if a clause whose head starts with `p(u` proves `p(u t)`.
//! The set of states that accept `f(t)` depends only on `f` and the set that accepts `t`, so each
//! symbol takes one look-up once that step has been worked out.
//!
//! The automaton passes read a program backwards too (`passes::automata::us::suffixes`), but for all
//! words at once. This is the oracle that a verification holds them to, so the two share no code.

mod proofs;
mod steps;

use rustc_hash::FxHashMap;

use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Groups, NameId, Symbol, Tail, UsProgram};
use steps::Steps;

/// The predicate and the word of each atom. There is at least one.
type GroundGoal = [(NameId, Vec<Symbol>)];

/// The heads of a program as a trie. State `i` is predicate `i` with no functor.
pub struct Basis<'a> {
    program: &'a UsProgram,
    state_count: usize,
    children: FxHashMap<(u32, Symbol), u32>,
    /// For each functor, the states that have a child by it, with that child.
    edges: FxHashMap<Symbol, Vec<(u32, u32)>>,
    /// The state in which each clause's head ends, and the clauses of each state.
    heads: Vec<u32>,
    clauses: Groups<u32>,
    /// For each predicate `q`, the clauses with the body atom `q(X)`, once for each.
    users: Groups<u32>,
}

impl<'a> Basis<'a> {
    pub fn new(program: &'a UsProgram) -> Self {
        let mut state_count = program.names.len();
        let (mut children, mut edges) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
        let mut child = |parent: u32, functor: &Symbol| {
            *children.entry((parent, *functor)).or_insert_with(|| {
                edges.entry(*functor).or_default().push((parent, state_count as u32));
                state_count += 1;
                state_count as u32 - 1
            })
        };
        let heads: Vec<u32> = (program.clauses.iter())
            .map(|clause| clause.head.functors.iter().fold(clause.head.predicate.0, &mut child))
            .collect();
        let uses = program.clauses.iter().zip(0u32..).flat_map(|(clause, index)| {
            let plain = clause.body.iter().filter(|atom| atom.functors.is_empty());
            plain.map(move |atom| (atom.predicate.index(), index))
        });
        Self {
            clauses: Groups::new(state_count, heads.iter().map(|&at| at as usize).zip(0u32..)),
            users: Groups::new(program.names.len(), uses),
            program,
            state_count,
            children,
            edges,
            heads,
        }
    }

    /// The word's symbols must be in the alphabet.
    pub fn accepts(
        &self,
        predicate: NameId,
        word: &[Symbol],
        meter: &mut Meter<'_>,
    ) -> Result<bool> {
        Steps::least(self).accept(predicate, word, meter)
    }

    /// Whether every fair derivation from a false goal fails.
    pub fn fails_finitely(&self, goal: &GroundGoal, meter: &mut Meter<'_>) -> Result<bool> {
        let mut steps = Steps::greatest(self);
        for (predicate, word) in goal {
            if !steps.accept(*predicate, word, meter)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn ends_word(&self, clause: usize) -> bool {
        self.program.clauses[clause].tail == Tail::Zero
    }
}

/// Whether each step of a derivation shortens the word, so that none is infinite.
pub fn is_reducing(program: &UsProgram) -> bool {
    (program.clauses.iter()).all(|clause| {
        clause.body.iter().all(|atom| atom.functors.len() < clause.head.functors.len())
    })
}
