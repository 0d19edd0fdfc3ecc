//! Removing empty rules in linear space, and putting the empty word back.

use fixedbitset::FixedBitSet;

use crate::base::context::Context;
use crate::base::error::Result;
use crate::ir::{Cfg, Efs, Item, Rule};
use crate::passes::notation::cfg_to_regular_efs;

/// A rule with k nullable symbols has 2^k variants, so one with more than this is split first.
/// A lower value gives more helpers, and a higher one more variants.
const MOST_NULLABLE: usize = 5;

/// The grammar as a regular EFS. Rules that have no nullable symbol stay as they are.
pub fn regular_efs(grammar: &Cfg, context: &Context) -> Result<Efs> {
    Ok(cfg_to_regular_efs(remove_empty_rules(grammar.clone(), context)?))
}

/// Each nonterminal keeps its language, except for the empty word.
pub fn remove_empty_rules(mut grammar: Cfg, context: &Context) -> Result<Cfg> {
    if grammar.rules.iter().all(|rule| !rule.right.is_empty()) {
        return Ok(grammar);
    }
    let mut meter = context.pass("removal of empty rules");
    halve_nullable_rules(&mut grammar);
    let nullable = grammar.nullable();
    for Rule { left, right } in std::mem::take(&mut grammar.rules) {
        let mut variants = variants(&right, &nullable);
        variants.retain(|variant| !variant.is_empty() && *variant != [Item::Nonterminal(left)]);
        variants.into_iter().for_each(|variant| grammar.add_rule(left, variant));
        meter.clauses(grammar.rules.len())?;
    }
    grammar.remove_equal_rules();
    Ok(grammar)
}

/// A right side in every way of leaving nullable symbols out, the whole one first.
pub fn variants(right: &[Item], nullable: &FixedBitSet) -> Vec<Vec<Item>> {
    let mut variants: Vec<Vec<Item>> = vec![Vec::with_capacity(right.len())];
    for &item in right {
        let without = if is_in(item, nullable) { variants.clone() } else { Vec::new() };
        variants.iter_mut().for_each(|variant| variant.push(item));
        variants.extend(without);
    }
    variants
}

/// Drops the symbols that derive the empty word alone, and halves each rule until it has few
/// nullable ones. Halves keep the chains of unit rules short; one symbol at a time would make
/// their removal quadratic.
pub fn halve_nullable_rules(grammar: &mut Cfg) {
    drop_empty_symbols(grammar);
    halve_rules(grammar, MOST_NULLABLE);
}

/// Halves each rule until it has at most so many nullable symbols.
pub fn halve_rules(grammar: &mut Cfg, most_nullable: usize) {
    let mut nullable = grammar.nullable();
    let mut origins: Vec<_> = grammar.rules.iter().map(|rule| rule.left).collect();
    let mut index = 0;
    while let Some(Rule { right, .. }) = grammar.rules.get(index) {
        let optional: Vec<usize> =
            (0..right.len()).filter(|&at| is_in(right[at], &nullable)).collect();
        if optional.len() > most_nullable {
            let (first, second) = right.split_at(optional[optional.len() / 2]);
            let wanted = format!("{}_part", &grammar.names[origins[index]]);
            let halves = [first.to_vec(), second.to_vec()].map(|half| {
                let helper = grammar.add_helper(&wanted);
                if half.iter().all(|&item| is_in(item, &nullable)) {
                    nullable.grow_and_insert(helper.index());
                }
                grammar.add_rule(helper, half);
                origins.push(origins[index]);
                Item::Nonterminal(helper)
            });
            grammar.rules[index].right = halves.to_vec();
        }
        index += 1;
    }
}

/// Drops the symbols that derive the empty word alone.
pub fn drop_empty_symbols(grammar: &mut Cfg) {
    let mut only_empty = grammar.nullable();
    only_empty.difference_with(&grammar.derives_symbols());
    for rule in &mut grammar.rules {
        rule.right.retain(|&item| !is_in(item, &only_empty));
    }
}

pub fn is_in(item: Item, names: &FixedBitSet) -> bool {
    item.nonterminal().is_some_and(|name| names.contains(name.index()))
}

/// Gives a normal form the empty word if `source` has it, through a start that is on no right side.
pub fn restore_empty_word(mut grammar: Cfg, source: &Cfg, context: &Context) -> Result<Cfg> {
    if !source.nullable()[source.start.index()] {
        return Ok(grammar);
    }
    let old_start = grammar.start;
    let mut rules = Vec::new();
    if grammar.rules.iter().flat_map(Rule::nonterminals).any(|name| name == old_start) {
        grammar.start = grammar.add_helper(&format!("{}0", &grammar.names[old_start]));
        let of_start = grammar.rules.iter().filter(|rule| rule.left == old_start);
        rules.extend(of_start.map(|rule| Rule { left: grammar.start, right: rule.right.clone() }));
    }
    rules.append(&mut grammar.rules);
    let after_start = rules.iter().take_while(|rule| rule.left == grammar.start).count();
    rules.insert(after_start, Rule { left: grammar.start, right: Vec::new() });
    context.pass("restoring the empty word").clauses(rules.len())?;
    Ok(Cfg { rules, ..grammar })
}
