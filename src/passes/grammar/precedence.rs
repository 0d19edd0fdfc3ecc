//! Flattening levels of precedence, which shape the parse trees but not the language.
//!
//! A level `A` derives `B (α B)*` for some operators `α`. If `B` is a level that derives `C (β C)*`,
//! then `A` derives `C ((α | β) C)*`. The left-corner construction is cubic in the number of
//! levels, and linear in the operators of one.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::table::{Right, Table};
use super::unit_rules::unit_target;
use crate::base::context::Context;
use crate::base::error::Result;
use crate::ir::{Cfg, Item, NameId};

struct Level {
    operand: NameId,
    operators: Vec<Right>,
}

/// Each nonterminal that is still used keeps its language. The grammar must have no empty rule and
/// no cycle of unit rules. A tower is a run of levels, each the operand of the one before.
/// `None` if no tower has `fewest_levels` levels.
pub fn flatten_levels(
    grammar: &Cfg,
    fewest_levels: usize,
    context: &Context,
) -> Result<Option<Cfg>> {
    let mut table = Table::new(grammar.clone(), context.pass("flattening of precedence"));
    let levels: Vec<Option<Level>> = grammar.names.ids().map(|name| level(&table, name)).collect();
    let level_of = |name: NameId| levels[name.index()].as_ref();
    let mut used: IndexSet<NameId, FxBuildHasher> = IndexSet::from_iter([grammar.start]);
    let (mut done, mut has_changed) = (0, false);
    while let Some(&left) = used.get_index(done) {
        done += 1;
        let tower: Vec<&Level> =
            std::iter::successors(level_of(left), |level| level_of(level.operand)).collect();
        if let Some(lowest) = tower.last().filter(|_| tower.len() >= fewest_levels) {
            has_changed = true;
            let [whole, operand] = [left, lowest.operand].map(|name| [Item::Nonterminal(name)]);
            table.take(left);
            for operator in tower.iter().flat_map(|level| &level.operators) {
                table.add(left, [&whole, &operator[..], &operand].concat())?;
            }
            table.add(left, operand.to_vec())?;
        }
        used.extend(table.rights(left).iter().flatten().filter_map(|item| item.nonterminal()));
    }
    Ok(has_changed.then(|| table.into_grammar()))
}

/// `name` as a level, if its rules are `A -> B` and others in one of the usual ways.
fn level(table: &Table, name: NameId) -> Option<Level> {
    let (units, others): (Vec<&Right>, Vec<&Right>) =
        table.rights(name).iter().partition(|right| unit_target(right).is_some());
    let [unit] = units[..] else { return None };
    let (operand, whole) = (unit[0], Item::Nonterminal(name));
    // `A α A` goes with either side, but `A α B` and `B β A` together would keep `α` after `β`.
    let recursive = |ends: [Item; 2]| {
        let operator = |right: &&Right| match right[..] {
            [first, ref inner @ .., last] if [ends, [whole; 2]].contains(&[first, last]) => {
                Some(inner.to_vec())
            }
            _ => None,
        };
        others.iter().map(operator).collect::<Option<Vec<Right>>>()
    };
    let operators = recursive([whole, operand]).or_else(|| recursive([operand, whole])).or_else(
        || match others[..] {
            [only] if only.len() == 2 && only[0] == operand => {
                repeated_operators(table, only[1].nonterminal()?, operand)
            }
            _ => None,
        },
    )?;
    Some(Level { operand: operand.nonterminal()?, operators })
}

/// The operators `α`, if `list` derives `(α operand)+`. EBNF and LL grammars write levels so.
fn repeated_operators(table: &Table, list: NameId, operand: Item) -> Option<Vec<Right>> {
    let (rights, list) = (table.rights(list), [Item::Nonterminal(list)]);
    let once: BTreeSet<&[Item]> =
        rights.iter().map(Vec::as_slice).filter(|right| !right.contains(&list[0])).collect();
    let repeats = |rest: fn(&'_ [Item], [Item; 1]) -> Option<&[Item]>| {
        let again: BTreeSet<_> = rights.iter().filter_map(|right| rest(right, list)).collect();
        again == once && rights.len() == 2 * once.len()
    };
    if !repeats(|right, list| right.strip_prefix(&list))
        && !repeats(|right, list| right.strip_suffix(&list))
    {
        return None;
    }
    once.iter().map(|right| Some(right.strip_suffix(&[operand])?.to_vec())).collect()
}
