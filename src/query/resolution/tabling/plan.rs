//! The order in which an atom's pieces are matched, and its clause's conditions are checked.

use itertools::Itertools;

use super::fixed_length::FixedLength;
use super::profile::WordProfile;
use crate::base::linear::Row;
use crate::ir::{Atom, Piece};
use crate::query::resolution::store::Mask;

#[derive(Default)]
pub struct Plan {
    pub steps: Vec<Step>,
    /// The conditions, in the order in which their variables get values.
    pub checks: Vec<u32>,
}

/// Matches one piece.
pub struct Step {
    pub argument: usize,
    pub piece: Piece,
    pub is_first: bool,
    /// The pieces that follow in the argument, and the least and most symbols that they take.
    pub rest: usize,
    pub rest_min: usize,
    pub rest_max: usize,
    /// What their first symbol can be.
    pub rest_starts: Mask,
    /// Some of those pieces get their length before they are reached.
    pub rest_repeats: bool,
    /// How many of [`Plan::checks`] must pass before this step.
    pub checks_due: usize,
    /// What follows depends on nothing but the position, and can be reached in several ways, so
    /// that a failure is worth remembering.
    pub remembers_failure: bool,
    /// The only length of its variable with which the conditions can hold, if the words are ground.
    pub fixed_length: Option<Box<FixedLength>>,
}

impl Plan {
    pub fn for_head(
        head: &Atom,
        conditions: &[&Atom],
        variables: &[WordProfile],
        equations: &[Row],
    ) -> Self {
        let unknowns = |&argument: &usize| {
            head.arguments[argument].iter().filter_map(|piece| piece.variable()).count()
        };
        let order = (0..head.arguments.len()).sorted_by_cached_key(unknowns);
        let mut plan = Self::of_arguments(head, order, variables);
        plan.schedule(conditions, variables.len());
        if !equations.is_empty() {
            plan.fix_lengths(head, equations, variables.len());
        }
        plan
    }

    /// Leaves out the arguments that need no matching: lone variables, and those without any.
    pub fn for_answer(atom: &Atom, variables: &[WordProfile]) -> Self {
        let is_compound = |&argument: &usize| {
            let pattern = &atom.arguments[argument];
            pattern.len() > 1 && pattern.iter().any(|piece| piece.variable().is_some())
        };
        Self::of_arguments(atom, (0..atom.arguments.len()).filter(is_compound), variables)
    }

    fn of_arguments(
        atom: &Atom,
        order: impl Iterator<Item = usize>,
        variables: &[WordProfile],
    ) -> Self {
        let mut steps: Vec<Step> = Vec::new();
        let mut first_steps = rustc_hash::FxHashMap::default();
        for argument in order {
            let (pattern, start) = (&atom.arguments[argument], steps.len());
            for (offset, piece) in pattern.iter().enumerate() {
                if let Some(variable) = piece.variable() {
                    first_steps.entry(variable).or_insert(start + offset);
                }
            }
            let (mut rest_min, mut rest_max, mut earliest_bound) = (0usize, 0usize, usize::MAX);
            let mut rest_starts = Mask::MAX;
            for (offset, &piece) in pattern.iter().enumerate().rev() {
                steps.push(Step {
                    argument,
                    piece,
                    is_first: offset == 0,
                    rest: pattern.len() - offset - 1,
                    rest_min,
                    rest_max,
                    rest_starts,
                    rest_repeats: earliest_bound <= start + offset,
                    checks_due: 0,
                    remembers_failure: false,
                    fixed_length: None,
                });
                let profile = WordProfile::of_pattern(&[piece], variables);
                rest_min = rest_min.saturating_add(profile.min_len);
                rest_max = rest_max.saturating_add(profile.max_len);
                rest_starts = profile.starts();
                if let Some(variable) = piece.variable() {
                    earliest_bound = earliest_bound.min(first_steps[&variable]);
                }
            }
            steps[start..].reverse();
        }
        Self { steps, checks: Vec::new() }
    }

    fn fix_lengths(&mut self, head: &Atom, equations: &[Row], variable_count: usize) {
        let mut bound_at: Vec<Option<usize>> = vec![None; variable_count];
        for index in 0..self.steps.len() {
            let Step { piece, argument, rest, rest_min, rest_max, .. } = self.steps[index];
            let Some(variable) = piece.variable().filter(|it| bound_at[it.index()].is_none())
            else {
                continue;
            };
            if rest_min != rest_max {
                let pattern = &head.arguments[argument];
                let later = self.steps[index + 1..].iter().filter(|step| step.is_first);
                let later = later.map(|step| (step.argument, &head.arguments[step.argument][..]));
                let rests =
                    later.chain([(argument, &pattern[pattern.len() - 1 - rest..])]).collect_vec();
                let is_bound = bound_at.iter().map(Option::is_some).collect_vec();
                let fixed = FixedLength::new(variable.index(), &is_bound, &rests, equations);
                // A failure here can now depend on those values, and not on the position alone.
                let earliest = fixed
                    .iter()
                    .flat_map(FixedLength::variables)
                    .filter_map(|it| bound_at[it])
                    .min();
                let between = &mut self.steps[earliest.unwrap_or(index) + 1..=index];
                between.iter_mut().for_each(|step| step.remembers_failure = false);
                self.steps[index].fixed_length = fixed.map(Box::new);
            }
            bound_at[variable.index()] = Some(index);
        }
    }

    /// Puts each condition before the first choice that follows its variables: late enough for
    /// the symbols to be compared first, early enough to cut the later splits off.
    fn schedule(&mut self, conditions: &[&Atom], variable_count: usize) {
        // For each variable, the number of steps up to its last occurrence.
        let mut bound_after = vec![0; variable_count];
        let mut is_choice = vec![false; self.steps.len()];
        for (index, step) in self.steps.iter().enumerate() {
            if let Some(variable) = step.piece.variable() {
                let is_new = std::mem::replace(&mut bound_after[variable.index()], index + 1) == 0;
                is_choice[index] = is_new && step.rest_min != step.rest_max;
            }
        }
        let choices: Vec<usize> = is_choice.iter().positions(|&is_choice| is_choice).collect();
        let ready_at = |atom: &Atom| {
            atom.variables().map(|variable| bound_after[variable.index()]).max().unwrap_or(0)
        };
        let due_at = |atom: &&Atom| {
            let next = choices.partition_point(|&choice| choice < ready_at(atom));
            choices.get(next).copied().unwrap_or(self.steps.len())
        };
        let dues: Vec<usize> = conditions.iter().map(due_at).collect();
        // From left to right, so that only a prefix that holds leads to calls further on.
        let order = |&at: &u32| ready_at(conditions[at as usize]);
        self.checks = (0..conditions.len() as u32).sorted_by_cached_key(order).collect();

        let mut needed_until = bound_after;
        for (atom, &due) in conditions.iter().zip(&dues) {
            for variable in atom.variables() {
                needed_until[variable.index()] = needed_until[variable.index()].max(due);
            }
        }
        let mut needed = 0;
        for (index, step) in self.steps.iter_mut().enumerate() {
            step.checks_due = self.checks.partition_point(|&at| dues[at as usize] <= index);
            let follows_choices = choices.get(1).is_some_and(|&second| second < index);
            step.remembers_failure = is_choice[index] && follows_choices && needed <= index;
            if let Some(variable) = step.piece.variable() {
                needed = needed.max(needed_until[variable.index()]);
            }
        }
    }
}
