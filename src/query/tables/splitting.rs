//! Knuth's LR(1) construction, for only those look-aheads that can reach a conflict between two
//! reductions. The others would split states by the thousand and change no answer.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::Automaton;
use super::{Firsts, Grammar, State, Table};
use crate::Result;
use crate::base::context::Meter;
use crate::base::graph::Graph;

/// The letters that follow each node, where there are any that matter.
type Lookaheads = BTreeMap<usize, FixedBitSet>;

pub fn split(
    table: &Table,
    grammar: &Grammar,
    firsts: &Firsts,
    meter: &mut Meter,
) -> Result<Automaton> {
    let splitter = Splitter::new(table, grammar, firsts);
    let mut states: IndexSet<(State, Lookaheads), FxBuildHasher> = IndexSet::default();
    states.insert(Default::default());
    let (mut split, mut set_count) = (Automaton::default(), 0);
    while let Some((core, kernel)) = states.get_index(split.state_count()).cloned() {
        set_count += kernel.len() + 1;
        let passed = splitter.passed_on(core, kernel, meter)?;
        split.kernels.push_group(table.automaton.kernel(core).iter().copied());
        split.moves.push_group(table.automaton.moves(core).map(|(sign, target)| {
            let kernel = passed.range(table.flow.nodes(target));
            let kernel = kernel.map(|(&node, letters)| (node, letters.clone())).collect();
            (sign as u32, State::new(states.insert_full((target, kernel)).0))
        }));
        meter.states(states.len())?;
        meter.memory(split.moves.bytes().saturating_add(grammar.set_bytes(2 * set_count)))?;
    }
    Ok(split)
}

struct Splitter<'a> {
    table: &'a Table,
    grammar: &'a Grammar,
    firsts: &'a Firsts,
    /// The letters of the conflicts, and the nodes whose look-aheads can reach one.
    letters: FixedBitSet,
    nodes: FixedBitSet,
}

impl<'a> Splitter<'a> {
    /// A link costs a look-up in an ordered map and a copy of a set.
    const STEPS_PER_LINK: u64 = 4;

    fn new(table: &'a Table, grammar: &'a Grammar, firsts: &'a Firsts) -> Self {
        let (mut letters, mut ends) = (grammar.no_letters(), Vec::new());
        let conflicts = table.conflicts.iter().filter(|conflict| conflict.rival.is_some());
        let mut last_state = None;
        for conflict in conflicts {
            letters.union_with(&conflict.letters);
            if last_state.replace(conflict.state) != Some(conflict.state) {
                ends.extend(table.reductions(conflict.state).iter().map(|it| it.1 as u32));
            }
        }
        let backwards = (0..table.flow.node_count()).flat_map(|node| {
            let links = table.flow.links.get(node).iter().filter(|it| it.passes_lookahead(firsts));
            links.map(move |link| (link.to, node as u32))
        });
        let nodes = Graph::new(table.flow.node_count(), backwards).reachable(ends);
        Self { table, grammar, firsts, letters, nodes }
    }

    /// What the moves of `core` hand to their targets' kernels, if its own kernel has `known`.
    fn passed_on(
        &self,
        core: State,
        mut known: Lookaheads,
        meter: &mut Meter,
    ) -> Result<Lookaheads> {
        let (flow, mut passed) = (&self.table.flow, Lookaheads::new());
        let mut pending: Vec<usize> = flow.nodes(core).collect();
        while let Some(node) = pending.pop() {
            let links = flow.links.get(node);
            let steps = (links.len() as u64 + 1) * Self::STEPS_PER_LINK;
            meter.add_steps(steps * self.grammar.set_steps())?;
            for link in links.iter().filter(|link| self.nodes[link.to as usize]) {
                let mut letters = match known.get(&node) {
                    Some(letters) if link.passes_lookahead(self.firsts) => letters.clone(),
                    _ => self.grammar.no_letters(),
                };
                if link.predicts {
                    letters.union_with(self.firsts.past_name(link.dot));
                    letters.intersect_with(&self.letters);
                }
                if letters.is_clear() {
                    continue;
                }
                let sets = if link.predicts { &mut known } else { &mut passed };
                let set = sets.entry(link.to as usize).or_insert_with(|| self.grammar.no_letters());
                if !letters.is_subset(set) {
                    set.union_with(&letters);
                    pending.extend(link.predicts.then_some(link.to as usize));
                }
            }
        }
        Ok(passed)
    }
}
