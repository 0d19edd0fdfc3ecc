//! The compound states of the compact automaton, and families of them in which none is needless.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::subsumption::Subsumption;
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::ListInterner;
use crate::ir::StateId;

/// Numbers sets of basis states. A basis state keeps its number, as the set of itself.
pub struct Compounds<'a> {
    sets: ListInterner<StateId>,
    /// For each set, what is left of it without subsumed components; nothing if it accepts no word.
    reduced: Vec<Option<StateId>>,
    subsumption: Subsumption,
    scratch: Vec<StateId>,
    pub meter: Meter<'a>,
}

impl<'a> Compounds<'a> {
    pub fn new(basis_size: usize, mut subsumption: Subsumption, meter: Meter<'a>) -> Self {
        let mut sets = ListInterner::new(basis_size);
        let reduced = (0..basis_size).map(StateId::new).map(|state| {
            sets.intern(&[state]);
            subsumption.is_live(&[state]).then_some(state)
        });
        Self { reduced: reduced.collect(), sets, subsumption, scratch: Vec::new(), meter }
    }

    pub fn components(&self, state: StateId) -> &[StateId] {
        self.sets.get(state)
    }

    pub fn is_live(&self, state: StateId) -> bool {
        self.reduced[state.index()].is_some()
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + size_of_val(self.reduced.as_slice())
    }

    /// The state that is made of `state` without `dropped`, and of `added`, unless it is dead.
    pub fn union(
        &mut self,
        state: StateId,
        dropped: Option<StateId>,
        added: StateId,
    ) -> Result<Option<StateId>> {
        self.meter.add_steps(1)?;
        let kept = self.sets.get(state).iter().filter(|&&component| Some(component) != dropped);
        self.scratch.clear();
        self.scratch.extend(kept.merge(self.sets.get(added)).dedup());
        let union = self.sets.intern(&self.scratch);
        if union.index() == self.reduced.len() {
            self.reduced.push(None);
            self.meter.work(self.subsumption.cost(&self.scratch))?;
            if self.subsumption.is_live(&self.scratch) {
                self.subsumption.drop_subsumed(&mut self.scratch);
                let reduced = self.sets.intern(&self.scratch);
                self.reduced.resize(self.sets.len(), Some(reduced));
                self.reduced[union.index()] = Some(reduced);
            }
            self.meter.memory(self.bytes())?;
        }
        Ok(self.reduced[union.index()])
    }

    /// The least unions of one state from each of `factors`.
    pub fn product(&mut self, factors: Vec<Vec<StateId>>) -> Result<Vec<StateId>> {
        let mut factors = factors.into_iter();
        let mut product = self.least(factors.next().unwrap_or_default())?;
        for factor in factors {
            let mut unions = Vec::new();
            for (&first, &second) in product.iter().cartesian_product(&factor) {
                unions.extend(self.union(first, None, second)?);
            }
            product = self.least(unions)?;
        }
        Ok(product)
    }

    /// The live ones of `states` that do not contain another, the smallest first.
    pub fn least(&mut self, mut states: Vec<StateId>) -> Result<Vec<StateId>> {
        states.sort_unstable_by_key(|&state| (self.components(state).len(), state));
        states.dedup();
        let (mut family, mut least) = (Family::default(), Vec::new());
        for state in states {
            self.meter.work(least.len())?;
            least.extend((self.is_live(state) && family.admit(state, self)).then_some(state));
        }
        Ok(least)
    }
}

/// States that were each admitted because they contained no earlier one.
#[derive(Default)]
pub struct Family {
    /// The members by their first component, each with its signature.
    members: FxHashMap<StateId, Vec<(u64, StateId)>>,
}

impl Family {
    /// Adds `state`, unless it has all the components of some member, and so accepts no more.
    pub fn admit(&mut self, state: StateId, compounds: &Compounds) -> bool {
        let components = compounds.components(state);
        // A subset's signature has no bit that the set's lacks, which settles most comparisons.
        let signature = components.iter().fold(0u64, |bits, it| bits | 1 << (it.0 % u64::BITS));
        let is_contained = |&(bits, member): &(u64, StateId)| {
            bits & !signature == 0
                && compounds.components(member).iter().all(|it| components.contains(it))
        };
        let mut candidates = components.iter().filter_map(|first| self.members.get(first));
        if candidates.any(|members| members.iter().any(is_contained)) {
            return false;
        }
        self.members.entry(components[0]).or_default().push((signature, state));
        true
    }
}
