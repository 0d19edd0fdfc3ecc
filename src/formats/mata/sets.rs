//! The sets of states or symbols that `%Initial`, `%Final` and `%Epsilon` describe.

use rustc_hash::FxHashSet;

use super::formula::Step;

/// The names that satisfy a formula, each taken alone. More names may be met later, so a set
/// with a negation is kept as the names that it lacks.
#[derive(Default)]
pub struct Set {
    listed: FxHashSet<u32>,
    is_complement: bool,
    /// The formula asks for two names at once.
    pub needs_alternation: bool,
}

impl Set {
    pub fn of(formula: &[Step]) -> Self {
        let mut stack: Vec<Set> = Vec::new();
        for &step in formula {
            let set = match step {
                Step::Name(name) => {
                    Self { listed: FxHashSet::from_iter([name]), ..Self::default() }
                }
                Step::Not => stack.pop().unwrap_or_default().complement(),
                Step::All(count) => (stack.drain(stack.len() - count..).reduce(Self::and))
                    .unwrap_or_else(|| Self::default().complement()),
                Step::Any(count) => {
                    stack.drain(stack.len() - count..).reduce(Self::or).unwrap_or_default()
                }
            };
            stack.push(set);
        }
        stack.pop().unwrap_or_default()
    }

    fn complement(self) -> Self {
        Self { is_complement: !self.is_complement, ..self }
    }

    pub fn or(self, other: Self) -> Self {
        self.complement().intersection(other.complement()).complement()
    }

    fn and(self, other: Self) -> Self {
        let is_positive = |side: &Self| !side.is_complement && !side.listed.is_empty();
        let is_conjunction =
            is_positive(&self) && is_positive(&other) && self.listed != other.listed;
        let both = self.intersection(other);
        Self { needs_alternation: both.needs_alternation || is_conjunction, ..both }
    }

    /// Takes time in proportion to the smaller set, so a long formula is not quadratic.
    fn intersection(self, other: Self) -> Self {
        let needs_alternation = self.needs_alternation || other.needs_alternation;
        let is_smaller = self.listed.len() <= other.listed.len();
        let (mut small, mut large) = if is_smaller { (self, other) } else { (other, self) };
        if !small.is_complement {
            small.listed.retain(|&name| large.contains(name));
            return Self { needs_alternation, ..small };
        }
        if large.is_complement {
            large.listed.extend(small.listed);
        } else {
            small.listed.iter().for_each(|name| _ = large.listed.remove(name));
        }
        Self { needs_alternation, ..large }
    }

    pub fn contains(&self, name: u32) -> bool {
        self.listed.contains(&name) != self.is_complement
    }
}
