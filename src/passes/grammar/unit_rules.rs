//! Removing unit rules, `A -> B`, and their cycles.

use fixedbitset::FixedBitSet;

use super::table::Table;
use crate::base::context::Context;
use crate::base::error::Result;
use crate::base::graph::Graph;
use crate::ir::{Cfg, Item, NameId, Rule};

/// The nonterminals that must keep their languages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    All,
    /// The start, and those that the remaining rules use.
    Used,
}

pub fn unit_target(right: &[Item]) -> Option<NameId> {
    match right {
        [item] => item.nonterminal(),
        _ => None,
    }
}

fn unit(rule: &Rule) -> Option<(NameId, NameId)> {
    Some((rule.left, unit_target(&rule.right)?))
}

/// The graph with an edge from `A` to `B` for each rule `A -> B`.
pub fn unit_graph(grammar: &Cfg) -> Graph<NameId> {
    Graph::new(grammar.names.len(), grammar.rules.iter().filter_map(unit))
}

/// Gives each nonterminal the non-unit rules of every nonterminal that it reaches by unit rules.
pub fn remove_unit_rules(grammar: Cfg, keep: Keep, context: &Context) -> Result<Cfg> {
    let units = unit_graph(&grammar);
    let components = units.components();
    let mut kept = FixedBitSet::with_capacity(grammar.names.len());
    kept.set_range(.., keep == Keep::All);
    kept.insert(grammar.start.index());
    let other_rules = grammar.rules.iter().filter(|rule| unit(rule).is_none());
    kept.extend(other_rules.flat_map(Rule::nonterminals).map(NameId::index));

    // The rules of a cycle are gathered once, at its first member. A component that is not kept
    // and has one user hands its rules straight to that user. Otherwise a long chain of unit rules
    // would be copied at every link.
    let mut users = vec![0; components.members.len()];
    for (left, target) in grammar.rules.iter().filter_map(unit) {
        users[components.of(target)] += usize::from(components.of(left) != components.of(target));
    }
    let is_gathered = |component: usize| {
        users[component] > 1 || components.members[component].iter().any(|name| kept[name.index()])
    };

    let mut table = Table::new(grammar, context.pass("removal of unit rules"));
    for (component, members) in components.members.iter().enumerate() {
        if !is_gathered(component) || units.uses(members[0]).is_empty() {
            continue;
        }
        let take_rules = |table: &mut Table, component: usize| -> Vec<_> {
            let rules = components.members[component].iter().flat_map(|&name| table.take(name));
            let mut rules: Vec<_> = rules.map(|right| (component, right)).collect();
            rules.reverse();
            rules
        };
        let mut pending = take_rules(&mut table, component);
        while let Some((owner, right)) = pending.pop() {
            match unit_target(&right).map(|target| components.of(target)) {
                None => table.add(members[0], right)?,
                Some(target) if target == owner => {}
                Some(target) if is_gathered(target) => {
                    copy_rules(&mut table, components.members[target][0], members[0])?;
                }
                Some(target) => pending.extend(take_rules(&mut table, target)),
            }
        }
        table.remove_equal_rules(members[0])?;
        for &member in members[1..].iter().filter(|name| kept[name.index()]) {
            copy_rules(&mut table, members[0], member)?;
        }
    }
    for name in kept.zeroes() {
        table.take(NameId::new(name));
    }
    Ok(table.into_grammar())
}

fn copy_rules(table: &mut Table, from: NameId, to: NameId) -> Result<()> {
    (0..table.rights(from).len()).try_for_each(|at| table.add(to, table.rights(from)[at].clone()))
}
