//! Removing left recursion, for a parser that works from the top down.
//!
//! Only the nonterminals that take part in it are rewritten, so the rest stays as it was written.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::table::{Right, Table, trim};
use crate::base::context::Context;
use crate::base::error::Result;
use crate::base::graph::Graph;
use crate::ir::{Cfg, Item, NameId};

/// The useful rules, with no left recursion but the loops `A -> A x` that a repetition can replace.
pub fn with_only_left_loops(source: &Cfg, context: &Context) -> Result<Cfg> {
    let source = source.trimmed();
    let groups = source.left_recursive_groups(|_| true);
    if groups.is_empty() {
        return Ok(source);
    }
    let mut split = Split {
        table: Table::new(source.clone(), context.pass("removal of left recursion")),
        nullable: source.nullable(),
        nonempty: FxHashMap::default(),
        pending: Vec::new(),
    };
    let groups = split.run(&source, &groups)?;
    let mut table = split.table;
    let goals = goals(&table, &groups);
    for group in &groups {
        rewrite_group(group, &goals, &mut table)?;
    }
    let mut grammar = trim(table.into_grammar());
    grammar.remove_equal_rules();
    Ok(grammar)
}

/// Splits the empty word off, so that no left recursion hides behind a nullable symbol.
struct Split<'a> {
    table: Table<'a>,
    /// Of the source's nonterminals. No new one is nullable.
    nullable: FixedBitSet,
    /// For a nullable nonterminal, the one that has its other words.
    nonempty: FxHashMap<NameId, NameId>,
    /// The nonterminals whose non-empty twins have no rules yet.
    pending: Vec<NameId>,
}

impl Split<'_> {
    /// Returns the groups of the non-empty twins. Each of their rules starts with a symbol that is
    /// not nullable, and if that is in the group, what follows it is nothing or not nullable either.
    fn run(&mut self, source: &Cfg, groups: &[Vec<NameId>]) -> Result<Vec<Vec<NameId>>> {
        let mut group_of: FxHashMap<NameId, usize> = FxHashMap::default();
        let mut twins = vec![Vec::new(); groups.len()];
        for (index, group) in groups.iter().enumerate() {
            for &name in group {
                self.table.take(name);
                let twin = self.twin(name);
                if twin == name {
                    self.pending.push(name);
                } else {
                    self.table.add(name, Vec::new())?;
                    self.table.add(name, vec![Item::Nonterminal(twin)])?;
                }
                group_of.insert(twin, index);
                twins[index].push(twin);
            }
        }
        let by_left = source.rules_by_left();
        while let Some(name) = self.pending.pop() {
            let left = self.twin(name);
            let group = group_of.get(&left);
            for &rule in by_left.get(name.index()) {
                for right in self.without_empty_word(&source.rules[rule as usize].right)? {
                    let corner = right[0].nonterminal().and_then(|it| group_of.get(&it));
                    if group.is_none() || corner != group || !self.is_nullable(&right[1..]) {
                        self.table.add(left, right)?;
                        continue;
                    }
                    self.table.add(left, vec![right[0]])?;
                    for rest in self.without_empty_word(&right[1..])? {
                        self.table.add(left, [&right[..1], &rest].concat())?;
                    }
                }
            }
        }
        Ok(twins)
    }

    fn twin(&mut self, name: NameId) -> NameId {
        if !self.nullable.contains(name.index()) {
            return name;
        }
        *self.nonempty.entry(name).or_insert_with(|| {
            self.pending.push(name);
            self.table.add_helper(name, "nonempty")
        })
    }

    fn is_nullable(&self, items: &[Item]) -> bool {
        items.iter().all(|it| it.nonterminal().is_some_and(|it| self.nullable.contains(it.index())))
    }

    /// One right side for each symbol that can be the first to derive something.
    fn without_empty_word(&mut self, right: &[Item]) -> Result<Vec<Right>> {
        let mut rights = Vec::new();
        for (position, &item) in right.iter().enumerate() {
            self.table.reserve(rights.len(), rights.len().saturating_mul(right.len()))?;
            let first = item.nonterminal().map_or(item, |it| Item::Nonterminal(self.twin(it)));
            rights.push([&[first], &right[position + 1..]].concat());
            if !self.is_nullable(&[item]) {
                break;
            }
        }
        Ok(rights)
    }
}

/// The start, and each nonterminal that is used other than as the left corner of its own group.
fn goals(table: &Table, groups: &[Vec<NameId>]) -> FxHashSet<NameId> {
    let members =
        groups.iter().zip(0..).flat_map(|(it, index)| it.iter().map(move |&it| (it, index)));
    let group_of: FxHashMap<NameId, usize> = members.collect();
    let mut goals = FxHashSet::from_iter([table.frame.start]);
    for left in table.frame.names.ids() {
        for (position, item) in table.rights(left).iter().flat_map(|it| it.iter().enumerate()) {
            let is_goal = |name: &NameId| position > 0 || group_of.get(name) != group_of.get(&left);
            goals.extend(item.nonterminal().filter(is_goal));
        }
    }
    goals
}

/// The left-corner construction within one group. `A_after_B` derives what is left of an `A` once a
/// `B` is read at its left edge.
fn rewrite_group(group: &[NameId], goals: &FxHashSet<NameId>, table: &mut Table) -> Result<()> {
    let places: FxHashMap<Item, NameId> = (group.iter().enumerate())
        .map(|(place, &name)| (Item::Nonterminal(name), NameId::new(place)))
        .collect();
    let rules: Vec<(NameId, Right)> = (group.iter().enumerate())
        .flat_map(|(place, &name)| {
            table.take(name).into_iter().map(move |it| (NameId::new(place), it))
        })
        .collect();
    // A cycle of unit rules would be left recursion again. Its members have one language, so they
    // can share a remainder.
    let units = rules.iter().filter(|(_, right)| right.len() == 1);
    let units = units.filter_map(|(left, right)| Some((*left, *places.get(&right[0])?)));
    let cycles = Graph::new(group.len(), units).components();
    for &goal in group.iter().filter(|name| goals.contains(name)) {
        let remainders: Vec<NameId> = (cycles.members.iter())
            .map(|cycle| {
                let suffix = format!("after_{}", &table.frame.names[group[cycle[0].index()]]);
                table.add_helper(goal, if cycles.members.len() == 1 { "rest" } else { &suffix })
            })
            .collect();
        let after = |place: NameId| remainders[cycles.of(place)];
        table.add(after(places[&Item::Nonterminal(goal)]), Vec::new())?;
        for (place, right) in &rules {
            let (left, kept) = match places.get(&right[0]) {
                Some(&corner) => (after(corner), &right[1..]),
                None => (goal, &right[..]),
            };
            if !kept.is_empty() || left != after(*place) {
                table.add(left, [kept, &[Item::Nonterminal(after(*place))]].concat())?;
            }
        }
    }
    Ok(())
}
