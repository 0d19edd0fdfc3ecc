//! The subset construction for a pushdown automaton. The set of all its stacks is held as a
//! product of *factors*, each a small set of short stacks.

use indexmap::IndexSet;
use itertools::iproduct;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::goals::{Goal, Goals, Stack};
use super::product::{Factor, factor_of, factorise};
use crate::base::budget::Exhausted;
use crate::base::id::define_id;
use crate::query::parsing::grammar::Grammar;
use crate::query::parsing::lookahead::Lookahead;

/// A factor with more goals than this is taken as a sign that the stacks will never come together.
const MOST_GOALS: usize = 2048;

define_id!(FactorId);

/// What takes the place of a factor that has read a symbol. The top comes last.
pub type Rewrite = SmallVec<[FactorId; 4]>;

#[derive(Default)]
pub struct Factors {
    pub goals: Goals,
    factors: IndexSet<Factor, FxBuildHasher>,
    joins: FxHashMap<(FactorId, FactorId), FactorId>,
}

impl Factors {
    pub fn count(&self) -> usize {
        self.factors.len()
    }

    pub fn start(&mut self, grammar: &Grammar) -> FactorId {
        let start = vec![smallvec![Goal::Whole(grammar.top), Goal::End]];
        FactorId::new(self.factors.insert_full(start).0)
    }

    /// What `factor` becomes by reading the look-ahead, if any of its stacks can read it.
    pub fn derive(
        &mut self,
        grammar: &Grammar,
        factor: FactorId,
        lookahead: &Lookahead,
    ) -> Result<Option<Rewrite>, Exhausted> {
        let mut derived = Vec::new();
        for stack in &self.factors[factor.index()] {
            self.goals.derive_stack(grammar, stack, lookahead, &mut derived)?;
        }
        if derived.is_empty() {
            return Ok(None);
        }
        let factors = factorise(factor_of(derived), &mut self.goals.budget)?;
        factors.into_iter().map(|factor| self.intern(factor).map(Some)).collect()
    }

    /// The product of two factors, as one.
    pub fn join(&mut self, upper: FactorId, lower: FactorId) -> Result<FactorId, Exhausted> {
        if let Some(&known) = self.joins.get(&(upper, lower)) {
            return Ok(known);
        }
        let mut stacks = Vec::new();
        for (upper, lower) in iproduct!(&self.factors[upper.index()], &self.factors[lower.index()])
        {
            self.goals.budget.spend(1 + upper.len() + lower.len())?;
            stacks.push(self.goals.stacked(upper, lower));
        }
        let joined = self.intern(factor_of(stacks))?;
        self.joins.insert((upper, lower), joined);
        Ok(joined)
    }

    pub fn is_nullable(&self, grammar: &Grammar, factor: FactorId) -> bool {
        let is_nullable =
            |stack: &Stack| stack.iter().all(|&goal| self.goals.is_nullable(grammar, goal));
        self.factors[factor.index()].iter().any(is_nullable)
    }

    /// The goals of `factor` that the next symbol can belong to.
    pub fn exposed(&self, grammar: &Grammar, factor: FactorId) -> impl Iterator<Item = Goal> {
        let stacks = self.factors[factor.index()].iter();
        stacks.flat_map(move |stack| self.goals.exposed(grammar, stack)).copied()
    }

    fn intern(&mut self, factor: Factor) -> Result<FactorId, Exhausted> {
        if factor.iter().map(Stack::len).sum::<usize>() > MOST_GOALS {
            return Err(Exhausted);
        }
        Ok(FactorId::new(self.factors.insert_full(factor).0))
    }
}
