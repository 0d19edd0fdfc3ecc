//! The subset construction on bit sets. It has a loop of its own beside that on lists, because it
//! looks successors up in batches: the benchmark's `n-th from end` and `random NFA` rows need that.

use super::Pause;
use super::bits::Bits;
use super::dominance::Families;
use super::simulation::simulated;
use super::successors::{Successors, rows};
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::NumberTable;
use crate::ir::{ClassId, ClassNfa, Dfa, DfaBuilder, StateId};
use crate::passes::automata::empty_moves::{Closures, Listed};

/// A construction that has this many sets for each state of the NFA is exploding, and is begun
/// again with a simulation. Most end sooner, and never pay for one.
const SETS_BEFORE_SIMULATION: usize = 32;

/// What a successor costs, here and when it is minimised later, in the units of a [`Pause`].
const WORK_PER_SET: usize = 16;
const WORK_PER_WORD: usize = 4;

pub fn subsets<const WORDS: usize>(
    nfa: &ClassNfa,
    listed: Listed,
    families: &Families,
    meter: &mut Meter,
    pause: &mut Pause,
) -> Result<Dfa> {
    let mut closures = Closures::new(nfa, listed);
    // Bits cost nothing, so sets that differ in dominated states are made equal by adding those.
    let dominated: Vec<Bits<WORDS>> =
        nfa.states().map(|state| families.dominated(state).collect()).collect();
    let closure = |state| closures.of(&[state]).iter().copied().collect::<Bits<WORDS>>();
    let mut entered: Vec<_> = nfa.states().map(closure).map(|set| set.image(&dominated)).collect();
    let mut construction = Construction::new(nfa, &entered, meter)?;
    let patience = SETS_BEFORE_SIMULATION * nfa.state_count();
    if listed == Listed::Important && !construction.run(patience, meter, pause)? {
        let Construction { successors, finals, .. } = &construction;
        if let Some(below) = simulated(successors.rows(), finals, nfa.class_count(), meter)? {
            entered.iter_mut().for_each(|set| *set = set.image(&below));
            construction = Construction::new(nfa, &entered, meter)?;
        }
    }
    construction.run(usize::MAX, meter, pause)?;
    Ok(construction.dfa.build())
}

struct Construction<const WORDS: usize> {
    successors: Successors<WORDS>,
    finals: Bits<WORDS>,
    /// The sets met so far. Those that `dfa` does not have yet are the queue.
    sets: Vec<Bits<WORDS>>,
    numbers: NumberTable,
    dfa: DfaBuilder,
}

impl<const WORDS: usize> Construction<WORDS> {
    /// `entered` has, for each state, the set that a move into it stands for.
    fn new(nfa: &ClassNfa, entered: &[Bits<WORDS>], meter: &mut Meter) -> Result<Self> {
        let mut construction = Self {
            successors: Successors::new(rows(nfa, entered, meter)?, nfa.class_count()),
            finals: nfa.finals.ones().map(StateId::new).collect(),
            sets: Vec::new(),
            numbers: NumberTable::default(),
            dfa: DfaBuilder::default(),
        };
        let start = nfa.starts.iter().copied().collect::<Bits<WORDS>>().image(entered);
        construction.number(&start, start.hash());
        Ok(construction)
    }

    /// Goes on until there are about `most_sets` sets, and returns whether that was the end.
    fn run(&mut self, most_sets: usize, meter: &mut Meter, pause: &mut Pause) -> Result<bool> {
        let mut batch: Vec<(ClassId, u32, Bits<WORDS>)> = Vec::new();
        let mut ends: Vec<usize> = Vec::new();
        while self.dfa.state_count() < self.sets.len() {
            if self.sets.len() > most_sets {
                return Ok(false);
            }
            batch.clear();
            for set in &self.sets[self.dfa.state_count()..] {
                self.successors.of(set, |class, next| batch.push((class, next.hash(), *next)));
                ends.push(batch.len());
                if batch.len() >= NumberTable::BATCH {
                    break;
                }
            }
            meter.work(batch.len() * WORDS * WORDS)?;
            pause(batch.len() * (WORK_PER_SET + WORK_PER_WORD * WORDS))?;
            self.numbers.prefetch(batch.iter().map(|&(_, hash, _)| hash));
            let mut done = 0;
            for end in ends.drain(..) {
                for (class, hash, next) in &batch[done..end] {
                    let target = self.number(next, *hash);
                    self.dfa.add_transition(*class, target);
                }
                done = end;
                self.dfa.end_state(self.sets[self.dfa.state_count()].meets(&self.finals));
                meter.states(self.sets.len())?;
            }
            meter.memory(size_of_val(&*self.sets) + self.numbers.bytes() + self.dfa.bytes())?;
        }
        Ok(true)
    }

    #[inline]
    fn number(&mut self, set: &Bits<WORDS>, hash: u32) -> StateId {
        let fresh = self.sets.len() as u32;
        let is_match = |known: u32| self.sets[known as usize] == *set;
        let number = self.numbers.find_or_insert(hash, fresh, is_match);
        if number == fresh {
            self.sets.push(*set);
        }
        StateId(number)
    }
}
