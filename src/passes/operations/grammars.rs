//! The operations that keep grammars context-free, and keep their rules.

use itertools::Itertools;

use super::{Operation, joint_alphabet};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Item, NameId, Rule};

/// Union, concatenation, star or reversal. A new start is named after the operation.
pub fn combine(operation: Operation, mut parts: Vec<Cfg>, context: &Context) -> Result<Cfg> {
    if operation == Operation::Reverse {
        parts[0].rules.iter_mut().for_each(|rule| rule.right.reverse());
        return Ok(parts.remove(0));
    }
    let alphabet = joint_alphabet(parts.iter().map(|part| &part.alphabet));
    let mut whole = Cfg { alphabet, ..Cfg::default() };
    let starts = parts.iter().map(|part| Item::Nonterminal(append(&mut whole, part))).collect_vec();
    let left = whole.names.fresh(operation.name());
    let rights = match operation {
        Operation::Union => starts.into_iter().map(|start| vec![start]).collect(),
        Operation::Concat => vec![starts],
        _ => vec![Vec::new(), vec![starts[0], Item::Nonterminal(left)]],
    };
    whole.rules.splice(..0, rights.into_iter().map(|right| Rule { left, right }));
    whole.start = left;
    context.pass("combining the grammars").clauses(whole.rules.len())?;
    Ok(whole)
}

/// Adds the rules of `part` under names that are free, and returns its start.
fn append(whole: &mut Cfg, part: &Cfg) -> NameId {
    let mut names: Vec<Option<NameId>> = vec![None; part.names.len()];
    let mut rename = |whole: &mut Cfg, name: NameId| {
        *names[name.index()].get_or_insert_with(|| match part.is_helper(name) {
            true => whole.add_helper(&part.names[name]),
            false => whole.names.fresh(&part.names[name]),
        })
    };
    for rule in &part.rules {
        let left = rename(whole, rule.left);
        let right = rule.right.iter().map(|&item| match item {
            Item::Terminal(it) => Item::Terminal(whole.alphabet.import(&part.alphabet, it)),
            Item::Nonterminal(name) => Item::Nonterminal(rename(whole, name)),
        });
        let right = right.collect();
        whole.add_rule(left, right);
    }
    rename(whole, part.start)
}
