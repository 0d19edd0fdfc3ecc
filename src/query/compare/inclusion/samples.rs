//! Some hundred random words of the inner automaton, and which of them each state accepts.
//!
//! They show which outer states are like an inner one where neither automaton is a copy of the other,
//! as when states were split on both sides.

use std::array;

use super::matching::Likeness;
use super::{Progress, Sides};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassNfa, StateId};

/// A state's samples fill one cache line.
const WORDS: usize = 8;
const COUNT: usize = 64 * WORDS;
/// The samples have all lengths up to this. States that only longer words tell apart look alike.
const LONGEST: usize = 12;

/// A set of samples, by their numbers. Sample 0 is the empty word.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct SampleSet([u64; WORDS]);

impl SampleSet {
    #[inline]
    fn or(self, other: Self) -> Self {
        Self(array::from_fn(|index| self.0[index] | other.0[index]))
    }

    #[inline]
    fn without(self, other: Self) -> Self {
        Self(array::from_fn(|index| self.0[index] & !other.0[index]))
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        Self(array::from_fn(|index| self.0[index] & other.0[index]))
    }

    fn insert(&mut self, sample: usize) {
        self.0[sample / 64] |= 1 << (sample % 64);
    }
}

pub struct Samples<'a> {
    sides: Sides<'a>,
    /// The inner automaton reversed.
    mirror: &'a ClassNfa,
    /// What each inner and each outer state accepts, once the samples are drawn.
    accepted: [Vec<SampleSet>; 2],
}

impl<'a> Samples<'a> {
    pub fn new(forward: Sides<'a>, backward: Sides<'a>) -> Self {
        Self { sides: forward, mirror: backward.inner, accepted: Default::default() }
    }

    /// The work of drawing them.
    pub fn work(sides: Sides) -> usize {
        let size = |nfa: &ClassNfa| nfa.state_count() + nfa.transitions.values().len();
        (size(sides.inner) + size(sides.outer) + COUNT).saturating_mul(2 * LONGEST)
    }

    /// Each sample is a random walk in the mirror image. So the words grow at
    /// the front, and one pass over the moves adds a symbol to all of them.
    fn draw(&self, meter: &mut Meter) -> Result<[Vec<SampleSet>; 2]> {
        let Self { sides, mirror, .. } = *self;
        let (automata, class_count) = ([sides.inner, sides.outer], mirror.class_count());
        let sets = 2 * (sides.inner.state_count() + sides.outer.state_count()) + class_count;
        meter.memory(sets.saturating_mul(size_of::<SampleSet>()))?;
        let mut accepted = automata.map(|nfa| {
            let of = |state| SampleSet([if nfa.is_final(state) { !0 } else { 0 }; WORDS]);
            nfa.states().map(of).collect::<Vec<_>>()
        });
        let mut random = fastrand::Rng::with_seed(0);
        let mut walks: Vec<StateId> =
            (0..COUNT).filter_map(|_| pick(&mirror.starts, &mut random)).collect();
        for length in 0..LONGEST {
            let mut growing = SampleSet::default();
            let mut by_class = vec![SampleSet::default(); class_count];
            for (sample, state) in walks.iter_mut().enumerate().skip(1 + length * COUNT / LONGEST) {
                if let Some(step) = pick(mirror.transitions_from(*state), &mut random) {
                    growing.insert(sample);
                    by_class[step.class.index()].insert(sample);
                    *state = step.target;
                }
            }
            for (nfa, accepted) in automata.into_iter().zip(&mut accepted) {
                let longer = nfa.states().map(|state| {
                    let gains = nfa.transitions_from(state).iter().filter_map(|step| {
                        Some(by_class.get(step.class.index())?.and(accepted[step.target.index()]))
                    });
                    gains.fold(accepted[state.index()].without(growing), SampleSet::or)
                });
                *accepted = longer.collect();
                meter.work(nfa.transitions.values().len())?;
            }
        }
        Ok(accepted)
    }
}

impl Likeness for Samples<'_> {
    fn prepare(&mut self, meter: &mut Meter) -> Result<Progress> {
        self.accepted = self.draw(meter)?;
        Ok(Progress::Exhausted)
    }

    /// Keeps the states that accept no other samples, if between them they accept all. To drop one that
    /// is needed ends the proof, so in any doubt all are kept.
    fn narrow(&self, state: StateId, outer: &mut Vec<StateId>) {
        let own = self.accepted[0][state.index()];
        let of = |other: &StateId| self.accepted[1][other.index()];
        let is_part = |other: &StateId| of(other).or(own) == own;
        if outer.iter().filter(|it| is_part(it)).map(of).reduce(SampleSet::or) == Some(own) {
            outer.retain(is_part);
        }
    }
}

/// The draw has 32 bits on any machine.
fn pick<T: Copy>(values: &[T], random: &mut fastrand::Rng) -> Option<T> {
    (!values.is_empty()).then(|| values[random.u32(..values.len() as u32) as usize])
}
