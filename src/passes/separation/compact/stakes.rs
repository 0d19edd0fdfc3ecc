//! How much a change of strategy might gain, so that a short budget goes to the right ones.

use super::outline::Outline;
use super::strategy::{Change, Strategy};
use crate::ir::NameId;

/// No call shows what the start's own form costs, so this much is supposed.
const SHARE_OF_START: f64 = 0.1;

/// Other changes gain less often than inlining a call that is known to be costly does.
const LONG_SHOT: f64 = 0.25;

/// Shares of a plan's clauses.
pub(super) struct Stakes {
    /// By nonterminal: those that come from its calls.
    of_calls: Vec<f64>,
    /// By group: those that its forms have a part in, also where they are inlined.
    of_groups: Vec<f64>,
}

impl Stakes {
    pub fn new(of_calls: Vec<f64>, strategy: &Strategy, outline: &Outline) -> Self {
        let own = |members: &Vec<NameId>| members.iter().map(|it| of_calls[it.index()]).sum();
        let mut of_groups: Vec<f64> = outline.groups.iter().map(own).collect();
        of_groups[outline.group_of[outline.start.index()]] += SHARE_OF_START;
        let groups = |call: usize| {
            let (callee, caller) = outline.calls[call];
            [caller, callee].map(|name| outline.group_of[name.index()])
        };
        let mut inlined: Vec<[usize; 2]> = strategy.inlined.ones().map(groups).collect();
        inlined.sort_unstable();
        for &[caller, callee] in inlined.iter().rev() {
            of_groups[callee] += of_groups[caller];
        }
        Self { of_calls, of_groups }
    }

    pub fn of(&self, change: &Change, outline: &Outline) -> f64 {
        let Change::Inline(calls, true) = change else {
            let groups = change.groups(outline).into_iter();
            return LONG_SHOT * groups.map(|group| self.of_groups[group]).fold(0.0, f64::max);
        };
        let of_call = |&call: &usize| {
            let (callee, caller) = outline.calls[call];
            let of_caller = self.of_groups[outline.group_of[caller.index()]];
            (self.of_calls[callee.index()] * of_caller).sqrt()
        };
        calls.iter().map(of_call).fold(0.0, f64::max)
    }
}
