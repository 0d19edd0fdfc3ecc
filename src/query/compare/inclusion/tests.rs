//! Each method alone, and all together, against the plain product of sets of states.

use std::collections::{BTreeSet, VecDeque};

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::antichain::Antichains;
use super::bisimulation::Bisimulation;
use super::lazy_dfa::{LazyDfa, NO_STATE};
use super::matching::{Likeness, Matching};
use super::origins::Origins;
use super::samples::Samples;
use super::simulation::Simulation;
use super::sweep::Sweep;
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

/// Whether a method that can only prove an inclusion does so.
fn proves(step: impl FnMut() -> Progress) -> bool {
    let end = std::iter::repeat_with(step).find(|it| !matches!(it, Progress::Worked(_)));
    matches!(end, Some(Progress::Exhausted))
}

fn is_bisimilar(sides: Sides) -> bool {
    let mut bisimulation = Bisimulation::new(sides);
    proves(|| bisimulation.round())
}

fn is_matched(sides: Sides, likeness: impl Likeness) -> bool {
    let (mut matching, mut meter) =
        (Matching::new(sides, likeness), Context::default().pass("test"));
    proves(|| matching.step(&mut meter).unwrap())
}

/// The witness, if one has at most `longest` symbols.
fn swept(sides: Sides, longest: usize) -> Option<Vec<ClassId>> {
    let (mut sweep, mut meter) = (Sweep::new(sides), Context::default().pass("test"));
    while sweep.witness.is_none() && sweep.depth <= longest {
        sweep.step(&mut meter).unwrap();
    }
    sweep.witness
}

/// Tabakov and Vardi's model, over two classes, with more moves from the start.
fn random_nfa(count: usize, random: &mut fastrand::Rng) -> ClassNfa {
    let mut nfa = ClassNfaBuilder::default();
    nfa.add_states(count);
    for (number, class) in (0..count * 5 / 4).cartesian_product([0, 1]) {
        let source = if number < 3 { 0 } else { random.usize(..count) };
        nfa.add_transition(
            StateId::new(source),
            ClassId(class),
            StateId::new(random.usize(..count)),
        );
    }
    nfa.build(vec![StateId(0)], (0..count).step_by(2).map(StateId::new))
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
            || is_bisimilar(backward)
            || is_matched(forward, Origins::new(forward, backward, Side::First))
            || is_matched(forward, Origins::new(forward, backward, Side::Second))
            || is_matched(forward, Samples::new(forward, backward));
        prop_assert!(!is_proved || expected.is_none());
        prop_assert_eq!(&swept(forward, expected.as_ref().map_or(10, Vec::len)), &expected);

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

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn origins_recognise_a_copy_that_was_split_both_ways(count in 5..200usize, seed: u64) {
        let nfa = random_nfa(count, &mut fastrand::Rng::with_seed(seed));
        let copy = near_copy(&near_copy(&nfa, 0, seed).reversed(), 0, !seed).reversed();
        let automata = [near_copy(&copy, 0, seed / 2), nfa];
        let prepared = Prepared::new(&automata, false, &Context::default()).unwrap().unwrap();
        for (inner, copy) in [(0, Side::First), (1, Side::Second)] {
            let [forward, backward] = prepared.sides(inner);
            prop_assert!(is_matched(forward, Origins::new(forward, backward, copy)));
        }
    }

    #[test]
    fn the_lazy_dfa_follows_small_and_large_subsets(count in 100..600usize, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let nfa = random_nfa(count, &mut random);
        // The mirror image starts from half of the states.
        for nfa in [nfa.reversed(), nfa] {
            let mut dfa = LazyDfa::new(&nfa);
            let (mut subset, mut states) = (dfa.start, closed(&nfa, nfa.starts.clone()));
            for class in std::iter::repeat_with(|| ClassId(random.u32(..2))).take(30) {
                let step = dfa.row(subset, &mut 0).iter().find(|step| step.class == class);
                subset = step.map_or(NO_STATE, |step| step.target);
                states = states.iter().flat_map(|&state| nfa.targets(state, class)).collect();
                prop_assert!(blocks::members(dfa.subsets.get(subset)).eq(states.iter().copied()));
                prop_assert_eq!(dfa.is_final(subset), states.iter().any(|&it| nfa.is_final(it)));
            }
        }
    }

    /// These words are longer than the endings of the table.
    #[test]
    fn a_sweep_spells_a_long_witness(classes in 2..90u32, word in vec(any::<u32>(), 16..24)) {
        let word = word.iter().map(|it| ClassId(it % classes)).collect_vec();
        let automata = [word.len(), 0].map(|length| {
            let mut chain = ClassNfaBuilder::default();
            chain.add_states(length + 1);
            for (place, &class) in word[..length].iter().enumerate() {
                chain.add_transition(StateId::new(place), class, StateId::new(place + 1));
            }
            chain.build(vec![StateId(0)], [StateId::new(length)])
        });
        let sides = Sides { inner: &automata[0], outer: &automata[1] };
        prop_assert_eq!(swept(sides, word.len()), Some(word));
    }
}

#[test]
fn taking_turns_settles_large_near_copies() {
    let context = Context::default();
    let verdict = |automata: &[ClassNfa; 2]| {
        let prepared = Prepared::new(automata, false, &context).unwrap().unwrap();
        Inclusions::new(&prepared, Relation::Equal, &context).advance(20_000_000).unwrap()
    };
    let nfa = random_nfa(600, &mut fastrand::Rng::with_seed(1));
    let split = near_copy(&near_copy(&nfa, 0, 1).reversed(), 0, 2).reversed();
    assert_eq!(verdict(&[nfa.clone(), split]), Some(Verdict::Holds));

    let automata = [near_copy(&nfa, 3, 1), nfa];
    let Some(Verdict::Refuted { path, only_in: Side::Second }) = verdict(&automata) else {
        panic!()
    };
    let accepts = automata.each_ref().map(|nfa| {
        let ends = path.iter().fold(closed(nfa, nfa.starts.clone()), |states, &class| {
            states.iter().flat_map(|&state| nfa.targets(state, class)).collect()
        });
        ends.iter().any(|&state| nfa.is_final(state))
    });
    assert_eq!(accepts, [false, true]);
}
