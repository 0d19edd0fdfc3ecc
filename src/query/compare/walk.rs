//! Hopcroft and Karp's walk over pairs of subsets, which are built as it meets them. It goes breadth
//! first, so the first difference is the least.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::{Relation, Scope, Side};
use crate::Result;
use crate::base::context::{Context, Meter};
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
/// Each move of a DFA costs a look-up of the pair that it leads to.
const WORK_PER_MOVE: usize = 8;
/// The pairs whose moves are fetched together. They stay in the first-level cache until they are used.
const BATCH: usize = 64;

struct Pair {
    subsets: [StateId; 2],
    /// The pair that it was first reached from, and by what.
    origin: Option<(u32, ClassId)>,
    length: u32,
}

/// One of the two automata. A DFA needs no subsets: its state n stands for the one numbered n + 1.
enum Reader<'a> {
    Dfa(&'a ClassNfa),
    Nfa(Box<Subsets<'a>>),
}

impl<'a> Reader<'a> {
    /// With the number of its start.
    fn new(nfa: &'a ClassNfa) -> (Self, StateId) {
        if nfa.is_deterministic() {
            return (Self::Dfa(nfa), nfa.starts.first().map_or(NO_STATE, |it| StateId(it.0 + 1)));
        }
        let mut subsets = Box::new(Subsets::new(nfa, Listed::Important));
        subsets.number(&[]);
        let start = subsets.number(&nfa.starts);
        (Self::Nfa(subsets), start)
    }

    /// Appends the transitions of `subset`, and returns whether it is final, and the work.
    fn expand(
        &mut self,
        subset: StateId,
        transitions: &mut Vec<Transition>,
        meter: &mut Meter,
    ) -> Result<(bool, usize)> {
        let mut add = |class, target| transitions.push(Transition { class, target });
        match self {
            Self::Dfa(_) if subset == NO_STATE => Ok((false, 0)),
            Self::Dfa(dfa) => {
                let state = StateId(subset.0 - 1);
                let steps = dfa.transitions_from(state);
                steps.iter().for_each(|step| add(step.class, StateId(step.target.0 + 1)));
                meter.work(steps.len())?;
                Ok((dfa.is_final(state), WORK_PER_MOVE * steps.len()))
            }
            Self::Nfa(subsets) => {
                Ok((subsets.expand(subset, meter, add)?, std::mem::take(&mut subsets.work)))
            }
        }
    }

    /// Reads the moves of states that are soon expanded, so that the cache misses overlap.
    fn prefetch(&self, subsets: impl Iterator<Item = StateId>) {
        let Self::Dfa(dfa) = self else { return };
        let states = subsets.filter_map(|subset| subset.0.checked_sub(1)).map(StateId);
        let firsts = states.filter_map(|state| dfa.transitions_from(state).first());
        std::hint::black_box(firsts.fold(0, |any, step| any | step.target.0));
    }

    /// How many subsets it has built, but for the empty one, and their bytes.
    fn size(&self) -> (usize, usize) {
        match self {
            Self::Dfa(_) => (0, 0),
            Self::Nfa(subsets) => (subsets.sets.len() - 1, subsets.sets.bytes()),
        }
    }
}

pub fn walk(
    automata: &[ClassNfa; 2],
    scope: Scope,
    context: &Context,
    pause: &mut Pause,
) -> Result<Verdict> {
    let [(first, first_start), (second, second_start)] = automata.each_ref().map(Reader::new);
    let (mut sides, starts) = ([first, second], [first_start, second_start]);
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
    // Starts that may differ in the empty word cannot stand for each other later.
    if !scope.ignore_empty {
        is_new(starts);
    }
    let mut pairs = vec![Pair { subsets: starts, origin: None, length: 0 }];
    let mut successors = [Vec::new(), Vec::new()];
    for position in 0.. {
        let Some(&Pair { subsets, length, .. }) = pairs.get(position) else { break };
        if position % BATCH == 0 {
            for (side, reader) in sides.iter().enumerate() {
                reader
                    .prefetch(pairs[position..].iter().take(BATCH).map(|pair| pair.subsets[side]));
            }
        }
        let (mut accepts, mut work) = ([false; 2], [0; 2]);
        for side in 0..2 {
            (accepts[side], work[side]) =
                sides[side].expand(subsets[side], &mut successors[side], &mut meter)?;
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
        pause(work[0] + work[1])?;
        for steps in first.drain(..).merge_join_by(second.drain(..), |a, b| a.class.cmp(&b.class)) {
            let origin = Some((position as u32, steps.into_left().class));
            let (first, second) = steps.left_and_right();
            let subsets = [first, second].map(|step| step.map_or(NO_STATE, |step| step.target));
            if is_new(subsets) {
                pairs.push(Pair { subsets, origin, length: length + 1 });
            }
        }
        let [first, second] = sides.each_ref().map(Reader::size);
        let (states, bytes) =
            (first.0.max(second.0), first.1 + second.1 + 2 * size_of_val(&*pairs));
        if let Err(limit) = catch_limit(meter.states(states).and_then(|()| meter.memory(bytes)))? {
            return Ok(Verdict::Stopped { length: length as usize, limit });
        }
    }
    Ok(Verdict::Holds)
}
