//! Goal states and Expand without the needless states.
//!
//! No word is gained, since a state gives way only to one with the same language. None is lost
//! either. Weigh a state, for a word that it accepts, by the shortest proofs of its components.
//! The move that such a proof begins with lowers the weight, whichever component takes it, and
//! fewer components weigh no more. So a state may give way to a *subset* of itself. Any other state
//! of the same language would not do: its proofs might lead back to the state that it replaced.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::basis::{Basis, Literal};
use super::compounds::{Compounds, Family};
use super::subsumption::Subsumption;
use crate::Result;
use crate::base::context::Context;
use crate::base::interner::ListInterner;
use crate::ir::{ClassId, ClassNfa, ClassNfaBuilder, StateId};

/// The states that the start reaches, and for each the basis states that it is made of.
pub fn expand_compactly(
    basis: &Basis,
    subsumption: Subsumption,
    context: &Context,
) -> Result<(ClassNfa, ListInterner<StateId>)> {
    let size = basis.automaton.state_count();
    let mut expansion = Expansion {
        basis,
        compounds: Compounds::new(size, subsumption, context.pass("Expand")),
        empty_moves: vec![Vec::new(); size],
        askers: vec![IndexSet::default(); size],
    };
    expansion.connect_bottom_states()?;
    expansion.expand_from_start()
}

struct Expansion<'a> {
    basis: &'a Basis,
    compounds: Compounds<'a>,
    /// For each basis state, the least unions of goal states that are known so far.
    empty_moves: Vec<Vec<StateId>>,
    /// For each basis state, the clauses whose goal states depend on its empty moves.
    askers: Vec<IndexSet<usize, FxBuildHasher>>,
}

impl Expansion<'_> {
    /// Section 4.3: empty moves from bottom states to unions of goal states, to a fixpoint.
    fn connect_bottom_states(&mut self) -> Result<()> {
        let implications = &self.basis.implications;
        let mut pending: VecDeque<usize> = (0..implications.len()).collect();
        let mut is_pending: FixedBitSet = pending.iter().copied().collect();
        while let Some(clause) = pending.pop_front() {
            is_pending.remove(clause);
            let bottom = implications[clause].bottom.index();
            let body = implications[clause].body.iter();
            let goal_states = body.map(|it| self.goal_states(it, clause)).try_collect()?;
            let mut targets = self.compounds.product(goal_states)?;
            targets.retain(|&it| !self.compounds.components(it).contains(&StateId::new(bottom)));
            targets.extend(&self.empty_moves[bottom]);
            let targets = self.compounds.least(targets)?;
            if targets != self.empty_moves[bottom] {
                self.empty_moves[bottom] = targets;
                pending.extend(self.askers[bottom].drain(..).filter(|&it| !is_pending.put(it)));
            }
        }
        Ok(())
    }

    /// Definition 1: the states that the literal's functors lead to, with empty moves between.
    fn goal_states(&mut self, literal: &Literal, clause: usize) -> Result<Vec<StateId>> {
        let mut reached = self.compounds.least(vec![literal.predicate])?;
        for &functor in &literal.functors {
            // Small states go first, since they make the large ones needless.
            let by_size =
                |state, compounds: &Compounds| Reverse((compounds.components(state).len(), state));
            let mut pending: BinaryHeap<_> =
                reached.drain(..).map(|state| by_size(state, &self.compounds)).collect();
            let mut visited = Family::default();
            while let Some(Reverse((_, state))) = pending.pop() {
                self.compounds.meter.work(1 + pending.len())?;
                if !visited.admit(state, &self.compounds) {
                    continue;
                }
                reached.extend(self.after_symbol(state, functor)?);
                let movers = self
                    .movers(state, |it| self.basis.automaton.targets(it, functor).next().is_some());
                movers.iter().for_each(|mover| _ = self.askers[mover.index()].insert(clause));
                let targets = self.after_empty_move(state, &movers)?;
                pending.extend(targets.into_iter().map(|it| by_size(it, &self.compounds)));
            }
            reached = self.compounds.least(reached)?;
        }
        Ok(reached)
    }

    fn expand_from_start(mut self) -> Result<(ClassNfa, ListInterner<StateId>)> {
        let basis = &self.basis.automaton;
        let mut states = IndexSet::<_, FxBuildHasher>::from_iter([basis.starts[0]]);
        let mut automaton = ClassNfaBuilder::default();
        let (mut components, mut finals) = (ListInterner::new(basis.state_count()), Vec::new());
        automaton.add_state();
        while let Some(&state) = states.get_index(components.len()) {
            let members = self.compounds.components(state);
            let source = components.intern(members);
            finals.extend(members.iter().all(|&it| basis.is_final(it)).then_some(source));
            let reads = basis.transitions_from(members[0]).iter().map(|step| step.class).dedup();
            for class in reads.chain([ClassId::EMPTY]) {
                let targets = if class == ClassId::EMPTY {
                    let movers = self.movers(state, |it| !self.basis.is_idle(it));
                    let targets = self.after_empty_move(state, &movers)?;
                    self.compounds.least([vec![state], targets].concat())?
                } else {
                    self.after_symbol(state, class)?
                };
                for target in
                    targets.into_iter().filter(|&it| (it, class) != (state, ClassId::EMPTY))
                {
                    let (number, is_new) = states.insert_full(target);
                    if is_new {
                        automaton.add_state();
                    }
                    automaton.add_transition(source, class, StateId::new(number));
                }
            }
            self.compounds.meter.states(states.len())?;
            self.compounds.meter.memory(self.compounds.bytes() + automaton.bytes())?;
        }
        Ok((automaton.build(vec![StateId(0)], finals), components))
    }

    /// The components whose empty moves are taken. If one cannot stay, it goes before all others.
    fn movers(&self, state: StateId, can_stay: impl Fn(StateId) -> bool) -> Vec<StateId> {
        let components = self.compounds.components(state);
        let first = components.iter().find(|&&component| !can_stay(component));
        first.map_or_else(|| components.to_vec(), |&first| vec![first])
    }

    /// Step 3 of Fig. 7: all components read the symbol together.
    fn after_symbol(&mut self, state: StateId, class: ClassId) -> Result<Vec<StateId>> {
        let components = self.compounds.components(state).iter();
        let choices = components
            .map(|&it| self.basis.automaton.targets(it, class).collect_vec())
            .collect_vec();
        if choices.iter().any(Vec::is_empty) {
            return Ok(Vec::new());
        }
        self.compounds.product(choices)
    }

    /// Step 4 of Fig. 7: one of `movers` takes an empty move.
    fn after_empty_move(&mut self, state: StateId, movers: &[StateId]) -> Result<Vec<StateId>> {
        let mut targets = Vec::new();
        for &mover in movers {
            for &target in &self.empty_moves[mover.index()] {
                targets.extend(self.compounds.union(state, Some(mover), target)?);
            }
        }
        Ok(targets)
    }
}
