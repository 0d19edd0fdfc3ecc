//! Each method alone, and all together, against the plain product of sets of states.

use std::collections::{BTreeSet, VecDeque};

use proptest::prelude::*;

use super::antichain::{Antichains, Progress};
use super::bisimulation::Bisimulation;
use super::simulation::Simulation;
use super::*;
use crate::ir::ClassNfaBuilder;
use crate::passes::automata::samples::{nfas, seeded};

fn closed(nfa: &ClassNfa, mut pending: Vec<StateId>) -> BTreeSet<StateId> {
    let mut states = BTreeSet::new();
    while let Some(state) = pending.pop() {
        if states.insert(state) {
            pending.extend(nfa.targets(state, ClassId::EMPTY));
        }
    }
    states
}

fn plain_product(automata: &[ClassNfa; 2], relation: Relation, ignore_empty: bool) -> Verdict {
    let starts = automata.each_ref().map(|nfa| closed(nfa, nfa.starts.clone()));
    let (mut queue, mut seen) = (VecDeque::from([(starts, Vec::new())]), BTreeSet::new());
    while let Some((sets, path)) = queue.pop_front() {
        let accepts = [0, 1].map(|side| sets[side].iter().any(|&it| automata[side].is_final(it)));
        if relation.is_refuted_by(accepts) && !(ignore_empty && path.is_empty()) {
            let only_in = if accepts[0] { Side::First } else { Side::Second };
            return Verdict::Refuted { path, only_in };
        }
        for class in (0..3).map(ClassId) {
            let next = [0, 1].map(|side| {
                let nfa = &automata[side];
                closed(nfa, sets[side].iter().flat_map(|&it| nfa.targets(it, class)).collect())
            });
            if seen.insert(next.clone()) {
                queue.push_back((next, [&path[..], &[class]].concat()));
            }
        }
    }
    Verdict::Holds
}

/// A copy in which each state is doubled, each move enters one of the two, and `lost` moves are missing.
fn near_copy(nfa: &ClassNfa, lost: usize, seed: u64) -> ClassNfa {
    let (mut copy, mut random) = (ClassNfaBuilder::default(), fastrand::Rng::with_seed(seed));
    copy.add_states(2 * nfa.state_count());
    let twins = |state: StateId| [StateId(2 * state.0), StateId(2 * state.0 + 1)];
    let moves = nfa.all_transitions().flat_map(|(from, step)| twins(from).map(|it| (it, step)));
    let mut moves: Vec<_> = moves.collect();
    random.shuffle(&mut moves);
    for (source, step) in moves.into_iter().skip(lost) {
        copy.add_transition(source, step.class, twins(step.target)[random.usize(..2)]);
    }
    let starts = nfa.starts.iter().map(|&start| twins(start)[0]).collect();
    copy.build(starts, nfa.finals.ones().map(StateId::new).flat_map(twins))
}

/// Unrelated automata differ at once, so most pairs are near copies, split at either end.
fn pairs() -> impl Strategy<Value = [ClassNfa; 2]> {
    let copies = (prop_oneof![nfas(9, 4), nfas(14, 3)], 0..4usize, any::<(u64, bool)>());
    let copies = copies.prop_map(|(nfa, lost, (seed, is_mirrored))| {
        let pair = [near_copy(&nfa, lost, !seed), near_copy(&nfa, lost / 2, seed)];
        if is_mirrored { pair.map(|nfa| nfa.reversed()) } else { pair }
    });
    prop_oneof![1 => [nfas(6, 4), nfas(6, 6)], 3 => copies]
}

/// The search at its end, unless the inclusion holds.
fn refuted<'a>(
    sides: Sides<'a>,
    simulation: Option<&Simulation>,
    guide: Option<&Antichains>,
) -> Option<Antichains<'a>> {
    let (mut search, mut meter) = (Antichains::new(sides), Context::default().pass("test"));
    loop {
        match search.step(simulation, guide, &mut meter).unwrap() {
            Progress::Worked(_) => {}
            Progress::Exhausted => return None,
            Progress::Refuted => return Some(search),
        }
    }
}

fn simulation<'a>(sides: Sides<'a>, mirrors: Sides<'a>) -> Simulation<'a> {
    let mut simulation = Simulation::new(sides, mirrors);
    while !simulation.is_done() {
        simulation.step(&mut Context::default().pass("test")).unwrap();
    }
    simulation
}

fn is_bisimilar(sides: Sides) -> bool {
    let mut bisimulation = Bisimulation::new(sides);
    std::iter::repeat_with(|| bisimulation.round()).flatten().next() == Some(true)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn each_method_agrees_with_the_plain_product(automata in pairs()) {
        let context = Context::default();
        let expected = match plain_product(&automata, Relation::Subset, false) {
            Verdict::Refuted { path, .. } => Some(path),
            _ => None,
        };
        let prepared = Prepared::new(&automata, false, &context).unwrap().unwrap();
        let [forward, backward] = prepared.sides(0);
        let simulations = [simulation(forward, backward), simulation(backward, forward)];
        let is_proved = simulations.iter().any(Simulation::proves_inclusion)
            || is_bisimilar(forward)
            || is_bisimilar(backward);
        prop_assert!(!is_proved || expected.is_none());

        for [ahead, behind] in [[None, None], simulations.each_ref().map(Some)] {
            let guide = refuted(forward, ahead, None);
            prop_assert_eq!(guide.as_ref().map(Antichains::depth), expected.as_ref().map(Vec::len));
            for guide in [None, guide.as_ref()] {
                let word = refuted(backward, behind, guide)
                    .map(|it| witness::least(forward, &it, &mut context.pass("test")).unwrap());
                prop_assert_eq!(&word, &expected);
            }
        }
    }

    #[test]
    fn taking_turns_agrees_with_the_plain_product(automata in pairs(), ignore_empty: bool) {
        let context = Context::default();
        let prepared = Prepared::new(&automata, ignore_empty, &context).unwrap().unwrap();
        for relation in [Relation::Equal, Relation::Subset] {
            let expected = plain_product(&automata, relation, ignore_empty);
            let verdict = Inclusions::new(&prepared, relation, &context).advance(1 << 30).unwrap();
            prop_assert_eq!(verdict.as_ref(), Some(&expected));

            let scope = super::super::Scope { relation, ignore_empty, ..Default::default() };
            let walked = super::super::walk::walk(&automata, scope, &context, &mut |_| Ok(()));
            prop_assert_eq!(walked.unwrap(), expected);
        }
    }

    #[test]
    fn both_simulations_recognise_a_split_copy(nfa in nfas(60, 3), seed: u64) {
        let context = Context::default();
        let nfa = remove_empty_moves(&nfa, &context).unwrap();
        let automata = [near_copy(&nfa, 0, seed), nfa];
        let prepared = Prepared::new(&automata, false, &context).unwrap().unwrap();
        for [forward, backward] in [prepared.sides(0), prepared.sides(1)] {
            prop_assert!(is_bisimilar(forward));
            prop_assert!(simulation(forward, backward).proves_inclusion());
        }
    }
}
