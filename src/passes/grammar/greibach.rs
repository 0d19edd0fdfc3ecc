//! Greibach normal form by the left-corner construction, which is polynomial. The textbook's
//! construction substitutes rules into each other, which is exponential.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::empty_rules::{remove_empty_rules, restore_empty_word};
use super::equal_nonterminals::simplify;
use super::precedence::flatten_levels;
use super::preterminals::{replace_terminals, spell};
use super::table::Table;
use super::unit_rules::{Keep, remove_unit_rules};
use crate::base::context::Context;
use crate::base::error::Result;
use crate::base::graph::Groups;
use crate::ir::{Cfg, Item, Language, NameId, Rule};

/// So many levels of precedence in a row are flattened. Two levels, as in sums of products, are
/// left as they are written: their result is easier to read, and hardly larger.
const FEWEST_LEVELS: usize = 3;

pub fn gnf(source: &Cfg, context: &Context) -> Result<Cfg> {
    let step = |title: &str, grammar: Cfg| {
        context.step(title, || Language::Cfg(grammar.clone()));
        grammar
    };
    let grammar = simplify(source.clone(), context)?;
    let grammar = simplify(remove_empty_rules(grammar, context)?, context)?;
    let grammar = step("empty and useless rules removed", grammar);
    let grammar = match flatten_levels(&grammar, FEWEST_LEVELS, context)? {
        Some(flat) => step("levels of precedence flattened", simplify(flat, context)?),
        None => grammar,
    };
    let grammar = step("left corners", left_corner_grammar(&grammar, context)?);
    let grammar = simplify(remove_empty_rules(grammar, context)?, context)?;
    let grammar = simplify(remove_unit_rules(grammar, Keep::Used, context)?, context)?;
    let grammar = step("empty and unit rules removed", grammar);

    // Only a remainder's rule can begin with a nonterminal. That one is the source's, whose rules
    // begin with terminals, so one substitution is enough.
    let mut table = Table::new(grammar, context.pass("Greibach normal form"));
    for left in table.frame.names.ids() {
        table.substitute(left, |right| right[0].nonterminal().map(|_| 0).into_iter().collect())?;
    }
    let mut grammar = table.into_grammar();
    replace_terminals(&mut grammar, 1);
    let grammar = simplify(grammar, context)?;
    context.pass("Greibach normal form").clauses(grammar.rules.len())?;
    restore_empty_word(grammar, source, context)
}

/// A grammar in which every rule of a source nonterminal begins with a terminal.
///
/// The remainder `A_after_X` derives what is left of an `A` once its left corner `X` is read:
/// it has `β A_after_B` for each rule `B -> X β`, and `A_after_A` has the empty word too.
fn left_corner_grammar(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    let mut table =
        Table::new(grammar.with_rules(Vec::new()), context.pass("left-corner construction"));
    let by_left = grammar.rules_by_left();
    let mut goals: IndexSet<NameId, FxBuildHasher> = IndexSet::from_iter([grammar.start]);
    let mut done = 0;
    while let Some(&goal) = goals.get_index(done) {
        done += 1;
        let by_corner = rules_by_left_corner(grammar, &by_left, goal);
        let mut remainders: FxHashMap<Item, NameId> = FxHashMap::default();
        let mut remainder = |table: &mut Table, corner: Item| {
            *remainders.entry(corner).or_insert_with(|| {
                let corner = match corner {
                    Item::Nonterminal(name) => grammar.names[name].to_owned(),
                    Item::Terminal(terminal) => spell(terminal, &grammar.alphabet),
                };
                table.add_helper(goal, &format!("after_{corner}"))
            })
        };
        let whole = remainder(&mut table, Item::Nonterminal(goal));
        table.add(whole, Vec::new())?;
        for (corner, rules) in by_corner {
            // A terminal needs no remainder where that would save no rule.
            let is_direct = corner.terminal().is_some()
                && (rules.len() == 1 || rules.iter().all(|rule| rule.left == goal));
            let left = if is_direct { goal } else { remainder(&mut table, corner) };
            if corner.terminal().is_some() && !is_direct {
                table.add(goal, vec![corner, Item::Nonterminal(left)])?;
            }
            for rule in rules {
                goals.extend(rule.right[1..].iter().filter_map(|item| item.nonterminal()));
                let above = remainder(&mut table, Item::Nonterminal(rule.left));
                let kept = &rule.right[usize::from(!is_direct)..];
                table.add(left, [kept, &[Item::Nonterminal(above)]].concat())?;
            }
        }
    }
    Ok(table.into_grammar())
}

/// The rules that can be on the leftmost branch of a tree for `goal`, by their first symbol.
fn rules_by_left_corner<'a>(
    grammar: &'a Cfg,
    by_left: &Groups<u32>,
    goal: NameId,
) -> IndexMap<Item, Vec<&'a Rule>, FxBuildHasher> {
    let mut by_corner = IndexMap::from_iter([(Item::Nonterminal(goal), Vec::new())]);
    let mut done = 0;
    while let Some((&corner, _)) = by_corner.get_index(done) {
        done += 1;
        for &at in corner.nonterminal().map_or(&[][..], |name| by_left.get(name.index())) {
            let rule = &grammar.rules[at as usize];
            by_corner.entry(rule.right[0]).or_default().push(rule);
        }
    }
    by_corner
}
