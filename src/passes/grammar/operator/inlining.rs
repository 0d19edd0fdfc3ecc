//! Putting small helpers back into the rules that use them.

use super::peeling::PASS;
use crate::base::context::Context;
use crate::base::error::Result;
use crate::ir::Cfg;
use crate::passes::grammar::table::{Table, trim, use_counts};

/// Inlining may add so many symbols to save one rule. That is about the length of a rule.
const SYMBOLS_PER_RULE: usize = 6;
/// A larger helper stays, or a chain of helpers would be copied again at each link.
const MOST_SYMBOLS: usize = 64;

/// Inlines each helper that has one rule or one use, where that adds few symbols. A nonterminal
/// stands between terminals, so any of its right sides can take its place.
pub(super) fn inline_helpers(grammar: Cfg, context: &Context) -> Result<Cfg> {
    let uses = use_counts(&grammar);
    let components = grammar.dependencies().components();
    let mut table = Table::new(grammar, context.pass(PASS));
    // For each helper that is finished and may be inlined, how many rules it has.
    let mut rule_counts = vec![0; uses.len()];
    // Helpers have the higher numbers, so within a recursion they come before their users.
    for &left in components.members.iter().flat_map(|members| members.iter().rev()) {
        table.substitute(left, |right| {
            let count = |at: usize| right[at].nonterminal().map_or(0, |it| rule_counts[it.index()]);
            let is_cheap =
                |count: usize| (count - 1).saturating_mul(right.len() - 1) <= SYMBOLS_PER_RULE;
            // Only one helper of several rules is inlined, since two would multiply their rules.
            let several = (0..right.len()).find(|&at| count(at) > 1 && is_cheap(count(at)));
            (0..right.len()).filter(|&at| count(at) == 1 || Some(at) == several).collect()
        })?;
        let (rights, uses) = (table.rights(left), uses[left.index()]);
        let symbols: usize = rights.iter().map(Vec::len).sum();
        let is_worth = match rights {
            [only] => uses.saturating_sub(1).saturating_mul(only.len() - 1) <= SYMBOLS_PER_RULE,
            _ => uses == 1,
        };
        if table.frame.is_helper(left)
            && left != table.frame.start
            && is_worth
            && symbols <= MOST_SYMBOLS
        {
            rule_counts[left.index()] = rights.len();
        }
    }
    Ok(trim(table.into_grammar()))
}
