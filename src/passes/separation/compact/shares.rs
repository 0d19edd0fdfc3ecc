//! How much a change of strategy might gain, so that a short budget goes to the right ones.

use super::strategy::{Change, Strategy};
use super::structure::CallStructure;
use crate::ir::NameId;

/// Shares are measured at calls, and nothing need call the start. Its form is assumed to have this
/// share, so that changes to it are tried neither first nor last.
const SHARE_OF_START: f64 = 0.1;

/// Inlining a costly call gains more often than any other change, so the others are ranked lower
/// by this factor.
const LESS_PROMISING: f64 = 0.25;

/// Which parts of the grammar a plan's clauses come from, as fractions of all clauses.
pub(super) struct CostShares {
    /// By nonterminal: the clauses that come from its calls.
    of_calls: Vec<f64>,
    /// By group: the clauses that its forms have a part in, also where they are inlined.
    of_groups: Vec<f64>,
}

impl CostShares {
    pub fn new(of_calls: Vec<f64>, strategy: &Strategy, structure: &CallStructure) -> Self {
        let own = |members: &Vec<NameId>| members.iter().map(|it| of_calls[it.index()]).sum();
        let mut of_groups: Vec<f64> = structure.groups.iter().map(own).collect();
        of_groups[structure.group_of[structure.start.index()]] += SHARE_OF_START;
        let groups = |call: usize| {
            let (callee, caller) = structure.calls[call];
            [caller, callee].map(|name| structure.group_of[name.index()])
        };
        let mut inlined: Vec<[usize; 2]> = strategy.inlined.ones().map(groups).collect();
        inlined.sort_unstable();
        for &[caller, callee] in inlined.iter().rev() {
            of_groups[callee] += of_groups[caller];
        }
        Self { of_calls, of_groups }
    }

    /// How much a change may gain. The figure serves only to rank changes.
    pub fn of(&self, change: &Change, structure: &CallStructure) -> f64 {
        let Change::Inline(calls, true) = change else {
            let groups = change.groups(structure).into_iter();
            return LESS_PROMISING * groups.map(|group| self.of_groups[group]).fold(0.0, f64::max);
        };
        let of_call = |&call: &usize| {
            let (callee, caller) = structure.calls[call];
            let of_caller = self.of_groups[structure.group_of[caller.index()]];
            (self.of_calls[callee.index()] * of_caller).sqrt()
        };
        calls.iter().map(of_call).fold(0.0, f64::max)
    }
}
