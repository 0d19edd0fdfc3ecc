//! A clause, with what the search needs to know about it.

use itertools::Itertools;

use super::growth::Growth;
use super::plan::Plan;
use super::profile::{ArgumentProfiles, WordProfile};
use crate::base::linear::Row;
use crate::ir::{Atom, Clause, Piece, Terminal, VariableId};
use crate::query::resolution::store::{Store, Word};

pub struct Rule {
    /// Each range of the clause's head has become a further variable.
    pub head: Atom,
    /// The body, then the types.
    pub conditions: Vec<Condition>,
    pub variables: Vec<WordProfile>,
    /// The ranges that the last variables stand for.
    ranges: Vec<Terminal>,
    /// Variables that only a word equation would bind, such as `X` in `p(a) <- q(a X, X a)`. It
    /// can have infinitely many unifiers (Yamamoto, Example 6), so their values are tried in turn.
    pub tried: Vec<VariableId>,
    pub head_profiles: Vec<WordProfile>,
    pub plan: Plan,
}

pub struct Condition {
    pub atom: Atom,
    /// `None` if the atom has a variable that the head lacks.
    pub growth: Option<Growth>,
    /// Whether the atom's predicate depends on the head's.
    pub is_recursive: bool,
    /// Matches the arguments that are more than a variable against an answer.
    pub plan: Plan,
}

impl Rule {
    /// A rule that [`Rule::prepare`] has yet to finish. Its variables have at least `min_len`
    /// symbols.
    pub fn new(clause: &Clause, min_len: usize, is_recursive: impl Fn(&Atom) -> bool) -> Self {
        let mut variables = vec![WordProfile::at_least(min_len); clause.variable_count()];
        let (mut head, mut ranges) = (clause.head.clone(), Vec::new());
        for piece in head.arguments.iter_mut().flatten() {
            if let Piece::Terminal(range) = *piece
                && range.as_single().is_none()
            {
                *piece = Piece::Variable(VariableId::new(variables.len()));
                variables.push(WordProfile::of_terminal(range));
                ranges.push(range);
            }
        }
        let growths = Growth::of_each(&head, clause.conditions(), &variables);
        let conditions = clause.conditions().zip(growths).map(|(atom, growth)| Condition {
            atom: atom.clone(),
            growth,
            is_recursive: is_recursive(atom),
            plan: Plan::default(),
        });
        Self {
            conditions: conditions.collect(),
            tried: only_in_equations(clause),
            head,
            variables,
            ranges,
            head_profiles: Vec::new(),
            plan: Plan::default(),
        }
    }

    /// Settles the profiles of the variables, and plans the unifications by them and by the
    /// equations that hold between their lengths.
    pub fn prepare(&mut self, variables: Vec<WordProfile>, equations: &[Row]) {
        let profile = |pattern: &crate::ir::Pattern| WordProfile::of_pattern(pattern, &variables);
        self.head_profiles = self.head.arguments.iter().map(profile).collect();
        let atoms: Vec<&Atom> = self.conditions.iter().map(|condition| &condition.atom).collect();
        self.plan = Plan::for_head(&self.head, &atoms, &variables, equations);
        for condition in &mut self.conditions {
            condition.plan = Plan::for_answer(&condition.atom, &variables);
        }
        self.variables = variables;
    }

    /// The profiles that the conditions leave to the variables, or `None` if they cannot all hold.
    pub fn narrowed_variables(&self, profiles: &ArgumentProfiles) -> Option<Vec<WordProfile>> {
        let mut variables = self.variables.clone();
        for Condition { atom, .. } in &self.conditions {
            let arguments = profiles[atom.predicate.index()].as_ref()?;
            for (pattern, &profile) in atom.arguments.iter().zip(arguments) {
                if let [Piece::Variable(variable)] = pattern[..] {
                    variables[variable.index()] =
                        variables[variable.index()].intersection(profile)?;
                }
            }
        }
        Some(variables)
    }

    /// False only if the head has no unifier with the words.
    #[inline]
    pub fn admits(&self, words: &[Word], store: &Store) -> bool {
        self.head_profiles.iter().zip(words).all(|(profile, &word)| profile.admits(word, store))
    }

    /// Whether a value may yet turn out empty, which a gap inside a word cannot stand for.
    pub fn may_be_empty(&self, variable: VariableId, values: &[Word]) -> bool {
        values[variable.index()] == Word::FREE && self.variables[variable.index()].min_len == 0
    }

    /// Such a variable in an argument that has other pieces too.
    pub fn possibly_empty_part(&self, atom: &Atom, values: &[Word]) -> Option<VariableId> {
        let pieces = atom.arguments.iter().filter(|pattern| pattern.len() > 1).flatten();
        pieces.filter_map(|piece| piece.variable()).find(|&part| self.may_be_empty(part, values))
    }

    pub fn is_tried_in(&self, atom: &Atom) -> bool {
        !self.tried.is_empty() && atom.variables().any(|variable| self.tried.contains(&variable))
    }

    /// The range that a variable stands for, if it does.
    #[inline]
    pub fn range(&self, variable: VariableId) -> Option<Terminal> {
        let position = (variable.index() + self.ranges.len()).checked_sub(self.variables.len())?;
        Some(self.ranges[position])
    }
}

/// The variables outside the head that are never a whole argument, and that every atom repeats.
fn only_in_equations(clause: &Clause) -> Vec<VariableId> {
    let in_head = clause.head.variables().max().map_or(0, |last| last.index() + 1);
    let mut is_bindable = vec![false; clause.variable_count()];
    for atom in clause.conditions() {
        let once = atom.variables().sorted().dedup_with_count().filter(|&(count, _)| count == 1);
        let whole = atom.arguments.iter().filter(|pattern| pattern.len() == 1);
        let whole = whole.filter_map(|pattern| pattern[0].variable());
        for variable in once.map(|(_, variable)| variable).chain(whole) {
            is_bindable[variable.index()] = true;
        }
    }
    (in_head..is_bindable.len()).filter(|&index| !is_bindable[index]).map(VariableId::new).collect()
}
