//! The *rank* of an atom is the least size of an answer whose proof could hold it. Once every atom
//! below some rank has been found, so has every answer below that size.

use std::collections::BTreeSet;

use super::growth::{Growth, HUGE};
use super::query::System;
use crate::ir::NameId;

/// The growth from a goal's answer to the atoms of each predicate in its proofs.
pub struct Ranks(Vec<Option<Growth>>);

impl Ranks {
    /// The goal must be decidable, so that no cycle grows.
    pub fn new(system: System<'_>) -> Self {
        let goal = system.query.head.predicate;
        let mut growths = vec![None; goal.index() + 1];
        growths[goal.index()] = Some(Growth::SAME);
        // Users before what they use, so that only the members of a cycle come up again.
        let mut pending = BTreeSet::from([(usize::MAX, 0, goal)]);
        let mut turn = 0i64;
        while let Some((_, _, user)) = pending.pop_last() {
            let Some(so_far) = growths[user.index()] else { continue };
            for rule in system.clauses_of(user).iter().map(|&clause| system.rule(clause)) {
                let atoms = rule.conditions.iter().map(|condition| &condition.atom);
                let steps = Growth::of_each(&rule.head, atoms.clone(), &rule.variables);
                for (atom, step) in atoms.zip(steps) {
                    let known = &mut growths[atom.predicate.index()];
                    let Some(growth) = step.map(|step| so_far.then(step)) else { continue };
                    let widened = Some(known.map_or(growth, |known| growth.max(known)));
                    if std::mem::replace(known, widened) != widened {
                        turn -= 1;
                        let level = system.program.level(atom.predicate);
                        pending.insert((level, turn, atom.predicate));
                    }
                }
            }
        }
        Self(growths)
    }

    fn growth(&self, predicate: NameId) -> (i128, i128) {
        let growth = self.0[predicate.index()].unwrap_or(Growth::SAME);
        (growth.factor.into(), growth.offset.into())
    }

    pub fn of(&self, predicate: NameId, size: usize) -> usize {
        let (factor, offset) = self.growth(predicate);
        as_size((size as i128 - offset + factor - 1) / factor)
    }

    /// The least size of an atom that has the same rank as one of `size`.
    pub fn least_size_like(&self, predicate: NameId, size: usize) -> usize {
        let (factor, offset) = self.growth(predicate);
        match self.of(predicate, size) {
            0 => 0,
            rank => as_size(factor * (rank as i128 - 1) + offset + 1),
        }
    }
}

fn as_size(size: i128) -> usize {
    size.clamp(0, HUGE).try_into().unwrap_or(usize::MAX)
}
