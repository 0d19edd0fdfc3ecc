//! The decisions that shape the forms, and the steps from one set of them to the next.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::outline::Outline;
use super::recursion::Method;
use crate::ir::NameId;

/// Every strategy is correct. They differ in the size of the result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Strategy {
    /// Positions in [`Outline::calls`].
    pub inlined: FixedBitSet,
    /// The nonterminals that are solved alone and substituted at the ends of the others' words:
    /// before the rest of their group, or after it where that is solved thoroughly.
    pub eliminated: FixedBitSet,
    /// The groups whose forms are folded.
    pub folded: FixedBitSet,
    /// One for each group.
    pub methods: Vec<Method>,
}

impl Strategy {
    /// Inlines the nonterminals that have at most so many callers.
    pub fn inlining(outline: &Outline, most_callers: usize) -> Self {
        let calls = calls_by_callee(outline).filter(|calls| calls.len() <= most_callers);
        let mut inlined = FixedBitSet::with_capacity(outline.calls.len());
        inlined.extend(calls.flatten());
        Self {
            inlined,
            eliminated: FixedBitSet::with_capacity(outline.letters.rules.len()),
            folded: FixedBitSet::with_capacity(outline.groups.len()),
            methods: vec![Method::BY_CORNERS[0]; outline.groups.len()],
        }
    }

    /// Another strategy, unless the change is none.
    pub fn changed(&self, change: &Change) -> Option<Self> {
        let mut strategy = self.clone();
        match change {
            Change::Inline(calls, on) => {
                calls.iter().for_each(|&call| strategy.inlined.set(call, *on))
            }
            Change::Eliminate(name) => strategy.eliminated.toggle(*name),
            Change::Fold(group) => strategy.folded.toggle(*group),
            Change::Solve(group, method) => strategy.methods[*group] = *method,
        }
        (strategy != *self).then_some(strategy)
    }
}

fn calls_by_callee(outline: &Outline) -> impl Iterator<Item = Range<usize>> {
    outline.calls.chunk_by(|a, b| a.0 == b.0).scan(0, |next, calls| {
        *next += calls.len();
        Some(*next - calls.len()..*next)
    })
}

pub(super) enum Change {
    Inline(Vec<usize>, bool),
    Eliminate(usize),
    Fold(usize),
    Solve(usize, Method),
}

impl Change {
    /// For each group, the changes to its own forms.
    pub fn by_group(outline: &Outline) -> Vec<Vec<Change>> {
        let mut calls_of = vec![Vec::new(); outline.letters.rules.len()];
        (0..)
            .zip(&outline.calls)
            .for_each(|(call, (_, caller))| calls_of[caller.index()].push(call));
        let changes = |(index, group): (usize, &Vec<NameId>)| {
            let calls: Vec<usize> =
                group.iter().flat_map(|name| calls_of[name.index()].iter().copied()).collect();
            let together = Some(calls.clone()).filter(|calls| calls.len() > 1);
            let sets = together.into_iter().chain(calls.into_iter().map(|call| vec![call]));
            let mut changes: Vec<Change> = sets.flat_map(Change::inline_or_not).collect();
            if group.len() > 1 {
                changes.extend(group.iter().map(|name| Change::Eliminate(name.index())));
                changes.extend(Method::BY_CORNERS.map(|method| Change::Solve(index, method)));
            }
            if outline.letters.phrases.is_some() && !outline.letters.is_phrase(group[0]) {
                changes.extend((group.len() > 1).then_some(Change::Solve(index, Method::Thorough)));
                changes.push(Change::Fold(index));
            }
            changes
        };
        outline.groups.iter().enumerate().map(changes).collect()
    }

    /// Those changes, and the ones to all calls of a nonterminal.
    pub fn all(outline: &Outline) -> Vec<Change> {
        let shared = calls_by_callee(outline).filter(|calls| calls.len() > 1);
        let shared = shared.flat_map(|calls| Change::inline_or_not(calls.collect()));
        shared.chain(Change::by_group(outline).into_iter().flatten()).collect()
    }

    /// The groups whose own forms it changes.
    pub fn groups(&self, outline: &Outline) -> Vec<usize> {
        let of_caller = |&call: &usize| outline.group_of[outline.calls[call].1.index()];
        match self {
            Change::Inline(calls, _) => calls.iter().map(of_caller).collect(),
            Change::Eliminate(name) => vec![outline.group_of[*name]],
            Change::Solve(group, _) | Change::Fold(group) => vec![*group],
        }
    }

    fn inline_or_not(calls: Vec<usize>) -> [Change; 2] {
        [Change::Inline(calls.clone(), true), Change::Inline(calls, false)]
    }
}
