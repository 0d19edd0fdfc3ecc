//! Tabled resolution, for any EFS.
//!
//! Every atom that is called gets one table, however its words came about, so no call is solved
//! twice and a recursion through the same call ends. The invariant: whatever a table holds has a
//! proof, and once no work is left each table holds every true instance of its call. A ground word
//! and a pattern have finitely many unifiers (Yamamoto, Lemma 1), and a weakly reducing clause calls
//! no atom larger than its head (Proposition 4), so with such clauses the work does run out.
//!
//! `ground` decides the ground atoms on which tabling is sure to end. `open` does the rest: goals
//! with variables, clauses that are not variable-bounded, and searches that may be endless.
//! `listing` puts its answers in order.

mod agenda;
mod calls;
mod fixed_length;
mod ground;
mod growth;
mod instance;
mod lengths;
mod listing;
mod measure;
mod open;
mod plan;
mod profile;
mod program;
mod query;
mod ranks;
mod regular;
mod rule;
mod termination;
mod unifiers;

pub use listing::{Answer, Listing};
pub use program::Program;
pub use unifiers::{Event, Problem, Unifiers};

use super::forest::Forest;
use super::proof::Proof;
use crate::Result;
use crate::base::context::Meter;
use crate::base::error::catch_limit;
use crate::ir::Atom;
use crate::query::parsing::Count;
use ground::{Fixpoint, Ground};
use open::Open;
use query::{Query, System};

impl Program {
    /// Whether a ground goal is true.
    pub fn holds(&self, goal: Vec<Atom>, meter: &mut Meter<'_>) -> Result<bool> {
        Ok(!self.first_answer(goal, false, meter)?.answers().is_empty())
    }

    fn first_answer(
        &self,
        goal: Vec<Atom>,
        wants_proof: bool,
        meter: &mut Meter<'_>,
    ) -> Result<Open> {
        let system = System { program: self, query: &Query::new(self, goal) };
        let mut search = Open::new(system, None, None);
        search.ground.wants_proofs = wants_proof;
        while search.answers().is_empty() && search.step(system, meter)? {}
        Ok(search)
    }

    /// A proof of a ground goal, if it has one.
    pub fn prove(&self, goal: Vec<Atom>, meter: &mut Meter<'_>) -> Result<Option<Proof>> {
        let search = self.first_answer(goal, true, meter)?;
        let Some(&answer) = search.answers().first() else { return Ok(None) };
        let Ground { store, inferences, .. } = search.ground;
        let roots = inferences.get(answer).premises.to_vec();
        Ok(Some(Proof { store, inferences, roots }))
    }

    /// The proof trees of a ground goal. All the tables have to close, unless a cycle turns up.
    pub fn count(&self, goal: Vec<Atom>, meter: &mut Meter<'_>) -> Result<Count> {
        let system = System { program: self, query: &Query::new(self, goal) };
        let mut search = Open::new(system, None, Some(Forest::default()));
        let stopped = loop {
            match catch_limit(search.step(system, meter))? {
                Ok(true) => {}
                other => break other.err(),
            }
        };
        let so_far = match (search.answers().first(), &search.forest) {
            (Some(answer), Some(forest)) => forest.count(answer.0, meter)?,
            _ => Count::Finite(0u32.into()),
        };
        stopped.filter(|_| so_far != Count::Infinite).map_or(Ok(so_far), |limit| Err(limit.into()))
    }

    /// Whether every fair derivation from a false ground goal fails (Yamamoto, section 5).
    /// The program must be [`Program::plain`]. If it is not variable-bounded, a finite failure can
    /// be missed.
    pub fn fails_finitely(&self, goal: &[Atom], meter: &mut Meter<'_>) -> Result<bool> {
        if goal.iter().all(|atom| self.always_terminates(atom.predicate)) {
            return Ok(true);
        }
        let mut tables = Ground::new(Fixpoint::Greatest);
        for atom in goal {
            let patterns = atom.arguments.iter();
            let words: Vec<_> = patterns.map(|word| tables.store.instance(word, &[])).collect();
            if tables.solve(self, atom.predicate, &words, meter)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
