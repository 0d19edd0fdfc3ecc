//! The *rank* of an atom is the least size of an answer whose proof could hold it. Once every atom
//! below some rank has been found, so has every answer below that size.

use std::collections::BTreeSet;

use super::growth::{Growth, HUGE};
use super::measure::Measures;
use super::query::System;
use crate::ir::NameId;

pub struct Ranks {
    pub measures: Measures,
    /// The growth from a goal's answer to the measures of each predicate's atoms in its proofs.
    growths: Vec<Option<Growth>>,
}

impl Ranks {
    pub fn new(system: System<'_>) -> Self {
        // By these no cycle grows, so the widening below ends.
        let measures = Measures::new(system);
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
                for (atom, step) in atoms.zip(measures.growths(rule)) {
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
        Self { measures, growths }
    }

    fn growth(&self, predicate: NameId) -> (i128, i128) {
        let growth = self.growths[predicate.index()].unwrap_or(Growth::SAME);
        (growth.factor.into(), growth.offset.into())
    }

    /// The rank of an atom of this measure.
    pub fn of(&self, predicate: NameId, size: usize) -> usize {
        let (factor, offset) = self.growth(predicate);
        as_size((size as i128 - offset + factor - 1) / factor)
    }

    /// The least measure of an atom that has the same rank as one of `size`.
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
