//! Merging nonterminals that are sure to have one language.

use itertools::Itertools;

use super::effort::Effort;
use super::table::{symbol_count, trim};
use super::unit_rules::{unit_graph, unit_target};
use crate::base::context::Context;
use crate::base::error::Result;
use crate::base::graph::Graph;
use crate::ir::{Cfg, Item, NameId, Rule};

/// How often the refinement may read the whole grammar before it gives up and merges nothing.
/// Merging only saves rules, so it is not worth the quadratic time that its worst case takes.
const MOST_READINGS: u64 = 64;

/// Drops useless rules, and merges the nonterminals that are on a cycle of unit rules, that only
/// rename another, or that have equal rules. It fails only if it is cancelled.
pub fn simplify(grammar: Cfg, context: &Context) -> Result<Cfg> {
    context.check_cancelled()?;
    let mut grammar = trim(grammar);
    if grammar.rules.iter().any(|rule| unit_target(&rule.right).is_some()) {
        context.check_cancelled()?;
        let blocks = unit_blocks(&grammar);
        grammar = merge(grammar, &blocks);
    }
    Ok(match twin_blocks(&grammar, context)? {
        Some(blocks) => merge(grammar, &blocks),
        None => grammar,
    })
}

/// A block number for each nonterminal, the same for those that have the same rules, block for block.
/// `None` if that takes too long to find.
pub fn twin_blocks(grammar: &Cfg, context: &Context) -> Result<Option<Vec<usize>>> {
    let blocks = equal_rule_blocks(grammar, &mut Effort::new(context));
    context.check_cancelled().map(|()| blocks)
}

/// A block number for each nonterminal. Those that unit rules make equal get the same number.
fn unit_blocks(grammar: &Cfg) -> Vec<usize> {
    let units = unit_graph(grammar);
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
/// It is found by fingerprints, and then checked, since fingerprints can collide.
fn equal_rule_blocks(grammar: &Cfg, effort: &mut Effort) -> Option<Vec<usize>> {
    let by_left = grammar.rules_by_left();
    let rules_of =
        |name: NameId| by_left.get(name.index()).iter().map(|&at| &grammar.rules[at as usize]);
    let blocks = refine(grammar, rules_of, effort)?;
    let signature = |name: NameId| {
        let in_blocks = |rule: &Rule| {
            let mut right = rule.right.clone();
            rename(&mut right, |used| NameId::new(blocks[used.index()]));
            right
        };
        rules_of(name).map(in_blocks).sorted_unstable().dedup().collect_vec()
    };
    let block = |name: &NameId| blocks[name.index()];
    let names = grammar.names.ids().sorted_unstable_by_key(block).collect_vec();
    // The check reads each rule once more, which only a cancellation may cut short.
    effort.allow(u64::MAX);
    let is_uniform = |members: &[NameId]| {
        members.len() == 1
            || (effort.spend(members.iter().map(|it| by_left.get(it.index()).len()).sum()).is_ok()
                && members.iter().copied().map(signature).all_equal())
    };
    names.chunk_by(|a, b| block(a) == block(b)).all(is_uniform).then_some(blocks)
}

/// Splits blocks until their members have the same fingerprint. A nonterminal is stale, and is
/// read again, when one that it uses has moved to a new block.
fn refine<'a, Rules: Iterator<Item = &'a Rule>>(
    grammar: &Cfg,
    rules_of: impl Fn(NameId) -> Rules,
    effort: &mut Effort,
) -> Option<Vec<usize>> {
    let uses = grammar
        .names
        .ids()
        .flat_map(|left| rules_of(left).flat_map(Rule::nonterminals).map(move |used| (used, left)));
    let mut last_user = vec![None; grammar.names.len()];
    let uses = uses.filter(|&(used, left)| last_user[used.index()].replace(left) != Some(left));
    let users = Graph::new(grammar.names.len(), uses);
    effort.allow(MOST_READINGS * (symbol_count(&grammar.rules) + grammar.names.len()) as u64);
    let mut blocks = vec![0; grammar.names.len()];
    let mut sizes = vec![grammar.names.len()];
    let mut stale: Vec<NameId> = grammar.names.ids().collect();
    let (mut signed, mut prints) = (Vec::new(), Vec::new());
    while !stale.is_empty() {
        signed.clear();
        for name in stale.drain(..) {
            for rule in rules_of(name) {
                effort.spend(rule.right.len()).ok()?;
                let code = |&item: &Item| item_code(item, |used| blocks[used.index()]);
                prints.push(fingerprint(rule.right.iter().map(code)));
            }
            prints.sort_unstable();
            signed.push((blocks[name.index()], fingerprint(prints.drain(..).dedup()), name));
        }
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

/// An item as a number for a [`fingerprint`], given a number for each nonterminal.
pub fn item_code(item: Item, number: impl Fn(NameId) -> usize) -> u64 {
    match item {
        Item::Nonterminal(name) => !(number(name) as u64),
        Item::Terminal(range) => u64::from(range.first.code()) << 32 | u64::from(range.last.code()),
    }
}

/// A hash that has 64 bits on every machine, which that of the hash maps does not.
pub fn fingerprint(values: impl Iterator<Item = u64>) -> u64 {
    // 2^64 divided by the golden ratio, the usual multiplier for spreading bits.
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    values.fold(ODD, |print, value| {
        let product = u128::from(print ^ value) * u128::from(ODD);
        (product >> 64) as u64 ^ product as u64
    })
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
