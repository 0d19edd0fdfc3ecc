//! Which arguments of each predicate are bounded by the size of a goal's answer.
//!
//! In `f(X) <- g(X, Y). g(X Y, X) <- g(X, Y).` an atom of `g` can be of any size for all that an
//! answer of `f` says, but its first argument cannot. An atom's *measure* is the length of its
//! arguments of that kind. The invariant: no recursive clause has a body atom of a greater measure
//! than its head, so the search can go by measure, and knows when a length is complete.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::growth::Growth;
use super::query::System;
use super::rule::Rule;
use crate::ir::{Atom, NameId, Piece, VariableId};

/// The pairs of a predicate's arguments are tried only up to this arity, since they are quadratic.
const MOST_ARGUMENTS_COMPARED: usize = 8;

/// A few rounds settle the pairs. Only a long cycle takes more, and can do without them.
const MOST_ROUNDS: usize = 16;

#[derive(Default)]
pub struct Measures {
    /// The arguments that do not count. Most predicates have none.
    ignored: FxHashMap<NameId, FixedBitSet>,
    /// `(i, j)` if argument `i` is never longer than argument `j`.
    shorter: FxHashMap<NameId, Vec<(usize, usize)>>,
}

impl Measures {
    /// Starts with every argument, and drops arguments until the invariant holds.
    pub fn new(system: System<'_>) -> Self {
        let mut measures = Self::default();
        if system.is_decidable() {
            return measures;
        }
        let rules = rules_in_use(system);
        measures.compare_arguments(&rules);
        let conditions =
            || rules.iter().flat_map(|&rule| (0..rule.conditions.len()).map(move |at| (rule, at)));
        loop {
            let mut is_settled = true;
            for (rule, position) in conditions() {
                while !measures.is_bounded(rule, position) {
                    measures.drop_an_argument(rule, position);
                    is_settled = false;
                }
            }
            if is_settled {
                return measures;
            }
        }
    }

    /// Whether every argument counts, so that only finitely many atoms have each measure.
    pub fn are_sizes(&self) -> bool {
        self.ignored.is_empty()
    }

    /// The measure of an atom whose arguments have these lengths.
    #[inline]
    pub fn of(&self, predicate: NameId, lens: impl Iterator<Item = usize>) -> usize {
        let ignored = self.ignored.get(&predicate);
        let counted = lens.enumerate().filter(|(at, _)| ignored.is_none_or(|it| !it.contains(*at)));
        counted.fold(0, |sum, (_, len)| sum.saturating_add(len))
    }

    /// The growth from the measure of a rule's head to that of each of its conditions.
    pub fn growths(&self, rule: &Rule) -> Vec<Option<Growth>> {
        if self.are_sizes() && self.shorter.is_empty() {
            let atoms = rule.conditions.iter().map(|condition| &condition.atom);
            return Growth::of_each(&rule.head, atoms, &rule.variables);
        }
        (0..rule.conditions.len()).map(|position| self.growth(rule, position)).collect()
    }

    fn growth(&self, rule: &Rule, position: usize) -> Option<Growth> {
        let (head, atom) = (self.counted(&rule.head), &rule.conditions[position].atom);
        self.growth_between(&head, self.counted(atom), rule)
    }

    /// A variable that `head` lacks is replaced by one that is known to be at least as long.
    fn growth_between(&self, head: &Atom, mut atom: Atom, rule: &Rule) -> Option<Growth> {
        let is_in_head = |variable| head.variables().contains(&variable);
        for piece in atom.arguments.iter_mut().flatten() {
            if let Piece::Variable(variable) = piece
                && !self.shorter.is_empty()
                && !is_in_head(*variable)
                && let Some(longer) = self.longer_than(*variable, rule).find(|&it| is_in_head(it))
            {
                *variable = longer;
            }
        }
        Growth::of_each(head, std::iter::once(&atom), &rule.variables)[0]
    }

