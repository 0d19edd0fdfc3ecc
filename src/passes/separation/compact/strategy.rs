//! A strategy is a set of decisions about how to build the forms. The searches move from one
//! strategy to the next by a single change.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::recursion::Method;
use super::structure::CallStructure;
use crate::ir::NameId;

/// Every strategy is correct. They differ in the size of the result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Strategy {
    /// The calls that are inlined, as positions in [`CallStructure::calls`].
    pub inlined: FixedBitSet,
    /// The nonterminals that are solved alone and substituted at the ends of the others' words:
    /// before the rest of their group, or after it under [`Method::Elimination`].
    pub eliminated: FixedBitSet,
    /// The groups whose forms are folded.
    pub folded: FixedBitSet,
    /// How each group is solved.
    pub methods: Vec<Method>,
}

impl Strategy {
    /// Inlines the nonterminals that have at most so many callers.
    pub fn inlining(structure: &CallStructure, most_callers: usize) -> Self {
        let calls = calls_by_callee(structure).filter(|calls| calls.len() <= most_callers);
        let mut inlined = FixedBitSet::with_capacity(structure.calls.len());
        inlined.extend(calls.flatten());
        Self {
            inlined,
            eliminated: FixedBitSet::with_capacity(structure.letters.rules.len()),
            folded: FixedBitSet::with_capacity(structure.groups.len()),
            methods: vec![Method::BY_CORNERS[0]; structure.groups.len()],
        }
    }

    /// The strategy after a change, or `None` if the change makes no difference.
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

fn calls_by_callee(structure: &CallStructure) -> impl Iterator<Item = Range<usize>> {
    structure.calls.chunk_by(|a, b| a.0 == b.0).scan(0, |next, calls| {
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
    pub fn by_group(structure: &CallStructure) -> Vec<Vec<Change>> {
        let mut calls_of = vec![Vec::new(); structure.letters.rules.len()];
        (0..)
            .zip(&structure.calls)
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
            if structure.letters.phrases.is_some() && !structure.letters.is_phrase(group[0]) {
                changes
                    .extend((group.len() > 1).then_some(Change::Solve(index, Method::Elimination)));
                changes.push(Change::Fold(index));
            }
            changes
        };
        structure.groups.iter().enumerate().map(changes).collect()
    }

    /// The changes of every group, and those that concern all calls of one nonterminal at once.
    pub fn all(structure: &CallStructure) -> Vec<Change> {
        let shared = calls_by_callee(structure).filter(|calls| calls.len() > 1);
        let shared = shared.flat_map(|calls| Change::inline_or_not(calls.collect()));
        shared.chain(Change::by_group(structure).into_iter().flatten()).collect()
    }

    /// The groups whose own forms it changes.
    pub fn groups(&self, structure: &CallStructure) -> Vec<usize> {
        let of_caller = |&call: &usize| structure.group_of[structure.calls[call].1.index()];
        match self {
            Change::Inline(calls, _) => calls.iter().map(of_caller).collect(),
            Change::Eliminate(name) => vec![structure.group_of[*name]],
            Change::Solve(group, _) | Change::Fold(group) => vec![*group],
        }
    }

    fn inline_or_not(calls: Vec<usize>) -> [Change; 2] {
        [Change::Inline(calls.clone(), true), Change::Inline(calls, false)]
    }
}
