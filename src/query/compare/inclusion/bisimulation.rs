//! Whether the starts of one automaton have bisimilar twins among those of another.
//!
//! That shows less than a simulation does, but needs no table of all pairs. It settles a copy whose
//! states were renumbered or duplicated, and between unrelated automata it fails in a few rounds.

use rustc_hash::FxHashSet;

use super::{Progress, Sides};
use crate::base::interner::ListInterner;
use crate::ir::StateId;

pub struct Bisimulation<'a> {
    sides: Sides<'a>,
    /// For each inner and each outer state, its block: no round so far has told those in it apart.
    blocks: [Vec<StateId>; 2],
    block_count: usize,
}

impl<'a> Bisimulation<'a> {
    pub fn new(sides: Sides<'a>) -> Self {
        let blocks = [sides.inner, sides.outer]
            .map(|nfa| nfa.states().map(|state| StateId(nfa.is_final(state).into())).collect());
        Self { sides, blocks, block_count: 0 }
    }

    /// Each state is hashed once in a round, and each move is sorted.
    pub fn work_of_a_round(&self) -> usize {
        let automata = [self.sides.inner, self.sides.outer];
        automata.iter().map(|it| 16 * it.state_count() + 4 * it.transitions.values().len()).sum()
    }

    /// Splits each block by the blocks that its states lead to. To be refuted says nothing of the
    /// inclusion.
    pub fn round(&mut self) -> Progress {
        let Sides { inner, outer } = self.sides;
        let mut numbers = ListInterner::new(self.block_count.max(2));
        let (mut moves, mut description) = (Vec::new(), Vec::new());
        for (nfa, blocks) in [inner, outer].into_iter().zip(&mut self.blocks) {
            let refined = nfa.states().map(|state| {
                let steps = nfa.transitions_from(state).iter();
                moves
                    .extend(steps.map(|step| [StateId(step.class.0), blocks[step.target.index()]]));
                moves.sort_unstable();
                moves.dedup();
                description.clear();
                description.push(blocks[state.index()]);
                description.extend(moves.drain(..).flatten());
                numbers.intern(&description)
            });
            *blocks = refined.collect();
        }
        let twins: FxHashSet<_> =
            outer.starts.iter().map(|it| self.blocks[1][it.index()]).collect();
        if !inner.starts.iter().all(|start| twins.contains(&self.blocks[0][start.index()])) {
            return Progress::Refuted;
        }
        let is_stable = std::mem::replace(&mut self.block_count, numbers.len()) == numbers.len();
        if is_stable { Progress::Exhausted } else { Progress::Worked(self.work_of_a_round()) }
    }
}
