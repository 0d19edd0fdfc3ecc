//! The subset construction for a pushdown automaton. The set of all its stacks is held as a
//! product of *factors*, each a small set of short stacks.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::budget::GiveUp;
use super::goals::{Goal, Goals, Stack};
use crate::ir::define_id;
use crate::prover::chart::Rejection;
use crate::prover::chart::grammar::Grammar;
use crate::prover::chart::lookahead::Lookahead;

/// A factor with more goals than this is taken as a sign that the stacks will never come together.
const MOST_GOALS: usize = 2048;

define_id!(FactorId);

/// Sorted, without repeats.
type Factor = Vec<Stack>;

/// What takes the place of the top factor.
pub struct Rewrite {
    /// A nullable factor, to be joined to the one below. No factor on the stack is nullable, so
    /// the top one alone decides each move.
    pub loose: Option<FactorId>,
    /// The top comes last.
    pub pushed: SmallVec<[FactorId; 4]>,
}

#[derive(Default)]
pub struct Factors {
    pub goals: Goals,
    factors: IndexSet<Factor, FxBuildHasher>,
}

impl Factors {
    pub fn count(&self) -> usize {
        self.factors.len()
    }

    pub fn start(&mut self, grammar: &Grammar) -> FactorId {
        let start = vec![smallvec![Goal::Whole(grammar.top), Goal::End]];
        FactorId::new(self.factors.insert_full(start).0)
    }

    /// What `top` becomes by reading the look-ahead, if any of its stacks can read it.
    pub fn derive(
        &mut self,
        grammar: &Grammar,
        top: FactorId,
        lookahead: &Lookahead,
    ) -> Result<Option<Rewrite>, GiveUp> {
        let mut derived = Vec::new();
        for stack in &self.factors[top.index()] {
            self.goals.derive_stack(grammar, stack, lookahead, &mut derived)?;
        }
        if derived.is_empty() {
            return Ok(None);
        }
        let mut pushed: SmallVec<[FactorId; 4]> = SmallVec::new();
        let nothing = || vec![Stack::new()];
        let mut open = nothing();
        for piece in pieces(&derived) {
            open = product(&mut self.goals, &open, &piece)?;
            let is_nullable = |&goal: &Goal| self.goals.is_nullable(grammar, goal);
            if !open.iter().any(|stack| stack.iter().all(is_nullable)) {
                pushed.push(self.intern(std::mem::replace(&mut open, nothing()))?);
            }
        }
        pushed.reverse();
        let loose = if open == nothing() { None } else { Some(self.intern(open)?) };
        Ok(Some(Rewrite { loose, pushed }))
    }

    pub fn join(&mut self, upper: FactorId, lower: FactorId) -> Result<FactorId, GiveUp> {
        let (upper, lower) = (&self.factors[upper.index()], &self.factors[lower.index()]);
        let joined = product(&mut self.goals, upper, lower)?;
        self.intern(joined)
    }

    pub fn could_end(&self, grammar: &Grammar, top: FactorId) -> bool {
        self.exposed(grammar, top).any(|goal| goal == Goal::End)
    }

    pub fn rejection(&self, grammar: &Grammar, top: FactorId, position: usize) -> Rejection {
        let roots =
            self.exposed(grammar, top).flat_map(|goal| self.goals.beginnings(grammar, goal));
        let expected = grammar.first_terminals(roots.collect());
        Rejection { position, expected, could_end: self.could_end(grammar, top) }
    }

    fn exposed(&self, grammar: &Grammar, top: FactorId) -> impl Iterator<Item = Goal> {
        let stacks = self.factors[top.index()].iter();
        stacks.flat_map(move |stack| self.goals.exposed(grammar, stack)).copied()
    }

    fn intern(&mut self, factor: Factor) -> Result<FactorId, GiveUp> {
        if factor.iter().map(Stack::len).sum::<usize>() > MOST_GOALS {
            return Err(GiveUp);
        }
        Ok(FactorId::new(self.factors.insert_full(factor).0))
    }
}

fn product(goals: &mut Goals, upper: &[Stack], lower: &[Stack]) -> Result<Factor, GiveUp> {
    let mut stacks = Vec::new();
    for (upper, lower) in upper.iter().cartesian_product(lower) {
        goals.budget.spend(1 + upper.len() + lower.len())?;
        stacks.push(goals.stacked(upper, lower));
    }
    stacks.sort_unstable();
    stacks.dedup();
    Ok(stacks)
}

/// Sets whose product is `stacks`, from the top down: each goal that all stacks begin with, the
/// part where they differ, and each goal that all end with.
fn pieces(stacks: &[Stack]) -> Vec<Vec<Stack>> {
    let model = &stacks[0];
    let shortest = stacks.iter().map(Stack::len).min().unwrap_or(0);
    let all_have = |goal: Goal, place: &dyn Fn(usize) -> usize| {
        stacks.iter().all(|stack| stack[place(stack.len())] == goal)
    };
    let top = (0..shortest).take_while(|&depth| all_have(model[depth], &|_| depth)).count();
    let bottom = (1..=shortest - top)
        .take_while(|&height| all_have(model[model.len() - height], &|length| length - height))
        .count();
    let alone = |&goal: &Goal| vec![smallvec![goal]];
    let middle = stacks.iter().map(|stack| stack[top..stack.len() - bottom].into()).collect();
    let above = model[..top].iter().map(alone);
    above.chain([middle]).chain(model[model.len() - bottom..].iter().map(alone)).collect()
}
