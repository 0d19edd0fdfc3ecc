//! How much larger than a head its body atoms can be. This tells which searches end.

use itertools::Itertools;

use super::profile::WordProfile;
use crate::ir::Atom;

/// Far beyond any word that fits in memory, and far from overflow.
pub const HUGE: i128 = 1 << 48;

/// Under every substitution, |atom| ≤ `factor` · |head| + `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Growth {
    pub factor: u64,
    pub offset: i64,
    /// The two sides are always equal.
    pub keeps_size: bool,
}

impl Growth {
    pub const SAME: Growth = Growth { factor: 1, offset: 0, keeps_size: true };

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

    pub fn then(self, next: Growth) -> Growth {
        let factor = i128::from(next.factor);
        let offset = factor * i128::from(self.offset) + i128::from(next.offset);
        Growth::clamped(factor * i128::from(self.factor), offset, false)
    }

    pub fn max(self, other: Growth) -> Growth {
        let (factor, offset) = (self.factor.max(other.factor), self.offset.max(other.offset));
        Growth { factor, offset, keeps_size: false }
    }
}
