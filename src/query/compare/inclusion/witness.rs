//! Spelling the least of the shortest words that refute an inclusion.

use super::Sides;
use super::antichain::Antichains;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassId, ClassNfa, StateId};

/// `backward` is a refuted search from the end. It knows which beginnings can be completed, so the
/// least class that can is taken at each place, and no choice is ever taken back.
pub fn least(sides: Sides, backward: &Antichains, meter: &mut Meter) -> Result<Vec<ClassId>> {
    let (mut inner, mut outer) = (sides.inner.starts.clone(), sides.outer.starts.clone());
    let mut word = Vec::new();
    for rest in (0..backward.depth()).rev() {
        let [inner_moves, outer_moves] = [moves(sides.inner, &inner), moves(sides.outer, &outer)];
        let mut work = inner_moves.len() + outer_moves.len();
        let mut choices = inner_moves.chunk_by(|a, b| a.0 == b.0);
        let chosen = choices.find(|choice| {
            let class = choice[0].0;
            let from_class = &outer_moves[outer_moves.partition_point(|step| step.0 < class)..];
            outer = from_class.iter().take_while(|it| it.0 == class).map(|it| it.1).collect();
            choice.iter().any(|step| backward.completes(rest, step.1, &outer, &mut work))
        });
        let chosen = chosen.expect("the word so far begins a shortest witness");
        word.push(chosen[0].0);
        inner = chosen.iter().map(|step| step.1).collect();
        meter.work(work)?;
    }
    Ok(word)
}

/// What `states` read and where they go by it, sorted and distinct.
fn moves(nfa: &ClassNfa, states: &[StateId]) -> Vec<(ClassId, StateId)> {
    let steps = states.iter().flat_map(|&state| nfa.transitions_from(state));
    let mut moves: Vec<_> = steps.map(|step| (step.class, step.target)).collect();
    moves.sort_unstable();
    moves.dedup();
    moves
}
