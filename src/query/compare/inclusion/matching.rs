//! A proof of inclusion that matches each inner state with the few outer states that are like it.
//!
//! It follows pairs of a state and a subset as the antichains do, but first drops from the subset
//! what a [`Likeness`] says that the state can do without. That only asks more of the outer automaton,
//! so a search that closes is a proof, however bad the advice, and one that fails shows nothing.
//! Of a copy whose states were split, just the parts of one state are left, so the time is about linear.

use std::collections::VecDeque;

use super::{LOOKUP, Progress, Sides, moves, targets};
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::ListInterner;
use crate::ir::StateId;

/// A state is seldom split into more parts than this.
const FEW_STATES: usize = 8;

/// A guess at which outer states do the job of an inner one.
pub trait Likeness {
    /// Takes a step towards the guess. It is exhausted when that is made, and refuted if there is none.
    fn prepare(&mut self, meter: &mut Meter) -> Result<Progress>;

    /// Drops from `outer` what `state` seems not to need.
    fn narrow(&self, state: StateId, outer: &mut Vec<StateId>);
}

pub struct Matching<'a> {
    sides: Sides<'a>,
    likeness: Box<dyn Likeness + 'a>,
    is_prepared: bool,
    subsets: ListInterner<StateId>,
    /// Inner states, each with a subset that has to accept all its words.
    waiting: VecDeque<(StateId, StateId)>,
    /// For each inner state, the narrowed subsets that it has been followed with.
    followed: Vec<Vec<StateId>>,
    /// The size of the last of them.
    last_size: usize,
}

impl<'a> Matching<'a> {
    pub fn new(sides: Sides<'a>, likeness: impl Likeness + 'a) -> Self {
        let mut subsets = ListInterner::new(sides.outer.state_count());
        let mut starts = sides.outer.starts.clone();
        starts.sort_unstable();
        let starts = subsets.intern(&starts);
        let waiting = sides.inner.starts.iter().map(|&state| (state, starts)).collect();
        let likeness = Box::new(likeness);
        Self {
            sides,
            likeness,
            is_prepared: false,
            subsets,
            waiting,
            followed: Vec::new(),
            last_size: 0,
        }
    }

    /// How many times its work should count. With large subsets it is only a slow search by antichains.
    pub fn weight(&self) -> usize {
        1 + self.last_size / FEW_STATES
    }

    /// Here [`Progress::Refuted`] speaks of the guess, and not of the inclusion.
    pub fn step(&mut self, meter: &mut Meter) -> Result<Progress> {
        let Sides { inner, outer } = self.sides;
        if !self.is_prepared {
            match self.likeness.prepare(meter)? {
                Progress::Exhausted => self.is_prepared = true,
                other => return Ok(other),
            }
            self.followed = vec![Vec::new(); inner.state_count()];
        }
        let Some((state, offered)) = self.waiting.pop_front() else {
            return Ok(Progress::Exhausted);
        };
        let (offered, followed) = (self.subsets.get(offered), &mut self.followed[state.index()]);
        let work = LOOKUP + (1 + followed.len()) * offered.len();
        if followed.iter().any(|&other| is_subset(self.subsets.get(other), offered)) {
            return Ok(Progress::Worked(work));
        }
        let mut kept = offered.to_vec();
        self.likeness.narrow(state, &mut kept);
        // Every inner state accepts some word.
        if kept.is_empty() || inner.is_final(state) && !kept.iter().any(|&it| outer.is_final(it)) {
            return Ok(Progress::Refuted);
        }
        let (answers, steps) = (moves(outer, &kept), inner.transitions_from(state));
        let work = work + LOOKUP * (offered.len() + answers.len() + steps.len());
        self.last_size = kept.len();
        followed.push(self.subsets.intern(&kept));
        for alike in steps.chunk_by(|a, b| a.class == b.class) {
            let subset = self.subsets.intern(&targets(&answers, alike[0].class));
            self.waiting.extend(alike.iter().map(|step| (step.target, subset)));
        }
        meter.states(self.subsets.len())?;
        meter.memory(self.subsets.bytes() + self.waiting.len() * size_of::<[StateId; 2]>())?;
        Ok(Progress::Worked(work))
    }
}

/// Both are sorted.
fn is_subset(few: &[StateId], many: &[StateId]) -> bool {
    let mut rest = many.iter();
    few.iter().all(|state| rest.find(|other| *other >= state) == Some(state))
}
