//! The ways to decide one inclusion, from both ends. The one that has worked least goes next.

use super::antichain::{Antichains, Progress};
use super::bisimulation::Bisimulation;
use super::simulation::Simulation;
use super::{Sides, witness};
use crate::Result;
use crate::base::context::Meter;
use crate::base::error::catch_limit;
use crate::ir::ClassId;

const FORWARD: usize = 0;
const BACKWARD: usize = 1;
/// A simulation's work counts this many times, because it less often decides than a search does.
const SIMULATION_WEIGHT: usize = 2;

pub enum Outcome {
    Holds,
    /// The least of the shortest words that only the inner automaton accepts.
    Refuted(Vec<ClassId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Antichains,
    Simulation,
    Bisimulation,
}

struct Runner {
    method: Method,
    direction: usize,
    spent: usize,
}

pub struct Contest<'a> {
    /// This and the other pairs have one entry for each direction.
    sides: [Sides<'a>; 2],
    searches: [Antichains<'a>; 2],
    simulations: [Simulation<'a>; 2],
    bisimulations: [Bisimulation<'a>; 2],
    /// The forward search, once it has been refuted. It knows the length of the least witness but not
    /// the word, so a backward search that it guides takes its place in `searches`.
    guide: Option<Antichains<'a>>,
    /// The methods that have neither ended nor met a limit.
    runners: Vec<Runner>,
    pub outcome: Option<Outcome>,
}

impl<'a> Contest<'a> {
    pub fn new(forward: Sides<'a>, backward: Sides<'a>) -> Self {
        let sides = [forward, backward];
        let simulations = [Simulation::new(forward, backward), Simulation::new(backward, forward)];
        let bisimulations = sides.map(Bisimulation::new);
        // A method that cannot end soon waits until the others have done as much as it has to.
        let runners = [FORWARD, BACKWARD].into_iter().flat_map(|direction| {
            [
                (Method::Antichains, 0),
                (Method::Bisimulation, bisimulations[direction].work_of_a_round()),
                (Method::Simulation, simulations[direction].least_work()),
            ]
            .map(|(method, spent)| Runner { method, direction, spent })
        });
        let (runners, searches) = (runners.collect(), sides.map(Antichains::new));
        Self { sides, searches, simulations, bisimulations, guide: None, runners, outcome: None }
    }

    /// No shorter word refutes the inclusion.
    pub fn depth(&self) -> usize {
        self.searches.iter().chain(&self.guide).map(Antichains::depth).max().unwrap_or(0)
    }

    /// Lets one method take a step. Returns the work, or nothing if no method is left.
    pub fn step(&mut self, meter: &mut Meter) -> Result<Option<usize>> {
        let turn = (0..self.runners.len()).min_by_key(|&turn| self.runners[turn].spent);
        let Some(turn) = turn else { return Ok(None) };
        let Runner { method, direction, spent } = self.runners[turn];
        let stepped = match method {
            Method::Antichains => self.search(direction, meter),
            Method::Simulation => self.simulate(direction, meter),
            Method::Bisimulation => Ok(self.bisimulate(direction)),
        };
        let Ok(Some(work)) = catch_limit(stepped)? else {
            self.runners.remove(turn);
            return Ok(Some(0));
        };
        let weight = if method == Method::Simulation { SIMULATION_WEIGHT } else { 1 };
        self.runners[turn].spent = spent.saturating_add(weight * work);
        if self.guide.is_some() {
            // The others can only prove the inclusion, and it is known to fail.
            self.runners.retain(|runner| runner.method == Method::Antichains);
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
                let is_rival = |it: &&mut Runner| it.direction == BACKWARD;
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

    fn bisimulate(&mut self, direction: usize) -> Option<usize> {
        let bisimulation = &mut self.bisimulations[direction];
        let is_proved = bisimulation.round();
        if is_proved == Some(true) {
            self.outcome = Some(Outcome::Holds);
        }
        is_proved.is_none().then(|| bisimulation.work_of_a_round())
    }
}
