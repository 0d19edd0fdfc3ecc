//! Hopcroft's algorithm for partial DFAs, in O(m log n) whatever the size of the alphabet.

use fixedbitset::FixedBitSet;
use itertools::{EitherOrBoth, Itertools};

use super::partition::Partition;
use super::{Blocks, look_alike};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Dfa, Groups, StateId};
use crate::passes::automata::scratch::Buckets;

/// The equivalent states, from a partition that separates none of them.
pub fn refine(dfa: &Dfa, guess: Blocks, meter: &mut Meter) -> Result<Blocks> {
    let Some(splitters) = first_splitters(dfa, &guess) else { return Ok(guess) };
    let mut partition = Partition::new(&guess);
    let mut splitters =
        splitters.ones().map(|it| partition.block_of(StateId::new(it))).collect_vec();
    // A state that is alone in its block has nothing to be split from.
    let crowded = dfa.states().filter(|&state| !partition.is_alone(state)).collect_vec();
    let entering = crowded.iter().flat_map(|&source| {
        let moves = dfa.transitions_from(source).iter();
        moves.map(move |step| (step.target.index(), (step.class, source)))
    });
    let entering = Groups::new(dfa.state_count(), entering);

    let mut known = partition.block_count();
    partition.split(&crowded.into_iter().filter(|&state| dfa.is_final(state)).collect_vec());
    let mut sources = Buckets::default();
    loop {
        splitters.extend(known..partition.block_count());
        known = partition.block_count();
        let Some(splitter) = splitters.pop() else { break };
        for state in partition.members(splitter) {
            let moves = entering.get(state.index());
            moves.iter().for_each(|&(class, source)| sources.push(class, source));
            meter.work(1 + moves.len())?;
        }
        sources.drain(|_, sources| partition.split(sources));
    }
    Ok(dfa.states().map(|state| partition.members(partition.block_of(state))[0]).collect())
}

/// The blocks that some class enters from one state of a block and not from another.
/// `None` if all states of a block look alike, which makes them equivalent.
fn first_splitters(dfa: &Dfa, blocks: &[StateId]) -> Option<FixedBitSet> {
    let mut splitters = None;
    for (state, &block) in dfa.states().zip(blocks) {
        if state == block || look_alike(dfa, blocks, state, block) {
            continue;
        }
        let splitters = splitters.get_or_insert_with(|| FixedBitSet::with_capacity(blocks.len()));
        let entered_from = |state| {
            dfa.transitions_from(state).iter().map(|step| (step.class, blocks[step.target.index()]))
        };
        for moves in entered_from(state).merge_join_by(entered_from(block), Ord::cmp) {
            if let EitherOrBoth::Left((_, entered)) | EitherOrBoth::Right((_, entered)) = moves {
                splitters.insert(entered.index());
            }
        }
    }
    splitters
}