    fn longer_than(&self, variable: VariableId, rule: &Rule) -> impl Iterator<Item = VariableId> {
        rule.conditions.iter().flat_map(move |condition| {
            let lone = |at: usize| match condition.atom.arguments[at][..] {
                [Piece::Variable(lone)] => Some(lone),
                _ => None,
            };
            let pairs = self.shorter.get(&condition.atom.predicate).into_iter().flatten();
            pairs
                .filter(move |pair| lone(pair.0) == Some(variable))
                .filter_map(move |pair| lone(pair.1))
        })
    }

    fn counted(&self, atom: &Atom) -> Atom {
        let arguments = self.counted_positions(atom).map(|at| atom.arguments[at].clone());
        Atom { predicate: atom.predicate, arguments: arguments.collect() }
    }

    fn counted_positions(&self, atom: &Atom) -> impl Iterator<Item = usize> {
        let ignored = self.ignored.get(&atom.predicate);
        (0..atom.arguments.len()).filter(move |&at| ignored.is_none_or(|it| !it.contains(at)))
    }

    fn is_bounded(&self, rule: &Rule, position: usize) -> bool {
        let is_recursive = rule.conditions[position].is_recursive;
        self.growth(rule, position).is_some_and(|it| !is_recursive || it.is_weakly_reducing())
    }

    /// Drops one whose loss bounds the condition, or else one that the head does not bound at all.
    fn drop_an_argument(&mut self, rule: &Rule, position: usize) {
        let atom = &rule.conditions[position].atom;
        let (head, counted) =
            (self.counted(&rule.head), self.counted_positions(atom).collect_vec());
        let is_unbounded = |at: &usize| self.growth_between(&head, only(atom, *at), rule).is_none();
        let fallback = counted.iter().copied().find(is_unbounded).unwrap_or(counted[0]);
        for &at in counted.iter().rev() {
            self.ignored.entry(atom.predicate).or_default().grow_and_insert(at);
            if self.is_bounded(rule, position) {
                return;
            }
            self.ignored.entry(atom.predicate).or_default().remove(at);
        }
        self.ignored.entry(atom.predicate).or_default().grow_and_insert(fallback);
    }

    /// Keeps the pairs that every clause preserves, which by induction hold of every true atom.
    fn compare_arguments(&mut self, rules: &[&Rule]) {
        for Rule { head, .. } in rules.iter().skip(1) {
            let arity = head.arguments.len();
            if (2..=MOST_ARGUMENTS_COMPARED).contains(&arity) {
                let pairs = (0..arity).cartesian_product(0..arity).filter(|(i, j)| i != j);
                self.shorter.insert(head.predicate, pairs.collect());
            }
        }
        for _ in 0..MOST_ROUNDS {
            let mut is_settled = true;
            for rule in rules.iter().rev() {
                let Some(pairs) = self.shorter.get(&rule.head.predicate) else { continue };
                let is_kept = |&(short, long): &(usize, usize)| {
                    let growth =
                        self.growth_between(&only(&rule.head, long), only(&rule.head, short), rule);
                    growth.is_some_and(Growth::is_weakly_reducing)
                };
                let kept = pairs.iter().copied().filter(is_kept).collect_vec();
                is_settled &= kept.len() == pairs.len();
                self.shorter.insert(rule.head.predicate, kept);
            }
            if is_settled {
                return;
            }
        }
        self.shorter.clear();
    }
}

fn only(atom: &Atom, position: usize) -> Atom {
    let arguments = std::iter::once(atom.arguments[position].clone()).collect();
    Atom { predicate: atom.predicate, arguments }
}

/// The goal's rule and those that it leads to, each user before what it uses where that can be.
fn rules_in_use(system: System<'_>) -> Vec<&Rule> {
    let (mut rules, mut seen, mut next) = (vec![&system.query.rule], FixedBitSet::new(), 0);
    while let Some(&rule) = rules.get(next) {
        next += 1;
        for predicate in rule.conditions.iter().map(|condition| condition.atom.predicate) {
            if !seen.contains(predicate.index()) {
                seen.grow_and_insert(predicate.index());
                rules.extend(system.clauses_of(predicate).iter().map(|&it| system.rule(it)));
            }
        }
    }
    rules
}
