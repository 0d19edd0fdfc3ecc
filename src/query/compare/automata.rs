//! Comparing regular languages exactly: Hopcroft and Karp's walk over pairs of subsets, which are
//! built as it meets them. It goes breadth first, so the first difference is the least.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::joint::JointAlphabet;
use super::{Finding, Relation, Scope, Side};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::Limits;
use crate::ir::{ClassId, Groups, Label, Language, Move, Nfa, StateId, SymbolClasses, Transition};
use crate::passes::automata::{Listed, Subsets, class_nfa, classify, min_dfa, spell_out};

/// A difference is usually near the start. Past this many subsets the languages are probably
/// equal, and minimising each is the quicker way to show it.
const SUBSETS_BEFORE_MINIMISING: usize = 50_000;

pub fn compare(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
    let joint = JointAlphabet::new(languages);
    let automaton = |language| {
        let source = class_nfa(language, context)?;
        spell_out(&source.automaton, &source.classes, language.alphabet(), context)
    };
    let automata = [automaton(languages[0])?, automaton(languages[1])?];
    let max_states = context.limits.max_states.min(SUBSETS_BEFORE_MINIMISING);
    let glance = context.with_limits(Limits { max_states, ..context.limits });
    let finding = explore(&automata, &joint, scope, &glance)?;
    if !matches!(finding, Finding::Agree { .. }) {
        return Ok(finding);
    }
    let minimal = min_dfa(languages[0], context)
        .and_then(|first| Ok([first, min_dfa(languages[1], context)?]));
    explore(&catch_limit(minimal)?.unwrap_or(automata), &joint, scope, context)
}

/// The number of the empty subset, which each side is given first.
const NO_STATE: StateId = StateId(0);

struct Pair {
    subsets: [StateId; 2],
    /// The pair that it was first reached from, and by what.
    origin: Option<(u32, ClassId)>,
    length: u32,
}

fn explore(
    automata: &[Nfa; 2],
    joint: &JointAlphabet,
    scope: Scope,
    context: &Context,
) -> Result<Finding> {
    let renumbered = renumbered(&automata[1], joint);
    let classes = SymbolClasses::of_automata(&joint.alphabet, &[&automata[0], &renumbered]);
    let automata =
        [classify(&automata[0], &classes, context)?, classify(&renumbered, &classes, context)?];
    let mut sides = automata.each_ref().map(|nfa| Subsets::new(nfa, Listed::Important));
    let mut meter = context.pass("the comparison");
    // Subset n of side s is element 2n + s.
    let mut same = UnionFind::<u32>::new(0);
    let mut seen = std::collections::HashSet::new();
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
    for position in 0.. {
        let Some(&Pair { subsets, length, .. }) = pairs.get(position) else { break };
        let (mut accepts, mut successors) = ([false; 2], [Vec::new(), Vec::new()]);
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
            return Ok(joint.difference(&path, &classes, only_in));
        }
        let [first, second] = successors;
        for steps in first.into_iter().merge_join_by(second, |a, b| a.class.cmp(&b.class)) {
            let origin = Some((position as u32, steps.into_left().class));
            let (first, second) = steps.left_and_right();
            let subsets = [first, second].map(|step| step.map_or(NO_STATE, |step| step.target));
            if is_new(subsets) {
                pairs.push(Pair { subsets, origin, length: length + 1 });
            }
        }
        let bytes = sides.iter().map(|side| side.sets.bytes()).sum::<usize>() + 40 * pairs.len();
        let states = sides[0].sets.len().max(sides[1].sets.len()) - 1;
        if let Err(limit) = catch_limit(meter.states(states).and_then(|()| meter.memory(bytes)))? {
            return Ok(scope.agreed((length as usize).max(1), Some(limit)));
        }
    }
    Ok(Finding::Equal)
}

fn renumbered(second: &Nfa, joint: &JointAlphabet) -> Nfa {
    let moves = second.states().flat_map(|state| {
        second.moves_from(state).iter().map(move |&Move { label, target }| {
            let label =
                label.terminal().map_or(Label::EMPTY, |read| joint.second_terminal(read).into());
            (state.index(), Move { label, target })
        })
    });
    let (alphabet, moves) = (joint.alphabet.clone(), Groups::new(second.state_count(), moves));
    Nfa { alphabet, start: second.start, moves, finals: second.finals.clone(), names: Vec::new() }
}
