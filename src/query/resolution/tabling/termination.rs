//! Holds a search to the step limit from the moment that it might never end, and not before.

use crate::Result;
use crate::base::context::Meter;
use crate::base::graph::Graph;

/// Counts the steps of a search, and watches it for a way to go on for ever.
pub struct Termination {
    may_be_endless: bool,
    /// Which open call has made which, and whether the caller's answers can be the larger.
    edges: Vec<(u32, u32, bool)>,
    edges_audited: usize,
    steps: u64,
    next_audit: u64,
}

impl Termination {
    pub fn new(may_be_endless: bool) -> Self {
        Self { may_be_endless, edges: Vec::new(), edges_audited: 0, steps: 0, next_audit: 1 }
    }

    pub fn set_endless(&mut self) {
        self.may_be_endless = true;
    }

    pub fn add_edge(&mut self, caller: u32, callee: u32, grows: bool) {
        if !self.may_be_endless {
            self.edges.push((caller, callee, grows));
        }
    }

    /// Whether the search so far has shown a way to go on for ever: a cycle of calls that makes
    /// larger answers from smaller ones.
    pub fn may_be_endless(&mut self) -> bool {
        if !self.may_be_endless && self.edges.len() > self.edges_audited {
            self.edges_audited = self.edges.len();
            let pairs = self.edges.iter().map(|&(caller, callee, _)| (caller, callee));
            let calls = pairs.clone().map(|(a, b)| a.max(b) as usize + 1).max().unwrap_or(0);
            let cycles = Graph::new(calls, pairs).components();
            let mut growing = self.edges.iter().filter(|(_, _, grows)| *grows);
            self.may_be_endless = growing.any(|&(a, b, _)| cycles.of(a) == cycles.of(b));
        }
        self.may_be_endless
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn spend(&mut self, steps: u64, meter: &mut Meter<'_>) -> Result<()> {
        self.steps += steps;
        if self.may_be_endless {
            return meter.add_steps(steps);
        }
        if self.steps >= self.next_audit {
            // Doubling keeps all the audits together linear in the search.
            self.next_audit = self.steps * 2;
            self.may_be_endless();
        }
        meter.work(steps.try_into().unwrap_or(usize::MAX))
    }
}
