//! Which components of a compound state add nothing to it.
//!
//! Call two words alike if the same basis states accept them. Reading the program backwards finds
//! all kinds of words, and the language of a state is then the set of kinds that it accepts.

use fixedbitset::FixedBitSet;

use super::basis::Basis;
use super::suffixes::read_backwards;
use crate::Result;
use crate::base::context::Context;
use crate::ir::StateId;

pub struct Subsumption {
    /// For each basis state, the kinds of words that it accepts.
    languages: Vec<FixedBitSet>,
    common: FixedBitSet,
}

impl Subsumption {
    pub fn new(basis: &Basis, class_count: usize, context: &Context) -> Result<Self> {
        let kinds = read_backwards(basis, class_count, context)?.1;
        let state_count = basis.automaton.state_count();
        let bytes = state_count.saturating_mul(kinds.len().div_ceil(8));
        context.pass("comparing the basis states").memory(bytes)?;
        let common = FixedBitSet::with_capacity(kinds.len());
        let mut languages = vec![common.clone(); state_count];
        for kind in 0..kinds.len() {
            for state in kinds.get(StateId::new(kind)) {
                languages[state.index()].insert(kind);
            }
        }
        Ok(Self { languages, common })
    }

    /// Whether some word is accepted by all of `components`.
    pub fn is_live(&mut self, components: &[StateId]) -> bool {
        self.intersect(components.iter());
        !self.common.is_clear()
    }

    /// Drops each component that accepts whatever the others accept together. One always stays.
    pub fn drop_subsumed(&mut self, components: &mut Vec<StateId>) {
        for place in (0..components.len()).rev() {
            self.intersect(components[..place].iter().chain(&components[place + 1..]));
            if components.len() > 1
                && self.common.is_subset(&self.languages[components[place].index()])
            {
                components.remove(place);
            }
        }
    }

    /// About the work of [`Subsumption::drop_subsumed`].
    pub fn cost(&self, components: &[StateId]) -> usize {
        components.len().saturating_pow(2).saturating_mul(self.common.as_slice().len())
    }

    fn intersect<'a>(&mut self, components: impl Iterator<Item = &'a StateId>) {
        self.common.insert_range(..);
        components.for_each(|state| self.common.intersect_with(&self.languages[state.index()]));
    }
}
