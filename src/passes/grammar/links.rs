//! Collapsing chains of rules.

use super::table::use_counts;
use crate::ir::{Cfg, Item, Rule};

/// Inlines each link: a nonterminal that is used once, and whose only rule has at most one
/// nonterminal. That never adds a symbol. The grammar must have no useless rule.
pub fn inline_links(mut grammar: Cfg) -> Cfg {
    let by_left = grammar.rules_by_left();
    let uses = use_counts(&grammar);
    let link = |item: Item| {
        let name = item.nonterminal().filter(|&name| name != grammar.start)?;
        let &[only] = by_left.get(name.index()) else { return None };
        let rule = &grammar.rules[only as usize];
        (uses[name.index()] == 1 && rule.nonterminals().nth(1).is_none()).then_some(&rule.right)
    };
    let inline = |rule: &Rule| {
        let mut right = Vec::new();
        let mut pending: Vec<Item> = rule.right.iter().rev().copied().collect();
        while let Some(item) = pending.pop() {
            match link(item) {
                Some(inner) => pending.extend(inner.iter().rev()),
                None => right.push(item),
            }
        }
        Rule { left: rule.left, right }
    };
    let kept = grammar.rules.iter().filter(|rule| link(Item::Nonterminal(rule.left)).is_none());
    grammar.rules = kept.map(inline).collect();
    grammar.remove_equal_rules();
    grammar
}
