//! Which rule uses which, and the start of a grammar, which ANTLR leaves to the caller.

use fixedbitset::FixedBitSet;

use super::grammar::Rules;
use super::syntax::{EOF, Expression, is_token_name};
use crate::ir::{Dependencies, NameId};

/// Each rule with each rule that it calls, by their positions.
pub fn calls<'a>(rules: &'a Rules) -> impl Iterator<Item = (NameId, NameId)> + 'a {
    rules.values().enumerate().flat_map(move |(caller, placed)| {
        let called = placed.rule.called_names().filter_map(|name| rules.get_index_of(name));
        called.map(move |called| (NameId::new(caller), NameId::new(called)))
    })
}

/// The rules that call one of `called`, directly or not, and those themselves.
pub fn callers(rules: &Rules, called: impl IntoIterator<Item = NameId>) -> FixedBitSet {
    Dependencies::new(rules.len(), calls(rules).map(|(caller, called)| (called, caller)))
        .reachable(called)
}

/// The positions of the rules that have an expression that passes `test`.
pub fn rules_with(rules: &Rules, test: impl Fn(&Expression) -> bool) -> Vec<NameId> {
    let positions = (0..rules.len()).filter(|&it| rules[it].rule.body.expressions().any(&test));
    positions.map(NameId::new).collect()
}

/// Of the parser rules that no other calls, the first that leads to `EOF`, unless the first that
/// leads to the file's first rule covers more of the grammar.
pub fn default_start<'a>(rules: &Rules<'a>) -> Option<&'a str> {
    let mut is_root: FixedBitSet =
        (0..rules.len()).filter(|&it| !rules[it].rule.is_lexer_rule()).collect();
    is_root.grow(rules.len());
    calls(rules)
        .filter(|(caller, called)| caller != called)
        .for_each(|it| is_root.remove(it.1.index()));
    let first_root_above = |called| callers(rules, called).intersection(&is_root).next();
    let first = rules.keys().position(|name| !is_token_name(name))?;
    let by_order = first_root_above(vec![NameId::new(first)]).unwrap_or(first);
    let is_end = |it: &Expression| matches!(it, Expression::TokenName(name) if name == EOF);
    let graph = Dependencies::new(rules.len(), calls(rules));
    let size = |rule: usize| graph.reachable([NameId::new(rule)]).count_ones(..);
    let by_end = first_root_above(rules_with(rules, is_end));
    let start = by_end.filter(|&rule| size(rule) >= size(by_order)).unwrap_or(by_order);
    rules.get_index(start).map(|(name, _)| *name)
}
