//! The refutation that a proof stands for, with the leftmost atom selected at every step.
//!
//! From a goal with variables it is the restricted refutation of Sugimoto and Ishizaka: where one
//! side of a unification is a lone variable, the unifier is the maximally general one. Elsewhere it
//! is the ground unifier that the proof used, which is maximally general too if one side is ground.

use rustc_hash::FxHashMap;

use super::goal::{map_patterns, pieces, replace_variables};
use super::{Goal, Inference, Proof};
use crate::ir::{Atom, Efs, Pattern, Piece, Symbol, Terminal, VariableId};

/// A triplet of a derivation.
pub struct Resolution {
    pub goal: Vec<Atom>,
    pub clause: usize,
    /// Variable `i` of the clause is variable `first_variable + i` of the refutation.
    pub first_variable: usize,
    pub unifier: Vec<(VariableId, Pattern)>,
}

/// The steps, one at a time.
pub struct Refutation<'a> {
    axioms: &'a Efs,
    proof: &'a Proof,
    /// The goal, and the proof of each of its atoms.
    goal: Vec<Atom>,
    premises: Vec<Inference<'a>>,
    /// For each variable so far, its name and the word that it comes to stand for.
    names: Vec<String>,
    values: Vec<Value<'a>>,
    steps: usize,
}

enum Value<'a> {
    Answer(&'a [Symbol]),
    Proved(super::Word),
}

impl<'a> Refutation<'a> {
    /// `proof` proves the instance of `goal` by `answer`.
    pub fn new(axioms: &'a Efs, goal: &Goal, answer: &'a [Vec<Symbol>], proof: &'a Proof) -> Self {
        Self {
            axioms,
            proof,
            goal: goal.atoms.clone(),
            premises: proof.roots.iter().rev().map(|&root| proof.inferences.get(root)).collect(),
            names: goal.variable_names.iter().map(|name| name.to_string()).collect(),
            values: answer.iter().map(|word| Value::Answer(word)).collect(),
            steps: 0,
        }
    }

    pub fn name(&self, variable: VariableId) -> &str {
        &self.names[variable.index()]
    }

    fn ground(&self, variable: VariableId) -> Pattern {
        match self.values[variable.index()] {
            Value::Answer(word) => pieces(word).collect(),
            Value::Proved(word) => self.proof.store.pattern(word),
        }
    }

    /// Extends `unifier` to one more pair of arguments.
    fn unify(&self, goal: &[Piece], head: &[Piece], unifier: &mut Unifier) {
        let (goal, head) = (unifier.apply(goal), unifier.apply(head));
        let lone = |side: &Pattern, other: &Pattern| match side[..] {
            [piece] if !other.contains(&piece) => piece.variable(),
            _ => None,
        };
        if goal == head {
        } else if let Some(variable) = lone(&head, &goal) {
            unifier.compose([(variable, goal)]);
        } else if let Some(variable) = lone(&goal, &head) {
            unifier.compose([(variable, head)]);
        } else {
            let variables = goal.iter().chain(&head).filter_map(|piece| piece.variable());
            unifier.compose(variables.map(|variable| (variable, self.ground(variable))));
        }
    }
}

impl Iterator for Refutation<'_> {
    type Item = Resolution;

    fn next(&mut self) -> Option<Resolution> {
        let inference = self.premises.pop()?;
        let clause = &self.axioms.clauses[inference.clause];
        let (first_variable, count) = (self.names.len(), clause.variable_count());
        self.steps += 1;
        // Among ground goals no variable outlives its step, so none needs a new name.
        let in_head = clause.head.variables().max().map_or(0, |last| last.index() + 1);
        let stays_ground =
            in_head == count && self.goal.iter().all(|atom| atom.variables().next().is_none());
        for variable in 0..count {
            let name = clause.variable_name(VariableId::new(variable));
            self.names.push(if stays_ground {
                name.into()
            } else {
                format!("{name}_{}", self.steps)
            });
            self.values.push(Value::Proved(inference.values[variable]));
        }

        let mut in_ranges =
            inference.values[count..].iter().flat_map(|&word| self.proof.store.symbols(word));
        let mut variant = |atom: &Atom| {
            map_patterns(atom, |pattern| {
                let renamed = pattern.iter().map(|&piece| match piece {
                    Piece::Variable(own) => {
                        Piece::Variable(VariableId::new(first_variable + own.index()))
                    }
                    Piece::Terminal(range) => Piece::Terminal(Terminal::single(
                        range.as_single().or_else(|| in_ranges.next()).unwrap_or(range.first),
                    )),
                });
                renamed.collect()
            })
        };
        let head = variant(&clause.head);
        let body: Vec<Atom> = clause.body.iter().map(variant).collect();

        let mut unifier = Unifier::default();
        let mut pairs: Vec<_> = self.goal[0].arguments.iter().zip(&head.arguments).collect();
        pairs.sort_by_key(|(asked, _)| asked.iter().any(|piece| piece.variable().is_some()));
        pairs.into_iter().for_each(|(asked, offered)| self.unify(asked, offered, &mut unifier));

        let resolvent = body.iter().chain(&self.goal[1..]);
        let resolvent = resolvent.map(|atom| map_patterns(atom, |it| unifier.apply(it))).collect();
        let premises = inference.premises[..body.len()].iter().rev();
        self.premises.extend(premises.map(|&premise| self.proof.inferences.get(premise)));
        let mut unifier: Vec<_> = unifier.0.into_iter().collect();
        // The clause's variables first, as the papers write them.
        unifier.sort_by_key(|&(variable, _)| (variable.index() < first_variable, variable));
        let goal = std::mem::replace(&mut self.goal, resolvent);
        Some(Resolution { goal, clause: inference.clause, first_variable, unifier })
    }
}

#[derive(Default)]
struct Unifier(FxHashMap<VariableId, Pattern>);

impl Unifier {
    fn apply(&self, pattern: &[Piece]) -> Pattern {
        replace_variables(pattern, |variable| Some(self.0.get(&variable)?.iter().copied()))
    }

    fn compose(&mut self, bindings: impl IntoIterator<Item = (VariableId, Pattern)>) {
        let next = Unifier(bindings.into_iter().collect());
        self.0.values_mut().for_each(|value| *value = next.apply(value));
        self.0.extend(next.0);
    }
}
