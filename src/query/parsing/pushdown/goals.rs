//! A grammar as a nondeterministic left-corner pushdown automaton: its stack symbols, and what
//! each becomes when a symbol is read (its derivative).

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::base::budget::{Budget, Exhausted};
use crate::ir::NameId;
use crate::query::parsing::grammar::{DotId, Grammar, Next};
use crate::query::parsing::lookahead::Lookahead;

/// A stack symbol: a language that the word must go on with. That language is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Goal {
    Whole(NameId),
    /// What is after a dot.
    Rest(DotId),
    /// A place in `Goals::climbs`.
    Climb(u32),
    /// The end of the word, which is at the bottom of every stack.
    End,
}

/// The top comes first.
pub type Stack = SmallVec<[Goal; 4]>;

/// What remains of `target` once one of its left corners has been read.
#[derive(PartialEq, Eq, Hash)]
struct Climb {
    target: NameId,
    /// The dots after the corner, and after whatever it completes without another symbol.
    dots: Vec<DotId>,
    nullable: bool,
}

#[derive(Default)]
pub struct Goals {
    pub budget: Budget,
    /// The left corners of a nonterminal, itself among them.
    corners: FxHashMap<NameId, FxHashSet<NameId>>,
    climbs: IndexSet<Climb, FxBuildHasher>,
    /// By target and corner; `None` where nothing remains.
    known_climbs: FxHashMap<(NameId, NameId), Option<Goal>>,
    derivatives: FxHashMap<(Goal, usize), Arc<[Stack]>>,
}

impl Goals {
    pub fn is_nullable(&self, grammar: &Grammar, goal: Goal) -> bool {
        match goal {
            Goal::Whole(name) => grammar.is_nullable(name),
            Goal::Rest(dot) => grammar[dot].nullable_after,
            Goal::Climb(index) => self.climbs[index as usize].nullable,
            Goal::End => false,
        }
    }

