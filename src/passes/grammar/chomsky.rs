//! Chomsky normal form, and the reducing EFS that it gives.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::empty_rules::{halve_nullable_rules, remove_empty_rules, restore_empty_word};
use super::equal_nonterminals::simplify;
use super::fallback::{catch_limit, least_need};
use super::preterminals::replace_terminals;
use super::side::Side;
use super::table::Table;
use super::unit_rules::{Keep, remove_unit_rules};
use crate::base::context::Context;
use crate::base::error::Result;
use crate::ir::{Cfg, Efs, Item, Language, NameId};
use crate::passes::notation::cfg_to_regular_efs;

pub fn cnf(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    finish_smallest_form(grammar, context, |form| restore_empty_word(form, grammar, context))
}

/// Yamamoto, Theorem 6: a grammar in Chomsky normal form, written as an EFS, is reducing.
pub fn reducing(grammar: &Cfg, context: &Context) -> Result<Efs> {
    let normal_form = smallest_form(grammar, context)?;
    context.step("Chomsky normal form", || Language::Cfg(normal_form.clone()));
    Ok(cfg_to_regular_efs(normal_form))
}

/// Chomsky normal form, without the empty word.
pub fn smallest_form(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    finish_smallest_form(grammar, context, Ok)
}

/// Long rules can share their beginnings or their ends. Which saves more depends on the grammar.
fn finish_smallest_form(
    grammar: &Cfg,
    context: &Context,
    finish: impl FnOnce(Cfg) -> Result<Cfg>,
) -> Result<Cfg> {
    let mut grammar = simplify(grammar.clone(), context)?;
    context.step("useless rules removed, equal nonterminals merged", || {
        Language::Cfg(grammar.clone())
    });
    halve_nullable_rules(&mut grammar);
    let attempt = |side| catch_limit(normalize(&grammar, side, &context.without_steps()));
    let (left, right) = (attempt(Side::Left)?, attempt(Side::Right)?);
    let size = |form: &Result<Cfg, _>| form.as_ref().map_or(usize::MAX, |form| form.rules.len());
    let (side, form, other) = if size(&right) < size(&left) {
        (Side::Right, right, left)
    } else {
        (Side::Left, left, right)
    };
    // Only the steps of the better side are shown, so that side is run again to show them.
    let form = match context.on_step {
        Some(_) => normalize(&grammar, side, context),
        None => form.map_err(Into::into),
    };
    form.and_then(finish).map_err(|failure| least_need(failure, other.err()))
}

/// Splitting comes first, because it keeps the removal of empty rules linear.
fn normalize(grammar: &Cfg, side: Side, context: &Context) -> Result<Cfg> {
    let step = |title: &str, grammar: Cfg| {
        context.step(title, || Language::Cfg(grammar.clone()));
        grammar
    };
    let grammar = split_rules(grammar, side, |right| right.len() > 2, context)?;
    let grammar = step("long rules split", simplify(grammar, context)?);
    let grammar =
        step("empty rules removed", simplify(remove_empty_rules(grammar, context)?, context)?);
    let mut grammar = step("unit rules removed", remove_unit_rules(grammar, Keep::Used, context)?);
    replace_terminals(&mut grammar, 0);
    let grammar = simplify(grammar, context)?;
    context.pass("Chomsky normal form").clauses(grammar.rules.len())?;
    Ok(grammar)
}

/// Takes one symbol at a time off the given side of each long rule. The rules of a nonterminal
/// that have the same symbol there share a helper for the rest.
pub fn split_rules(
    grammar: &Cfg,
    side: Side,
    is_long: impl Fn(&[Item]) -> bool,
    context: &Context,
) -> Result<Cfg> {
    let mut table = Table::new(grammar.with_rules(Vec::new()), context.pass("splitting of rules"));
    let by_left = grammar.rules_by_left();
    for origin in grammar.names.ids() {
        let rules = by_left.get(origin.index()).iter().map(|&at| &grammar.rules[at as usize]);
        let mut pending: Vec<(NameId, Vec<&[Item]>)> =
            vec![(origin, rules.map(|rule| rule.right.as_slice()).collect())];
        let mut helper_count = 0;
        while let Some((left, rights)) = pending.pop() {
            let mut rests: IndexMap<Item, Vec<&[Item]>, FxBuildHasher> = IndexMap::default();
            for right in rights {
                match side.split(right) {
                    Some((&end, rest)) if is_long(right) => {
                        rests.entry(end).or_default().push(rest)
                    }
                    _ => table.add(left, right.to_vec())?,
                }
            }
            for (end, rests) in rests {
                helper_count += 1;
                let helper = table.add_helper(origin, &helper_count.to_string());
                table.add(left, side.arrange([end, Item::Nonterminal(helper)]).to_vec())?;
                pending.push((helper, rests));
            }
        }
    }
    Ok(table.into_grammar())
}
