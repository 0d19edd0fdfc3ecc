//! How much larger than a head its body atoms can be. This tells which searches end, and which
//! atoms a proof of a given size can need.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::profile::WordProfile;
use super::query::System;
use crate::ir::{Atom, NameId};

/// Far beyond any word that fits in memory, and far from overflow.
const HUGE: i128 = 1 << 48;

fn as_size(size: i128) -> usize {
    size.clamp(0, HUGE).try_into().unwrap_or(usize::MAX)
}

/// Under every substitution, |atom| ≤ `factor` · |head| + `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Growth {
    pub factor: u64,
    offset: i64,
    /// The two sides are always equal.
    pub keeps_size: bool,
}

impl Growth {
    const SAME: Growth = Growth { factor: 1, offset: 0, keeps_size: true };

    fn clamped(factor: i128, offset: i128, keeps_size: bool) -> Self {
        let offset = offset.clamp(-HUGE, HUGE) as i64;
        Self { factor: factor.min(HUGE) as u64, offset, keeps_size }
    }

    /// The growth from `head` to each atom; `None` for one with a variable that the head lacks.
    pub fn of_each<'a>(
        head: &Atom,
        atoms: impl Iterator<Item = &'a Atom>,
        variables: &[WordProfile],
    ) -> Vec<Option<Growth>> {
        let least_size = |atom: &Atom| -> i128 {
            let lens = atom.pieces().map(|piece| {
                piece.variable().map_or(1, |variable| variables[variable.index()].min_len as i128)
            });
            lens.sum::<i128>().min(HUGE)
        };
        let mut in_head = vec![0usize; variables.len()];
        head.variables().for_each(|variable| in_head[variable.index()] += 1);
        let (head_size, head_variables) = (least_size(head), head.variables().count());
        let growth = |atom: &Atom| {
            let mut factor = 1;
            for (count, variable) in atom.variables().sorted().dedup_with_count() {
                let available = Some(in_head[variable.index()]).filter(|&count| count > 0)?;
                factor = factor.max(count.div_ceil(available) as i128);
            }
            let offset = least_size(atom) - factor * head_size;
            let keeps_size =
                factor == 1 && offset == 0 && atom.variables().count() == head_variables;
            Some(Growth::clamped(factor, offset, keeps_size))
        };
        atoms.map(growth).collect()
    }

    /// Yamamoto, Proposition 4.
    pub fn is_weakly_reducing(self) -> bool {
        self.factor == 1 && self.offset <= 0
    }

    /// Yamamoto, Proposition 3.
    pub fn is_reducing(self) -> bool {
        self.factor == 1 && self.offset < 0
    }

    fn then(self, next: Growth) -> Growth {
        let factor = i128::from(next.factor);
        let offset = factor * i128::from(self.offset) + i128::from(next.offset);
        Growth::clamped(factor * i128::from(self.factor), offset, false)
    }

    fn max(self, other: Growth) -> Growth {
        let (factor, offset) = (self.factor.max(other.factor), self.offset.max(other.offset));
        Growth { factor, offset, keeps_size: false }
    }
}

/// The growth from a goal's answer to the atoms of each predicate in its proofs.
///
/// The *rank* of an atom is the least size of an answer whose proof could hold it. Once every atom
/// below some rank has been found, so has every answer below that size.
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
                        pending.insert((
                            system.program.level(atom.predicate),
                            turn,
                            atom.predicate,
                        ));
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