    /// The goals of `stack` that the next symbol can belong to.
    pub fn exposed<'s>(&self, grammar: &Grammar, stack: &'s [Goal]) -> &'s [Goal] {
        let solid = stack.iter().position(|&goal| !self.is_nullable(grammar, goal));
        solid.map_or(stack, |place| &stack[..=place])
    }

    /// The terminals and nonterminals that `goal` can begin with.
    pub fn beginnings(&self, grammar: &Grammar, goal: Goal) -> Vec<Next> {
        let dots = match &goal {
            Goal::Whole(name) => return vec![Next::Nonterminal(*name)],
            Goal::Rest(dot) => std::slice::from_ref(dot),
            Goal::Climb(index) => &self.climbs[*index as usize].dots,
            Goal::End => &[],
        };
        dots.iter()
            .flat_map(|&dot| over_nullables(grammar, dot))
            .map(|dot| grammar[dot].next)
            .collect()
    }

    /// `upper` on top of `lower`.
    ///
    /// The climb from a nonterminal to itself is the star of its left-recursive tails, and adds
    /// nothing beneath a goal that already ends in that star. Dropping it keeps the stacks of
    /// `E -> E + E` from multiplying.
    pub fn stacked(&self, upper: &[Goal], lower: &[Goal]) -> Stack {
        let target = match upper.last() {
            Some(&Goal::Whole(name)) => Some(name),
            Some(&Goal::Climb(index)) => Some(self.climbs[index as usize].target),
            _ => None,
        };
        let star = target.and_then(|name| *self.known_climbs.get(&(name, name))?);
        let lower = lower.iter().skip_while(|&&goal| Some(goal) == star);
        upper.iter().chain(lower).copied().collect()
    }

    /// Appends the stacks that `stack` can become by reading the look-ahead.
    pub fn derive_stack(
        &mut self,
        grammar: &Grammar,
        stack: &[Goal],
        lookahead: &Lookahead,
        derived: &mut Vec<Stack>,
    ) -> Result<(), Exhausted> {
        for (place, &goal) in self.exposed(grammar, stack).iter().enumerate() {
            self.budget.spend(1)?;
            for upper in self.derive(grammar, goal, lookahead)?.iter() {
                self.budget.spend(stack.len())?;
                derived.push(self.stacked(upper, &stack[place + 1..]));
            }
        }
        Ok(())
    }

    /// Recurses three deep at most: a climb into rests, and a rest into whole nonterminals.
    fn derive(
        &mut self,
        grammar: &Grammar,
        goal: Goal,
        lookahead: &Lookahead,
    ) -> Result<Arc<[Stack]>, Exhausted> {
        if let Some(known) = self.derivatives.get(&(goal, lookahead.class)) {
            return Ok(known.clone());
        }
        let mut derived: Vec<Stack> = Vec::new();
        match goal {
            Goal::Whole(name) => {
                let prediction = lookahead.predict(grammar, &[name]);
                self.budget.spend(prediction.len())?;
                for dot in prediction.scanned {
                    let climb = self.climb(grammar, name, grammar[dot].left)?;
                    derived.push(self.stacked(&rest(grammar, dot), climb.as_slice()));
                }
            }
            Goal::Rest(dot) => self.derive_rest(grammar, dot, lookahead, &mut derived)?,
            Goal::Climb(index) => {
                let Climb { target, ref dots, .. } = self.climbs[index as usize];
                for dot in dots.clone() {
                    let first = derived.len();
                    self.derive_rest(grammar, dot, lookahead, &mut derived)?;
                    for stack in &mut derived[first..] {
                        let climb = self.climb(grammar, target, grammar[dot].left)?;
                        *stack = self.stacked(stack, climb.as_slice());
                    }
                }
            }
            Goal::End => {}
        }
        derived.sort_unstable();
        derived.dedup();
        Ok(self.derivatives.entry((goal, lookahead.class)).or_insert(derived.into()).clone())
    }

    fn derive_rest(
        &mut self,
        grammar: &Grammar,
        dot: DotId,
        lookahead: &Lookahead,
        derived: &mut Vec<Stack>,
    ) -> Result<(), Exhausted> {
        for dot in over_nullables(grammar, dot) {
            self.budget.spend(1)?;
            match grammar[dot].next {
                Next::Terminal(terminal) if lookahead.matches(terminal) => {
                    derived.push(rest(grammar, dot.advanced()));
                }
                Next::Nonterminal(name) if lookahead.can_begin(name) => {
                    let after = rest(grammar, dot.advanced());
                    for upper in self.derive(grammar, Goal::Whole(name), lookahead)?.iter() {
                        self.budget.spend(upper.len())?;
                        derived.push(self.stacked(upper, &after));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn climb(
        &mut self,
        grammar: &Grammar,
        target: NameId,
        corner: NameId,
    ) -> Result<Option<Goal>, Exhausted> {
        if let Some(&known) = self.known_climbs.get(&(target, corner)) {
            return Ok(known);
        }
        if corner != target {
            // `stacked` looks for this one.
            self.climb(grammar, target, target)?;
        }
        let mut work = 0;
        let corners = self.corners.entry(target).or_insert_with(|| {
            let mut corners = FxHashSet::default();
            work = grammar.visit_corners(vec![Next::Nonterminal(target)], |next| {
                if let Next::Nonterminal(name) = next {
                    corners.insert(name);
                }
            });
            corners
        });
        let mut completed: IndexSet<NameId, FxBuildHasher> = IndexSet::from_iter([corner]);
        let (mut dots, mut visited) = (Vec::new(), 0);
        while let Some(&name) = completed.get_index(visited) {
            visited += 1;
            work += grammar.corner_uses(name).len();
            for dot in grammar.corner_uses(name).iter().map(|dot| dot.advanced()) {
                if corners.contains(&grammar[dot].left) {
                    dots.extend((!grammar[dot].spent).then_some(dot));
                    completed.extend(grammar[dot].nullable_after.then_some(grammar[dot].left));
                }
            }
        }
        dots.sort_unstable();
        let climb = Climb { target, dots, nullable: completed.contains(&target) };
        let goal =
            (!climb.dots.is_empty()).then(|| Goal::Climb(self.climbs.insert_full(climb).0 as u32));
        self.known_climbs.insert((target, corner), goal);
        self.budget.spend(work)?;
        Ok(goal)
    }
}

/// The stack for what is after `dot`. Leaving none for a spent rule makes right recursion a loop.
fn rest(grammar: &Grammar, dot: DotId) -> Stack {
    match grammar[dot].next {
        _ if grammar[dot].spent => Stack::new(),
        Next::Nonterminal(name) if grammar[dot.advanced()].spent => smallvec![Goal::Whole(name)],
        _ => smallvec![Goal::Rest(dot)],
    }
}

/// `dot`, and the dots that it reaches by passing over nullables.
fn over_nullables(grammar: &Grammar, dot: DotId) -> impl Iterator<Item = DotId> {
    std::iter::successors(Some(dot), |&dot| match grammar[dot].next {
        Next::Nonterminal(name) if grammar.is_nullable(name) => Some(dot.advanced()),
        _ => None,
    })
}
