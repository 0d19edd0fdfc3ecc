//! The set of basis states that accept `f(t)`, from the set that accepts `t`.
//!
//! A body atom `q(g(X))` asks for a further step from the very set that is being worked out, so
//! the steps are one system of equations, solved as far as they are needed.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Basis;
use crate::Result;
use crate::base::context::Meter;
use crate::base::id::define_id;
use crate::ir::{NameId, Symbol, UsAtom};

define_id! {
    /// A set of basis states.
    SetId
}

/// A functor and the set that accepts its argument, or `None` for the end of the word.
type Step = Option<(Symbol, SetId)>;

/// Where every value starts: no state for the least fixpoint, all for the greatest.
const INITIAL: SetId = SetId(0);

struct Equation {
    step: Step,
    value: SetId,
    /// The equations that have read the value since it last changed.
    readers: Vec<usize>,
    is_pending: bool,
}

pub struct Steps<'a> {
    basis: &'a Basis<'a>,
    is_greatest: bool,
    sets: IndexSet<FixedBitSet, FxBuildHasher>,
    numbers: FxHashMap<Step, usize>,
    equations: Vec<Equation>,
    pending: Vec<usize>,
}

impl<'a> Steps<'a> {
    pub fn least(basis: &'a Basis<'a>) -> Self {
        Self::starting_from(FixedBitSet::with_capacity(basis.state_count), basis, false)
    }

    /// Takes an infinite derivation for a proof. Its work is held to the step limit.
    pub fn greatest(basis: &'a Basis<'a>) -> Self {
        let mut all = FixedBitSet::with_capacity(basis.state_count);
        all.insert_range(..);
        Self::starting_from(all, basis, true)
    }

    fn starting_from(initial: FixedBitSet, basis: &'a Basis<'a>, is_greatest: bool) -> Self {
        Self {
            basis,
            is_greatest,
            sets: IndexSet::from_iter([initial]),
            numbers: FxHashMap::default(),
            equations: Vec::new(),
            pending: Vec::new(),
        }
    }

    pub fn accept(
        &mut self,
        predicate: NameId,
        word: &[Symbol],
        meter: &mut Meter<'_>,
    ) -> Result<bool> {
        let mut set = self.take(None, meter)?;
        for &functor in word.iter().rev() {
            set = self.take(Some((functor, set)), meter)?;
        }
        Ok(self.holds(predicate, set))
    }

    pub fn holds(&self, predicate: NameId, set: SetId) -> bool {
        self.sets[set.index()][predicate.index()]
    }

    pub fn set_count(&self) -> usize {
        self.sets.len()
    }

    #[inline]
    pub fn take(&mut self, step: Step, meter: &mut Meter<'_>) -> Result<SetId> {
        let wanted = self.equation(step);
        meter.work(1)?;
        while let Some(equation) = self.pending.pop() {
            self.update(equation);
            let size = self.basis.state_count;
            meter.work(size + self.basis.heads.len())?;
            // The bytes of a set and of an equation, each with its share of a hash table.
            meter.memory(self.sets.len() * (size / 8 + 64) + self.equations.len() * 96)?;
            if self.is_greatest {
                // Sixteen states or clauses take about as long as a step of tabling.
                meter.add_steps(1 + (size + self.basis.heads.len()) as u64 / 16)?;
            }
        }
        Ok(self.equations[wanted].value)
    }

    #[inline]
    fn equation(&mut self, step: Step) -> usize {
        *self.numbers.entry(step).or_insert_with(|| {
            self.pending.push(self.equations.len());
            let readers = Vec::new();
            self.equations.push(Equation { step, value: INITIAL, readers, is_pending: true });
            self.equations.len() - 1
        })
    }

    fn update(&mut self, equation: usize) {
        self.equations[equation].is_pending = false;
        let (old, mut set) = (self.equations[equation].value, self.consequences(equation));
        if self.is_greatest {
            set.intersect_with(&self.sets[old.index()]);
        } else {
            set.union_with(&self.sets[old.index()]);
        }
        let value = SetId::new(self.sets.insert_full(set).0);
        if value != old {
            self.equations[equation].value = value;
            for reader in std::mem::take(&mut self.equations[equation].readers) {
                if !std::mem::replace(&mut self.equations[reader].is_pending, true) {
                    self.pending.push(reader);
                }
            }
        }
    }

    /// The states that accept, by what the equations say so far.
    fn consequences(&mut self, equation: usize) -> FixedBitSet {
        let (basis, step) = (self.basis, self.equations[equation].step);
        let mut accepting: Vec<u32> = Vec::new();
        if let Some((functor, rest)) = step {
            let edges = basis.edges.get(&functor).into_iter().flatten();
            let onward = edges.filter(|(_, child)| self.sets[rest.index()][*child as usize]);
            accepting.extend(onward.map(|(parent, _)| parent));
        }
        // For the least fixpoint the atoms `q(X)` are counted off below, all in one go.
        let mut missing = Vec::with_capacity(basis.heads.len());
        for (index, clause) in basis.program.clauses.iter().enumerate() {
            let mut count = usize::from(basis.ends_word(index) && step.is_some());
            for atom in &clause.body {
                let is_counted_off = atom.functors.is_empty() && !self.is_greatest;
                count += usize::from(is_counted_off || !self.holds_so_far(atom, equation));
            }
            accepting.extend((count == 0).then_some(basis.heads[index]));
            missing.push(count);
        }
        let mut set = FixedBitSet::with_capacity(basis.state_count);
        while let Some(state) = accepting.pop() {
            let state = state as usize;
            if set.put(state) || self.is_greatest || state >= basis.users.key_count() {
                continue;
            }
            for &clause in basis.users.get(state) {
                missing[clause as usize] -= 1;
                accepting.extend(
                    (missing[clause as usize] == 0).then_some(basis.heads[clause as usize]),
                );
            }
        }
        set
    }

    fn holds_so_far(&mut self, atom: &UsAtom, reader: usize) -> bool {
        let mut set = self.read(reader, reader);
        for &functor in atom.functors.iter().rev() {
            let equation = self.equation(Some((functor, set)));
            set = self.read(equation, reader);
        }
        self.holds(atom.predicate, set)
    }

    fn read(&mut self, equation: usize, reader: usize) -> SetId {
        let Equation { value, readers, .. } = &mut self.equations[equation];
        if readers.last() != Some(&reader) {
            readers.push(reader);
        }
        *value
    }
}
