//! Hopcroft's algorithm for partial DFAs, in O(m log n) whatever the size of the alphabet.

use super::Blocks;
use super::partition::Partition;
use crate::ir::{Dfa, Groups, StateId};
use crate::passes::automata::scratch::Buckets;

/// The equivalent states, from a partition that separates none of them.
pub fn refine(dfa: &Dfa, guess: &[StateId]) -> Blocks {
    let state_count = dfa.state_count();
    let entering = dfa.states().flat_map(|source| {
        let moves = dfa.transitions_from(source).iter();
        moves.map(move |step| (step.target.index(), (step.class, source)))
    });
    let entering = Groups::new(state_count, entering);
    let groups =
        Groups::new(state_count, guess.iter().map(|block| block.index()).zip(dfa.states()));
    let mut partition = Partition::new(state_count, (0..state_count).map(|key| groups.get(key)));
    partition.split(&dfa.states().filter(|&state| dfa.is_final(state)).collect::<Vec<_>>());

    // With moves missing, not even the largest of the first blocks follows from the others.
    let mut splitters: Vec<usize> = (0..partition.block_count()).collect();
    let mut sources = Buckets::default();
    while let Some(splitter) = splitters.pop() {
        for state in partition.members(splitter) {
            let moves = entering.get(state.index());
            moves.iter().for_each(|&(class, source)| sources.push(class, source));
        }
        let known = partition.block_count();
        sources.drain(|_, sources| partition.split(sources));
        splitters.extend(known..partition.block_count());
    }
    dfa.states().map(|state| partition.representative(state)).collect()
}
