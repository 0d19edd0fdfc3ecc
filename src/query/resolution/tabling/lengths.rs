//! The linear equations that hold between the lengths of each predicate's arguments, such as
//! |X| = |Y| = |Z| in `p(a X, a Y, a Z) <- p(X, Y, Z). p(a, a, a).`
//!
//! They can fix where a variable ends, so that `q(X Y Z) <- p(X, Y, Z).` has one split to try and
//! not a square number. This is Karr's analysis (1976): the lengths of a predicate's true atoms
//! span a space, which grows with each clause until no clause adds to it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::fixed_length::length;
use super::profile::WordProfile;
use super::rule::Rule;
use crate::base::linear::{Row, Space};
use crate::ir::{Components, Groups, NameId};

/// Elimination is cubic in a clause's variables. No clause that a person writes has more.
const MOST_VARIABLES: usize = 24;

/// For each predicate of several arguments, the span of (|A1|, …, |An|, 1) over its true atoms.
pub struct LengthRelations(FxHashMap<NameId, Space>);

impl LengthRelations {
    pub fn of(rules: &[Rule], by_head: &Groups<u32>, components: &Components) -> Self {
        let mut relations = Self(FxHashMap::default());
        for group in &components.members {
            let own = group.iter().flat_map(|predicate| by_head.get(predicate.index()));
            let own = own.map(|&clause| &rules[clause as usize]);
            let own: Vec<&Rule> = own.filter(|rule| rule.head.arguments.len() > 1).collect();
            for Rule { head, .. } in &own {
                relations.0.insert(head.predicate, Space::new(head.arguments.len() + 1));
            }
            let mut users: FxHashMap<NameId, Vec<&Rule>> = FxHashMap::default();
            for &rule in &own {
                let recursive = rule.conditions.iter().filter(|condition| condition.is_recursive);
                recursive.for_each(|it| users.entry(it.atom.predicate).or_default().push(rule));
            }
            // A space grows at most once for each of its dimensions, so this is linear.
            let mut pending = VecDeque::from(own);
            while let Some(rule) = pending.pop_front() {
                if !relations.0[&rule.head.predicate].is_whole() && relations.add(rule) {
                    pending.extend(users.get(&rule.head.predicate).into_iter().flatten());
                }
            }
        }
        relations
    }

    /// Widens the head's space by what the rule concludes. Returns whether that added anything.
    fn add(&mut self, rule: &Rule) -> bool {
        let width = rule.variables.len() + 1;
        let heads = || {
            let equations = self.equations(rule, &rule.variables)?;
            let solutions = Space::spanned_by(width, equations)?.complement()?;
            let patterns = rule.head.arguments.iter().map(|pattern| length(pattern, width));
            let forms: Vec<Row> = patterns.chain([Row::unit(width, width - 1)]).collect();
            let image = |solution: &Row| forms.iter().map(|form| form.dot(solution)).collect();
            solutions.iter().map(image).collect::<Option<Vec<Row>>>()
        };
        let heads = heads();
        let space = self.0.get_mut(&rule.head.predicate).expect("every head has a space");
        let before = space.dimension();
        if heads.is_none_or(|heads| heads.into_iter().any(|head| space.add(head).is_none())) {
            *space = Space::whole(rule.head.arguments.len() + 1);
        }
        space.dimension() > before
    }

    /// Rows over (|X1|, …, |Xn|, 1) that are zero whenever the rule's conditions hold. `None` where
    /// the numbers or the clause are too large.
    pub fn equations(&self, rule: &Rule, variables: &[WordProfile]) -> Option<Vec<Row>> {
        let (width, mut equations) = (variables.len() + 1, Vec::new());
        if variables.len() > MOST_VARIABLES {
            return None;
        }
        let one = Row::unit(width, width - 1);
        for atom in rule.conditions.iter().map(|condition| &condition.atom) {
            let Some(space) = self.0.get(&atom.predicate) else { continue };
            let patterns = atom.arguments.iter().map(|pattern| length(pattern, width));
            let forms: Vec<Row> = patterns.chain([one.clone()]).collect();
            for relation in space.complement()? {
                equations.push(Row::combination(&relation, &forms)?);
            }
        }
        for (variable, profile) in variables.iter().enumerate() {
            if profile.min_len == profile.max_len {
                let factors = Row::from_iter([1, -i64::try_from(profile.min_len).ok()?]);
                equations
                    .push(Row::combination(&factors, &[Row::unit(width, variable), one.clone()])?);
            }
        }
        Some(equations)
    }

    /// Whether a rule has a condition with any relation, without which no length is fixed.
    pub fn concern(&self, rule: &Rule) -> bool {
        let mut spaces = rule.conditions.iter().filter_map(|it| self.0.get(&it.atom.predicate));
        spaces.any(|space| !space.is_whole())
    }
}
