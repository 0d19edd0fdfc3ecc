//! What a grammar's nonterminals can derive. Each analysis is linear in the grammar.

use fixedbitset::FixedBitSet;

use super::{Cfg, Dependencies, Item, NameId, Rule};
use crate::base::graph::horn_closure;

impl Cfg {
    pub fn dependencies(&self) -> Dependencies {
        self.dependencies_through(self.rules.iter())
    }

    pub(super) fn dependencies_through<'a>(
        &self,
        rules: impl Iterator<Item = &'a Rule>,
    ) -> Dependencies {
        let edges = rules.flat_map(|rule| rule.nonterminals().map(|used| (rule.left, used)));
        Dependencies::new(self.names.len(), edges)
    }

    /// The nonterminals that derive some word.
    pub fn productive(&self) -> FixedBitSet {
        horn_closure(
            self.names.len(),
            self.rules.iter().map(|rule| (rule.left, rule.nonterminals())),
        )
    }

    /// The nonterminals that derive the empty word.
    pub fn nullable(&self) -> FixedBitSet {
        let rules = self.rules.iter().filter(|rule| !has_terminal(rule));
        horn_closure(self.names.len(), rules.map(|rule| (rule.left, rule.nonterminals())))
    }

    /// The nonterminals that derive some word other than the empty one.
    pub fn derives_symbols(&self) -> FixedBitSet {
        let productive = self.productive();
        let rules = self.rules.iter().filter(|rule| is_productive(rule, &productive));
        let used_by =
            rules.clone().flat_map(|rule| rule.nonterminals().map(|used| (used, rule.left)));
        Dependencies::new(self.names.len(), used_by)
            .reachable(rules.filter(|rule| has_terminal(rule)).map(|rule| rule.left))
    }

    /// The groups of nonterminals that lead back to each other before any symbol is read. If `A`
    /// `may_loop`, its rules `A -> A x` count as a repetition of `x` after its other rules.
    pub fn left_recursive_groups(&self, may_loop: impl Fn(NameId) -> bool) -> Vec<Vec<NameId>> {
        let nullable = self.nullable();
        let is_nullable = |item: &&Item| item.nonterminal().is_some_and(|it| nullable[it.index()]);
        let mut edges = Vec::new();
        for Rule { left, right } in &self.rules {
            let reach = right.iter().take_while(is_nullable).count() + 1;
            let is_loop = right.first() == Some(&Item::Nonterminal(*left))
                && may_loop(*left)
                && !right[1..].iter().all(|item| is_nullable(&item));
            let corners = right.iter().take(reach).skip(usize::from(is_loop));
            edges.extend(corners.filter_map(|item| Some((*left, item.nonterminal()?))));
        }
        let graph = Dependencies::new(self.names.len(), edges);
        let mut groups = graph.components().members;
        groups.retain(|group| group.len() > 1 || graph.uses(group[0]).contains(&group[0]));
        groups
    }

    /// The positions of the rules that take part in deriving some word from the start.
    pub fn useful_rules(&self) -> FixedBitSet {
        let productive = self.productive();
        let rules = self.rules.iter().filter(|rule| is_productive(rule, &productive));
        let reachable = self.dependencies_through(rules).reachable([self.start]);
        let mut useful = FixedBitSet::with_capacity(self.rules.len());
        for (index, rule) in self.rules.iter().enumerate() {
            useful.set(index, reachable[rule.left.index()] && is_productive(rule, &productive));
        }
        useful
    }

    /// The grammar of the useful rules alone. Names keep their numbers.
    pub fn trimmed(&self) -> Cfg {
        self.with_rules(self.useful_rules().ones().map(|index| self.rules[index].clone()).collect())
    }

    /// The useful rules, less the nonterminals that derive only the empty word. Whatever then
    /// stands beside a recursion can put symbols there.
    pub fn solid_part(&self) -> Cfg {
        let mut part = self.trimmed();
        let solid = part.derives_symbols();
        for rule in &mut part.rules {
            rule.right.retain(|item| item.nonterminal().is_none_or(|name| solid[name.index()]));
        }
        part
    }

    /// Whether the grammar is its own [solid part](Self::solid_part).
    pub fn is_solid(&self) -> bool {
        let solid = self.derives_symbols();
        self.rules.iter().flat_map(Rule::nonterminals).all(|name| solid[name.index()])
            && self.useful_rules().is_full()
    }
}

fn has_terminal(rule: &Rule) -> bool {
    rule.right.iter().any(|item| matches!(item, Item::Terminal(_)))
}

fn is_productive(rule: &Rule, productive: &FixedBitSet) -> bool {
    rule.nonterminals().all(|name| productive[name.index()])
}
