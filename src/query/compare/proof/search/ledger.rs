//! The claims that a search has made, proved or not, and how they lean on each other.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::super::certificate::{Claim, ClaimId, Form, Step, Sym};
use super::system::System;

/// Where a form stands within a case of some claim. That decides which claims it may use.
#[derive(Clone)]
pub struct Place {
    pub owner: ClaimId,
    /// Whether a part of the case's word is sure to lie outside the form.
    pub is_shorter: bool,
    /// The positions in the form that still hold children of the nonterminal that was split.
    pub children: Range<usize>,
}

impl Place {
    /// The place of a part of `form`.
    pub fn of_part(&self, form: &[Sym], part: Range<usize>, system: &System) -> Place {
        let is_level =
            system.are_nullable(&form[..part.start]) && system.are_nullable(&form[part.end..]);
        let within = |position: usize| position.clamp(part.start, part.end) - part.start;
        let children = within(self.children.start)..within(self.children.end);
        Place { owner: self.owner, is_shorter: self.is_shorter || !is_level, children }
    }

    /// The place of the form once `part` has been replaced by `new_len` symbols.
    pub fn after(&self, part: Range<usize>, new_len: usize) -> Place {
        let Range { start, end } = self.children;
        let children = if end > part.end {
            let moved = |position| position - part.len() + new_len;
            moved(start.max(part.end))..moved(end)
        } else {
            start..end.min(part.start)
        };
        Place { children, ..*self }
    }
}

#[derive(Default)]
pub struct Ledger {
    pub claims: Vec<Claim>,
    /// For each claim, those that it uses on what may be its whole word, and whether on a child.
    pub level_uses: Vec<Vec<(ClaimId, bool)>>,
}

impl Ledger {
    pub fn add(&mut self, form: Form, bound: Form, split: Option<usize>) -> ClaimId {
        self.claims.push(Claim { form, bound, split, cases: Vec::new() });
        self.level_uses.push(Vec::new());
        ClaimId::new(self.claims.len() - 1)
    }

    /// Records that the form at `place` uses a claim, unless that would argue in a circle.
    pub fn admit(&mut self, used: ClaimId, place: &Place) -> bool {
        if place.is_shorter {
            return true;
        }
        let descends =
            self.claims[used.index()].split.is_some_and(|it| place.children.contains(&it));
        let (mut pending, mut seen) = (vec![(used, descends)], FxHashSet::default());
        while let Some(reached @ (claim, all_descend)) = pending.pop() {
            if claim == place.owner && !all_descend {
                return false;
            }
            if seen.insert(reached) {
                let uses = self.level_uses[claim.index()].iter();
                pending.extend(uses.map(|&(next, descends)| (next, all_descend && descends)));
            }
        }
        self.level_uses[place.owner.index()].push((used, descends));
        true
    }

    /// `root` and all that it rests on, without looking into the claims that are not `is_open`.
    pub fn support(
        &self,
        root: ClaimId,
        is_open: impl Fn(ClaimId) -> bool,
    ) -> IndexSet<ClaimId, FxBuildHasher> {
        let mut found = IndexSet::from_iter([root]);
        for position in 0.. {
            let Some(&claim) = found.get_index(position) else { break };
            if claim == root || is_open(claim) {
                let steps = self.claims[claim.index()].cases.iter().flatten();
                found.extend(steps.filter_map(|step| match *step {
                    Step::Claim { claim, .. } => Some(claim),
                    Step::Rule { .. } => None,
                }));
            }
        }
        found
    }

    /// The claims that `root` rests on, numbered anew from it.
    pub fn extract(&self, root: ClaimId) -> Vec<Claim> {
        let support = self.support(root, |_| true);
        let mut claims: Vec<Claim> =
            support.iter().map(|it| self.claims[it.index()].clone()).collect();
        for step in claims.iter_mut().flat_map(|claim| &mut claim.cases).flatten() {
            if let Step::Claim { claim, .. } = step {
                *claim = ClaimId::new(support.get_index_of(claim).unwrap_or_default());
            }
        }
        claims
    }
}

/// The same steps for a form that has `offset` more symbols before it.
pub fn shifted(mut steps: Vec<Step>, offset: usize) -> Vec<Step> {
    for Step::Rule { at, .. } | Step::Claim { at, .. } in &mut steps {
        *at += offset;
    }
    steps
}
