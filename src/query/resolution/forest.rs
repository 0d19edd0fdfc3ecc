//! All the proofs of a goal, with their common parts shared.

use num_bigint::BigUint;

use crate::base::context::Meter;
use crate::base::graph::{Groups, derive_breadth_first};
use crate::query::parsing::Count;

/// Every way to prove each of some true atoms, which are numbered.
#[derive(Default)]
pub struct Forest {
    conclusions: Vec<u32>,
    premises: Groups<u32>,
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
        self.premises.push_group(premises);
    }

    pub fn add_counted(&mut self, atom: u32, count: Count) {
        match count {
            Count::Finite(count) => self.counted.push((atom, count)),
            Count::Infinite => self.add(atom, [atom]),
        }
    }

    pub fn premises(&self, way: usize) -> &[u32] {
        self.premises.get(way)
    }

    /// Each atom that the ways prove, after its premises, with the way of its lowest proof.
    pub fn first_ways(&self, atom_count: usize) -> Vec<(usize, usize)> {
        let ways = self.conclusions.iter().enumerate();
        let ways = ways.map(|(way, &atom)| (atom, self.premises(way).iter().copied()));
        let mut proved = Vec::new();
        derive_breadth_first(atom_count, ways, |atom, way| proved.push((atom as usize, way)));
        proved
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.conclusions.as_slice()) + self.premises.bytes()
    }

    /// The proof trees of `root`. Every atom is true, so a cycle can be gone round at will.
    pub fn count(&self, root: u32, meter: &mut Meter<'_>) -> crate::Result<Count> {
        let atoms =
            self.conclusions.iter().chain(self.premises.values()).fold(root, |a, &b| a.max(b)) + 1;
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
                    let size = (total.bits() / 8) as usize;
                    bytes += size;
                    meter.work(size.saturating_mul(ways.get(atom).len()))?;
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
