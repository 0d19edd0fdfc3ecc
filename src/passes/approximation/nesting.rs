//! Which recursions of a grammar count as a level of nesting.
//!
//! A bracket should count once, and the list inside it not at all. So the recursions that look most
//! like brackets are taken first, and others only where the rest still embeds itself.

use crate::ir::{Cfg, Components, Dependencies, Item, NameId};

/// A nonterminal on a right side.
#[derive(Clone, Copy)]
pub struct Use {
    rule: usize,
    position: usize,
    pub user: NameId,
    pub used: NameId,
    /// Whether anything stands to its left, and to its right.
    flanked: [bool; 2],
}

pub fn uses(grammar: &Cfg) -> Vec<Use> {
    let uses = grammar.rules.iter().enumerate().flat_map(|(index, rule)| {
        rule.right.iter().enumerate().filter_map(move |(position, item)| {
            let flanked = [position > 0, position + 1 < rule.right.len()];
            Some(Use { rule: index, position, user: rule.left, used: item.nonterminal()?, flanked })
        })
    });
    uses.collect()
}

/// The groups of nonterminals that lead back to each other through some uses.
pub struct Cycles {
    components: Components,
    /// For each component, whether it has a recursion with symbols to its left, and to its right.
    flanked: Vec<[bool; 2]>,
}

impl Cycles {
    pub fn of(grammar: &Cfg, uses: &[Use]) -> Self {
        let edges = uses.iter().map(|it| (it.user, it.used));
        let components = Dependencies::new(grammar.names.len(), edges).components();
        let mut flanked = vec![[false; 2]; components.members.len()];
        for it in uses.iter().filter(|it| components.of(it.user) == components.of(it.used)) {
            let sides = &mut flanked[components.of(it.user)];
            *sides = [sides[0] || it.flanked[0], sides[1] || it.flanked[1]];
        }
        Self { components, flanked }
    }

    pub fn embeds_itself(&self, name: NameId) -> bool {
        self.flanked[self.components.of(name)] == [true; 2]
    }

    pub fn group_of(&self, name: NameId) -> &[NameId] {
        &self.components.members[self.components.of(name)]
    }

    pub fn are_together(&self, first: NameId, second: NameId) -> bool {
        self.components.of(first) == self.components.of(second)
    }
}

/// The uses that count, as the positions of a rule and in it. Without them, a group that embeds
/// itself is one nonterminal that recurs only at the ends of its rules, which flattens exactly.
pub struct Nesting(Vec<Vec<usize>>);

impl Nesting {
    /// For the [solid part](Cfg::solid_part) of a grammar.
    pub fn of(grammar: &Cfg) -> Self {
        let mut free = uses(grammar);
        let mut counted = vec![Vec::new(); grammar.rules.len()];
        let brackets = brackets(grammar, &Cycles::of(grammar, &free));
        type Test<'a> = &'a dyn Fn(&Use, &Cycles) -> bool;
        let tests: [Test; 3] = [
            &|it, _| brackets[it.rule].contains(&it.position),
            &|it, _| it.flanked == [true; 2],
            // The readers' repetitions recur on the left, and so stay free.
            &|it, cycles| it.flanked[0] && cycles.group_of(it.user).len() > 1,
        ];
        for test in tests {
            let cycles = Cycles::of(grammar, &free);
            let embeds =
                |it: &Use| cycles.embeds_itself(it.user) && cycles.are_together(it.user, it.used);
            for it in free.extract_if(.., |it| embeds(it) && test(it, &cycles)) {
                counted[it.rule].push(it.position);
            }
        }
        counted.iter_mut().for_each(|positions| positions.sort_unstable());
        Self(counted)
    }

    pub fn is_in(&self, rule: usize) -> bool {
        !self.0[rule].is_empty()
    }

    pub fn counts(&self, rule: usize, position: usize) -> bool {
        self.0[rule].binary_search(&position).is_ok()
    }
}

/// For each rule, the positions between its outermost items that are neither empty nor recursive.
fn brackets(grammar: &Cfg, cycles: &Cycles) -> Vec<std::ops::Range<usize>> {
    let nullable = grammar.nullable();
    let inside = grammar.rules.iter().map(|rule| {
        let is_bracket = |item: &Item| {
            (item.nonterminal())
                .is_none_or(|name| !nullable[name.index()] && !cycles.are_together(name, rule.left))
        };
        let opening = rule.right.iter().position(is_bracket);
        let closing = rule.right.iter().rposition(is_bracket);
        opening.zip(closing).map_or(0..0, |(opening, closing)| opening + 1..closing)
    });
    inside.collect()
}
