//! All the proofs of a goal, with their common parts shared.

use std::collections::VecDeque;

use num_bigint::BigUint;

use crate::base::context::Meter;
use crate::ir::Groups;
use crate::query::parsing::Count;

/// Every way to prove each of some true atoms, which are numbered.
#[derive(Default)]
pub struct Forest {
    conclusions: Vec<u32>,
    premises_ends: Vec<usize>,
    premises: Vec<u32>,
    /// The atoms that have no ways here, since their proofs were counted elsewhere.
    counted: Vec<(u32, BigUint)>,
}

#[derive(Clone)]
enum Visit {
    Unseen,
    Entered,
    Counted(BigUint),
}

impl Forest {
    pub fn add(&mut self, conclusion: u32, premises: impl IntoIterator<Item = u32>) {
        self.conclusions.push(conclusion);
        self.premises.extend(premises);
        self.premises_ends.push(self.premises.len());
    }

    pub fn add_counted(&mut self, atom: u32, count: Count) {
        match count {
            Count::Finite(count) => self.counted.push((atom, count)),
            Count::Infinite => self.add(atom, [atom]),
        }
    }

    pub fn premises(&self, way: usize) -> &[u32] {
        let start = way.checked_sub(1).map_or(0, |before| self.premises_ends[before]);
        &self.premises[start..self.premises_ends[way]]
    }

    /// Each atom that the ways prove, after its premises, with the way of its lowest proof.
    pub fn first_ways(&self, atom_count: usize) -> Vec<(usize, usize)> {
        let ways = 0..self.conclusions.len();
        let uses = ways
            .clone()
            .flat_map(|way| self.premises(way).iter().map(move |&premise| (premise as usize, way)));
        let users = Groups::new(atom_count, uses);
        let mut missing: Vec<usize> = ways.clone().map(|way| self.premises(way).len()).collect();
        let mut ready: VecDeque<usize> = ways.filter(|&way| missing[way] == 0).collect();
        let (mut is_proved, mut proved) = (vec![false; atom_count], Vec::new());
        while let Some(way) = ready.pop_front() {
            let atom = self.conclusions[way] as usize;
            if !std::mem::replace(&mut is_proved[atom], true) {
                proved.push((atom, way));
                for &user in users.get(atom) {
                    missing[user] -= 1;
                    ready.extend((missing[user] == 0).then_some(user));
                }
            }
        }
        proved
    }

    pub fn bytes(&self) -> usize {
        self.conclusions.len() * 12 + self.premises.len() * 4
    }

    /// The proof trees of `root`. Every atom is true, so a cycle can be gone round at will.
    pub fn count(&self, root: u32, meter: &mut Meter<'_>) -> crate::Result<Count> {
        let atoms = self.conclusions.iter().chain(&self.premises).fold(root, |a, &b| a.max(b)) + 1;
        let conclusions = self.conclusions.iter().map(|&atom| atom as usize);
        let ways = Groups::new(atoms as usize, conclusions.zip(0u32..));
        let mut visits = vec![Visit::Unseen; atoms as usize];
        for (atom, count) in self.counted.iter().filter(|(atom, _)| *atom < atoms) {
            visits[*atom as usize] = Visit::Counted(count.clone());
        }
        let (mut pending, mut bytes) = (vec![(root as usize, false)], self.bytes());
        while let Some((atom, has_premises_counted)) = pending.pop() {
            let premises = ways.get(atom).iter().map(|&way| self.premises(way as usize));
            match visits[atom] {
                Visit::Counted(_) => {}
                Visit::Entered if !has_premises_counted => return Ok(Count::Infinite),
                Visit::Entered => {
                    let trees = |way: &[u32]| -> BigUint {
                        way.iter().filter_map(|&atom| visits[atom as usize].count()).product()
                    };
                    let total: BigUint = premises.map(trees).sum();
                    bytes += total.bits() as usize / 8;
                    meter.memory(bytes)?;
                    visits[atom] = Visit::Counted(total);
                }
                Visit::Unseen => {
                    visits[atom] = Visit::Entered;
                    pending.push((atom, true));
                    pending.extend(premises.flatten().map(|&premise| (premise as usize, false)));
                }
            }
        }
        Ok(Count::Finite(visits[root as usize].count().cloned().unwrap_or_default()))
    }
}

impl Visit {
    fn count(&self) -> Option<&BigUint> {
        match self {
            Visit::Counted(count) => Some(count),
            _ => None,
        }
    }
}
