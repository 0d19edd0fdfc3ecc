//! Hopcroft and Karp's walk over pairs of subsets, which are built as it meets them. It goes breadth
//! first, so the first difference is the least.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::{Relation, Scope, Side};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::LimitReached;
use crate::ir::{ClassId, ClassNfa, StateId, Transition};
use crate::passes::automata::{Listed, Pause, Subsets};

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    /// The least of the shortest words that refute the relation.
    Refuted {
        path: Vec<ClassId>,
        only_in: Side,
    },
    /// No word shorter than `length` refutes it.
    Stopped {
        length: usize,
        limit: LimitReached,
    },
}

/// The number of the empty subset, which each side is given first.
const NO_STATE: StateId = StateId(0);

struct Pair {
    subsets: [StateId; 2],
    /// The pair that it was first reached from, and by what.
    origin: Option<(u32, ClassId)>,
    length: u32,
}

pub fn walk(
    automata: &[ClassNfa; 2],
    scope: Scope,
    context: &Context,
    pause: &mut Pause,
) -> Result<Verdict> {
    let mut sides = automata.each_ref().map(|nfa| Subsets::new(nfa, Listed::Important));
    let mut meter = context.pass("the comparison");
    // Subset n of side s is element 2n + s.
    let mut same = UnionFind::<u32>::new(0);
    let mut seen = FxHashSet::default();
    let mut is_new = |[first, second]: [StateId; 2]| {
        if scope.relation != Relation::Equal {
            return first != NO_STATE && seen.insert([first, second]);
        }
        while same.len() <= 2 * first.max(second).index() + 1 {
            same.new_set();
        }
        same.union(2 * first.0, 2 * second.0 + 1)
    };
    sides.iter_mut().for_each(|side| _ = side.number(&[]));
    let starts = [0, 1].map(|side| sides[side].number(&automata[side].starts));
    // Starts that may differ in the empty word cannot stand for each other later.
    if !scope.ignore_empty {
        is_new(starts);
    }
    let mut pairs = vec![Pair { subsets: starts, origin: None, length: 0 }];
    let mut successors = [Vec::new(), Vec::new()];
    for position in 0.. {
        let Some(&Pair { subsets, length, .. }) = pairs.get(position) else { break };
        let mut accepts = [false; 2];
        for side in 0..2 {
            let add = |class, target| successors[side].push(Transition { class, target });
            accepts[side] = sides[side].expand(subsets[side], &mut meter, add)?;
        }
        if scope.relation.is_refuted_by(accepts) && !(scope.ignore_empty && length == 0) {
            let origins = std::iter::successors(pairs[position].origin, |&(from, _)| {
                pairs[from as usize].origin
            });
            let mut path = origins.map(|(_, class)| class).collect_vec();
            path.reverse();
            let only_in = if accepts[0] { Side::First } else { Side::Second };
            return Ok(Verdict::Refuted { path, only_in });
        }
        let [first, second] = &mut successors;
        pause(sides.iter_mut().map(|side| std::mem::take(&mut side.work)).sum())?;
        for steps in first.drain(..).merge_join_by(second.drain(..), |a, b| a.class.cmp(&b.class)) {
            let origin = Some((position as u32, steps.into_left().class));
            let (first, second) = steps.left_and_right();
            let subsets = [first, second].map(|step| step.map_or(NO_STATE, |step| step.target));
            if is_new(subsets) {
                pairs.push(Pair { subsets, origin, length: length + 1 });
            }
        }
        let bytes =
            sides.iter().map(|side| side.sets.bytes()).sum::<usize>() + 2 * size_of_val(&*pairs);
        let states = sides[0].sets.len().max(sides[1].sets.len()) - 1;
        if let Err(limit) = catch_limit(meter.states(states).and_then(|()| meter.memory(bytes)))? {
            return Ok(Verdict::Stopped { length: length as usize, limit });
        }
    }
    Ok(Verdict::Holds)
}
