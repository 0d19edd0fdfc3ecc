//! The normal forms of a grammar, and self-embedding.

use super::{Cfg, ClassViolation, Item, NameId, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CfgClass {
    Chomsky,
    Greibach,
    Operator,
}

/// A cycle of rules by which a nonterminal derives itself with symbols on both sides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SelfEmbedding {
    /// Begins and ends with the same nonterminal.
    pub cycle: Vec<NameId>,
    /// A rule on the cycle that puts symbols to the left of the recursion.
    pub rule: usize,
}

/// A recursive use of a nonterminal: the rule's position, and the nonterminal.
type Recursion = (usize, NameId);

impl Cfg {
    /// The first rule that keeps the grammar out of `class`.
    pub fn violation(&self, class: CfgClass) -> Option<ClassViolation> {
        let start_is_used = self.rules.iter().flat_map(Rule::nonterminals).any(|n| n == self.start);
        ClassViolation::first(&self.rules, |rule| {
            let reason = match (class, rule.right.as_slice()) {
                (CfgClass::Operator, right) => return self.adjacent_nonterminals(right),
                (_, []) if rule.left != self.start => "only the start may have an empty rule",
                (_, []) if start_is_used => "the start has an empty rule and is on a right side",
                (_, [] | [Item::Terminal(_)]) => return None,
                (CfgClass::Chomsky, [Item::Nonterminal(_), Item::Nonterminal(_)]) => return None,
                (CfgClass::Chomsky, _) => "the right side is not one terminal or two nonterminals",
                (CfgClass::Greibach, [Item::Nonterminal(_), ..]) => "it starts with a nonterminal",
                (CfgClass::Greibach, [_, rest @ ..]) => {
                    rest.iter().find_map(|item| item.terminal())?;
                    "a terminal follows the first"
                }
            };
            Some(reason.to_owned())
        })
    }

    fn adjacent_nonterminals(&self, right: &[Item]) -> Option<String> {
        right.windows(2).find_map(|pair| {
            let (left, right) = (pair[0].nonterminal()?, pair[1].nonterminal()?);
            let (left, right) = (&self.names[left], &self.names[right]);
            Some(format!("no terminal stands between `{left}` and `{right}`"))
        })
    }

    /// A self-embedding among the rules that the start needs. Without one the language is regular.
    pub fn self_embedding(&self) -> Option<SelfEmbedding> {
        let useful = self.useful_rules();
        let dependencies = self.dependencies_through(useful.ones().map(|index| &self.rules[index]));
        let components = dependencies.components();
        let solid = self.derives_symbols();
        let is_solid = |item: &Item| item.nonterminal().is_none_or(|name| solid[name.index()]);
        // For each component, a recursion with symbols to its left and one with symbols to its right.
        let mut sides: Vec<[Option<Recursion>; 2]> = vec![[None; 2]; components.members.len()];
        for index in useful.ones() {
            let Rule { left, right } = &self.rules[index];
            let Some(first_solid) = right.iter().position(is_solid) else { continue };
            let last_solid = right.iter().rposition(is_solid).unwrap_or(first_solid);
            let component = components.of(*left);
            for (position, item) in right.iter().enumerate() {
                let Some(used) = item.nonterminal().filter(|&n| components.of(n) == component)
                else {
                    continue;
                };
                let here = [first_solid < position, position < last_solid];
                for (side, holds) in sides[component].iter_mut().zip(here) {
                    if holds && (side.is_none() || here == [true; 2]) {
                        *side = Some((index, used));
                    }
                }
                if here == [true; 2] {
                    break;
                }
            }
            if let [Some(first), Some(second)] = sides[component] {
                let left_of = |(rule, _): Recursion| self.rules[rule].left;
                let mut cycle = vec![left_of(first)];
                if first != second {
                    cycle.extend(dependencies.path(first.1, left_of(second))?);
                }
                cycle.extend(dependencies.path(second.1, left_of(first))?);
                return Some(SelfEmbedding { cycle, rule: first.0 });
            }
        }
        None
    }
}
