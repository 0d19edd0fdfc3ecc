//! Merging nonterminals that are sure to have one language.

use itertools::Itertools;

use super::table::{symbol_count, trim};
use super::unit_rules::unit_target;
use crate::ir::{Cfg, Dependencies, Item, NameId, Rule};

/// How often the refinement may read the whole grammar before it gives up and merges nothing.
const MOST_READINGS: usize = 64;

/// Drops useless rules, and merges the nonterminals that are on a cycle of unit rules, that only
/// rename another, or that have equal rules.
pub(super) fn simplify(grammar: Cfg) -> Cfg {
    let mut grammar = trim(grammar);
    if grammar.rules.iter().any(|rule| unit_target(&rule.right).is_some()) {
        let blocks = unit_blocks(&grammar);
        grammar = merge(grammar, &blocks);
    }
    match equal_rule_blocks(&grammar) {
        Some(blocks) => merge(grammar, &blocks),
        None => grammar,
    }
}

/// Numbers the nonterminals alike where unit rules make them equal.
fn unit_blocks(grammar: &Cfg) -> Vec<usize> {
    let unit = |rule: &Rule| Some((rule.left, unit_target(&rule.right)?));
    let units = Dependencies::new(grammar.names.len(), grammar.rules.iter().filter_map(unit));
    let by_left = grammar.rules_by_left();
    let mut blocks = vec![0; grammar.names.len()];
    for members in units.components().members {
        let first = members[0];
        let block = match (members.len(), by_left.get(first.index()), units.uses(first)) {
            (1, [_], [renamed]) => blocks[renamed.index()],
            _ => first.index(),
        };
        members.iter().for_each(|member| blocks[member.index()] = block);
    }
    blocks
}

/// The coarsest partition in which the members of a block have the same rules, block for block.
fn equal_rule_blocks(grammar: &Cfg) -> Option<Vec<usize>> {
    let by_left = grammar.rules_by_left();
    let uses = grammar.rules.iter().flat_map(|rule| rule.nonterminals().map(|n| (n, rule.left)));
    let users = Dependencies::new(grammar.names.len(), uses);
    let mut allowance = MOST_READINGS * (symbol_count(&grammar.rules) + grammar.names.len());
    let mut blocks = vec![0; grammar.names.len()];
    let mut sizes = vec![grammar.names.len()];
    let mut stale: Vec<NameId> = grammar.names.ids().collect();
    while !stale.is_empty() {
        let signature = |name: NameId| -> Vec<Vec<Item>> {
            let rules = by_left.get(name.index()).iter().map(|&at| &grammar.rules[at as usize]);
            let in_blocks = |rule: &Rule| {
                let mut right = rule.right.clone();
                rename(&mut right, |used| NameId::new(blocks[used.index()]));
                right
            };
            rules.map(in_blocks).sorted_unstable().dedup().collect()
        };
        let mut signed: Vec<_> =
            stale.drain(..).map(|name| (blocks[name.index()], signature(name), name)).collect();
        let read = signed.iter().flat_map(|(_, rights, _)| rights).map(Vec::len).sum();
        allowance = allowance.checked_sub(read)?;
        signed.sort_unstable();
        for in_block in signed.chunk_by(|a, b| a.0 == b.0) {
            let block = in_block[0].0;
            let mut parts: Vec<_> = in_block.chunk_by(|a, b| a.1 == b.1).collect();
            // A stale member uses a new block and the others do not, so it leaves them. Where all
            // are stale, the largest part stays.
            if in_block.len() == sizes[block] {
                parts.swap_remove(parts.iter().position_max_by_key(|part| part.len())?);
            }
            for part in parts {
                for &(_, _, name) in part {
                    blocks[name.index()] = sizes.len();
                    stale.extend(users.uses(name));
                }
                sizes[block] -= part.len();
                sizes.push(part.len());
            }
        }
        stale.retain(|name| sizes[blocks[name.index()]] > 1);
        stale.sort_unstable();
        stale.dedup();
    }
    Some(blocks)
}

/// Each block takes the name of the start, or else of the user's first nonterminal in it.
fn merge(mut grammar: Cfg, blocks: &[usize]) -> Cfg {
    let mut names: Vec<Option<NameId>> = vec![None; blocks.len()];
    let preference = |&name: &NameId| (name != grammar.start, grammar.is_helper(name));
    for name in grammar.names.ids().sorted_by_key(preference) {
        names[blocks[name.index()]].get_or_insert(name);
    }
    let merged = |name: NameId| names[blocks[name.index()]].unwrap_or(name);
    grammar.rules.retain_mut(|rule| {
        rule.left = merged(rule.left);
        rename(&mut rule.right, merged);
        unit_target(&rule.right) != Some(rule.left)
    });
    grammar.remove_equal_rules();
    let start = grammar.start;
    grammar.rules.sort_by_key(|rule| (rule.left != start, rule.left));
    grammar
}

fn rename(right: &mut [Item], new_name: impl Fn(NameId) -> NameId) {
    for item in right {
        if let Item::Nonterminal(name) = item {
            *name = new_name(*name);
        }
    }
}
