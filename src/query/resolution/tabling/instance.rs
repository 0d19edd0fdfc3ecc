//! A clause on its way to being a ground instance whose conditions all hold.

use smallvec::{SmallVec, smallvec};

use super::rule::{Condition, Rule};
use super::unifiers::Words;
use crate::ir::{Atom, Pattern, Piece, VariableId};
use crate::query::resolution::proof::InferenceId;
use crate::query::resolution::store::{Store, Word, instance_len};

#[derive(Clone)]
pub struct Instance {
    /// The call that it would answer.
    pub call: usize,
    pub clause: u32,
    pub values: Words,
    /// The proofs of the conditions solved so far.
    pub premises: SmallVec<[Option<InferenceId>; 2]>,
}

impl Instance {
    pub fn new(call: usize, clause: u32, rule: &Rule, values: &[Word]) -> Self {
        let premises = smallvec![None; rule.conditions.len()];
        Self { call, clause, values: Words::from_slice(values), premises }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.premises[..])
    }

    /// The symbols and gaps of all its values.
    pub fn size(&self) -> usize {
        self.values.iter().map(|value| value.len()).sum()
    }

    fn is_ground(&self, pattern: &Pattern) -> bool {
        pattern
            .iter()
            .filter_map(|piece| piece.variable())
            .all(|at| !self.values[at.index()].is_open())
    }

    /// The computation rule: a ground atom, else one with a ground argument, else the leftmost.
    /// Types come last among the conditions, so they wait until their variable is ground.
    pub fn select(&self, rule: &Rule) -> Option<usize> {
        let mut best: Option<(bool, usize)> = None;
        for position in (0..self.premises.len()).filter(|&at| self.premises[at].is_none()) {
            let arguments = &rule.conditions[position].atom.arguments;
            let ground = arguments.iter().filter(|pattern| self.is_ground(pattern)).count();
            if ground == arguments.len() {
                return Some(position);
            }
            let candidate = (ground == 0, position);
            best = Some(best.map_or(candidate, |best| best.min(candidate)));
        }
        best.map(|(_, position)| position)
    }

    /// A variable of the condition whose values have to be tried before it is called.
    pub fn untried(&self, rule: &Rule, condition: &Condition) -> Option<VariableId> {
        let atom = &condition.atom;
        let mut open = rule.tried.iter().copied().filter(|at| self.values[at.index()].is_open());
        let tried = open.find(|&tried| atom.variables().any(|variable| variable == tried));
        tried.or_else(|| {
            rule.possibly_empty_part(atom, &self.values).filter(|_| !condition.is_recursive)
        })
    }

    /// The least length that each argument of an atom of the clause can come to.
    pub fn least_lens(&self, rule: &Rule, atom: &Atom) -> impl Iterator<Item = usize> {
        let least_len = |at: usize| rule.variables[at].least_len(self.values[at]);
        atom.arguments.iter().map(move |pattern| instance_len(pattern, least_len))
    }

    /// Gives the atom's lone variables the words of an answer, if they fit. Returns the words
    /// that the other open arguments have yet to be matched against.
    pub fn bind(
        &mut self,
        rule: &Rule,
        atom: &Atom,
        answer: &[Word],
        store: &mut Store,
    ) -> Option<Words> {
        let mut unmatched: Words = smallvec![Word::FREE; answer.len()];
        for (position, pattern) in atom.arguments.iter().enumerate() {
            if pattern.len() > 1 && !self.is_ground(pattern) {
                unmatched[position] = store.flatten(answer[position]);
            }
        }
        let asked = self.values.clone();
        for (pattern, &word) in atom.arguments.iter().zip(answer) {
            let [Piece::Variable(variable)] = pattern[..] else { continue };
            let (value, profile) =
                (self.values[variable.index()], &rule.variables[variable.index()]);
            if value.is_open() && (profile.min_len..=profile.max_len).contains(&word.len()) {
                self.values[variable.index()] = word;
            } else if asked[variable.index()].is_open() && !store.same(value, word) {
                return None;
            }
        }
        Some(unmatched)
    }
}
