//! Mohri and Nederhof's construction (2001): a recursion forgets where it has to return to.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::nesting::{Cycles, uses};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Cfg, Item, NameId};

/// Makes each group that embeds itself right-linear, in the [solid part](Cfg::solid_part) of a
/// grammar. `A -> x B y` becomes `A -> x B` and `B_end -> y A_end`.
///
/// No word is lost. None is gained where the group is one nonterminal that recurs only at the ends
/// of its rules, as in `E -> E + E | - E | n`: any operator may follow any operand there.
pub fn flatten(grammar: &Cfg, meter: &mut Meter) -> Result<Cfg> {
    let uses = uses(grammar);
    let (cycles, by_left) = (Cycles::of(grammar, &uses), grammar.rules_by_left());
    let kept = grammar.rules.iter().filter(|rule| !cycles.embeds_itself(rule.left));
    let mut flat = grammar.with_rules(kept.cloned().collect());
    // The paper lets a word stop at the end of any member. With a copy of the group for each member
    // that is used from outside, it stops only at the end of that one, and the result is closer.
    let entries = uses.iter().filter(|it| !cycles.are_together(it.user, it.used)).map(|it| it.used);
    for entry in entries.chain([grammar.start]).filter(|&it| cycles.embeds_itself(it)).unique() {
        let members = cycles.group_of(entry);
        let copy = |&name: &NameId| {
            let text = &grammar.names[name];
            let start = if name == entry { name } else { flat.add_helper(text) };
            (name, (start, flat.add_helper(&format!("{text}_end"))))
        };
        let copies: FxHashMap<NameId, (NameId, NameId)> = members.iter().map(copy).collect();
        for &rule in members.iter().flat_map(|name| by_left.get(name.index())) {
            let rule = &grammar.rules[rule as usize];
            let ((mut left, own_end), mut right) = (copies[&rule.left], Vec::new());
            for &item in &rule.right {
                let Some(&(start, end)) = item.nonterminal().and_then(|it| copies.get(&it)) else {
                    right.push(item);
                    continue;
                };
                right.push(Item::Nonterminal(start));
                flat.add_rule(std::mem::replace(&mut left, end), std::mem::take(&mut right));
            }
            right.push(Item::Nonterminal(own_end));
            flat.add_rule(left, right);
            meter.clauses(flat.rules.len())?;
        }
        flat.add_rule(copies[&entry].1, Vec::new());
    }
    flat.remove_equal_rules();
    Ok(flat)
}
