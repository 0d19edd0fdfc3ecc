//! The ways to decide one inclusion, from both ends. The one that has worked least goes next.

use super::antichain::Antichains;
use super::bisimulation::Bisimulation;
use super::matching::Matching;
use super::origins::Origins;
use super::samples::Samples;
use super::simulation::Simulation;
use super::sweep::Sweep;
use super::{Progress, Sides, witness};
use crate::Result;
use crate::base::context::Meter;
use crate::base::error::catch_limit;
use crate::ir::ClassId;
use crate::query::compare::Side;

const FORWARD: usize = 0;
const BACKWARD: usize = 1;
/// A simulation's work counts this many times, because it less often decides than a search does.
const SIMULATION_WEIGHT: usize = 2;
/// And a sweep's so many. It proves nothing, and where it is of use it is a thousand times quicker.
const SWEEP_WEIGHT: usize = 2;

pub enum Outcome {
    Holds,
    /// The least of the shortest words that only the inner automaton accepts.
    Refuted(Vec<ClassId>),
}

/// A number is a direction. Those methods keep their state in the contest, since others read it.
enum Method<'a> {
    Antichains(usize),
    Simulation(usize),
    Bisimulation(Bisimulation<'a>),
    Matching(Matching<'a>),
    Sweep,
}

struct Runner<'a> {
    method: Method<'a>,
    spent: usize,
}

pub struct Contest<'a> {
    /// This and the other pairs have one entry for each direction.
    sides: [Sides<'a>; 2],
    searches: [Antichains<'a>; 2],
    simulations: [Simulation<'a>; 2],
    sweep: Sweep<'a>,
    /// The forward search, once it has been refuted. It knows the length of the least witness but not
    /// the word, so a backward search that it guides takes its place in `searches`.
    guide: Option<Antichains<'a>>,
    /// The methods that have neither ended nor met a limit.
    runners: Vec<Runner<'a>>,
    pub outcome: Option<Outcome>,
}

impl<'a> Contest<'a> {
    pub fn new(forward: Sides<'a>, backward: Sides<'a>) -> Self {
        let sides = [forward, backward];
        let simulations = [Simulation::new(forward, backward), Simulation::new(backward, forward)];
        // A method that cannot end soon waits until the others have done as much as it has to.
        let mut runners = Vec::new();
        let mut enter = |spent, method| runners.push(Runner { method, spent });
        for direction in [FORWARD, BACKWARD] {
            let bisimulation = Bisimulation::new(sides[direction]);
            enter(0, Method::Antichains(direction));
            enter(bisimulation.work_of_a_round(), Method::Bisimulation(bisimulation));
            enter(simulations[direction].least_work(), Method::Simulation(direction));
        }
        for side in [Side::First, Side::Second] {
            let origins = Origins::new(forward, backward, side);
            enter(origins.least_work(), Method::Matching(Matching::new(forward, origins)));
        }
        let samples = Samples::new(forward, backward);
        enter(Samples::work(forward), Method::Matching(Matching::new(forward, samples)));
        enter(Samples::work(forward), Method::Sweep);
        let (searches, sweep) = (sides.map(Antichains::new), Sweep::new(forward));
        Self { sides, searches, simulations, sweep, guide: None, runners, outcome: None }
    }

    /// No shorter word refutes the inclusion.
    pub fn depth(&self) -> usize {
        let searches = self.searches.iter().chain(&self.guide);
        searches.map(Antichains::depth).fold(self.sweep.depth, usize::max)
    }

    /// Lets one method take a step. Returns the work, or nothing if no method is left.
    pub fn step(&mut self, meter: &mut Meter) -> Result<Option<usize>> {
        let turn = (0..self.runners.len()).min_by_key(|&turn| self.runners[turn].spent);
        let Some(turn) = turn else { return Ok(None) };
        let (stepped, weight) = match &mut self.runners[turn].method {
            &mut Method::Antichains(direction) => (self.search(direction, meter), 1),
            &mut Method::Simulation(direction) => {
                (self.simulate(direction, meter), SIMULATION_WEIGHT)
            }
            Method::Bisimulation(bisimulation) => {
                let progress = bisimulation.round();
                (Ok(self.attempted(progress)), 1)
            }
            Method::Matching(matching) => {
                let weight = matching.weight();
                (matching.step(meter).map(|it| self.attempted(it)), weight)
            }
            Method::Sweep => (self.sweep(meter), SWEEP_WEIGHT),
        };
        let Ok(Some(work)) = catch_limit(stepped)? else {
            self.runners.remove(turn);
            return Ok(Some(0));
        };
        let spent = &mut self.runners[turn].spent;
        *spent = spent.saturating_add(work.saturating_mul(weight));
        if self.guide.is_some() {
            // The others can only prove the inclusion, and it is known to fail.
            self.runners.retain(|it| matches!(it.method, Method::Antichains(_) | Method::Sweep));
        }
        Ok(Some(work))
    }

    /// Like the other methods, this returns its work, or nothing once it has ended.
    fn search(&mut self, direction: usize, meter: &mut Meter) -> Result<Option<usize>> {
        let guide = self.guide.as_ref().filter(|_| direction == FORWARD);
        let reads = if guide.is_some() { BACKWARD } else { direction };
        let simulation = Some(&self.simulations[reads]).filter(|it| it.is_done());
        let search = &mut self.searches[direction];
        self.outcome = Some(match search.step(simulation, guide, meter)? {
            Progress::Worked(work) => return Ok(Some(work)),
            Progress::Exhausted => Outcome::Holds,
            Progress::Refuted if reads == BACKWARD => {
                Outcome::Refuted(witness::least(self.sides[FORWARD], search, meter)?)
            }
            Progress::Refuted => {
                self.guide = Some(std::mem::replace(search, Antichains::new(self.sides[BACKWARD])));
                // The guided search keeps a part of what the other would, so it needs no rival.
                let is_rival = |it: &&mut Runner| matches!(it.method, Method::Antichains(BACKWARD));
                self.runners.iter_mut().filter(is_rival).for_each(|it| it.spent = usize::MAX);
                return Ok(Some(0));
            }
        });
        Ok(None)
    }

    fn simulate(&mut self, direction: usize, meter: &mut Meter) -> Result<Option<usize>> {
        let simulation = &mut self.simulations[direction];
        let work = simulation.step(meter)?;
        if simulation.proves_inclusion() {
            self.outcome = Some(Outcome::Holds);
        }
        Ok((!simulation.is_done()).then_some(work))
    }

    /// Takes note of a step of a method that can only prove the inclusion.
    fn attempted(&mut self, progress: Progress) -> Option<usize> {
        match progress {
            Progress::Worked(work) => return Some(work),
            Progress::Exhausted => self.outcome = Some(Outcome::Holds),
            Progress::Refuted => {}
        }
        None
    }

    fn sweep(&mut self, meter: &mut Meter) -> Result<Option<usize>> {
        let work = self.sweep.step(meter)?;
        self.outcome = self.sweep.witness.take().map(Outcome::Refuted);
        Ok(Some(work))
    }
}
