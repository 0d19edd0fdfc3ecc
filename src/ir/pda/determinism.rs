//! Whether a pushdown automaton ever has a choice.

use itertools::Itertools;

use super::{Machine, StackMove};

impl Machine {
    /// No state, input and stack let two moves apply.
    pub fn is_deterministic(&self) -> bool {
        let sorted = self.moves.iter().sorted_by_key(|step| (step.source, &step.pop)).collect_vec();
        // The groups that apply wherever the last one does: they pop a prefix of what it pops.
        let mut rivals: Vec<&[&StackMove]> = Vec::new();
        sorted.chunk_by(|a, b| (a.source, &a.pop) == (b.source, &b.pop)).all(|group| {
            let StackMove { source, pop, .. } = group[0];
            rivals.retain(|it| it[0].source == *source && pop.starts_with(&it[0].pop));
            rivals.push(group);
            input_decides(rivals.concat())
        })
    }
}

/// Whether no input starts with what two of the moves read.
fn input_decides(mut moves: Vec<&StackMove>) -> bool {
    let overlap = |a: &StackMove, b: &StackMove, length: usize| {
        a.read.iter().zip(&b.read).take(length).all(|(a, b)| a.first <= b.last && b.first <= a.last)
    };
    moves.sort_by_key(|step| step.read.first());
    moves.iter().enumerate().all(|(at, step)| {
        let mut starting_alike = moves[at + 1..].iter().take_while(|next| overlap(step, next, 1));
        !starting_alike.any(|next| overlap(step, next, usize::MAX))
    })
}
