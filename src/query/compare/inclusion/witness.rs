//! Spelling the least of the shortest words that refute an inclusion.

use super::antichain::Antichains;
use super::blocks::{Bitmap, Block};
use super::{Sides, moves, targets};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::ClassId;

/// `backward` is a refuted search from the end. It knows which beginnings can be completed, so the
/// least class that can is taken at each place, and no choice is ever taken back.
pub fn least(sides: Sides, backward: &Antichains, meter: &mut Meter) -> Result<Vec<ClassId>> {
    let (mut inner, mut outer) = (sides.inner.starts.clone(), sides.outer.starts.clone());
    let (mut word, mut reached) = (Vec::new(), Bitmap::new(sides.outer.state_count()));
    for rest in (0..backward.depth()).rev() {
        let [inner_moves, outer_moves] = [moves(sides.inner, &inner), moves(sides.outer, &outer)];
        let mut work = inner_moves.len() + outer_moves.len();
        let mut choices = inner_moves.chunk_by(|a, b| a.0 == b.0);
        let chosen = choices.find(|choice| {
            outer = targets(&outer_moves, choice[0].0);
            reached.reset(outer.iter().copied().map(Block::of));
            choice.iter().any(|step| backward.completes(rest, step.1, &reached, &mut work))
        });
        let chosen = chosen.expect("the word so far begins a shortest witness");
        word.push(chosen[0].0);
        inner = chosen.iter().map(|step| step.1).collect();
        meter.work(work)?;
    }
    Ok(word)
}
