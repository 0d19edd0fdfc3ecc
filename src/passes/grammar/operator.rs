//! Operator form: no two nonterminals side by side.
//!
//! `A -> B C` becomes `A -> B a C_after_a` for each terminal `a` that can begin a `C`, or its mirror
//! image. Taking that terminal off is called peeling.

mod inlining;
mod peeling;
mod quotients;

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use super::chomsky::split_rules;
use super::empty_rules::{drop_empty_symbols, remove_empty_rules, restore_empty_word};
use super::equal_nonterminals::simplify;
use super::fallback::{catch_limit, least_need};
use super::side::Side;
use super::table::{Table, trim};
use crate::base::context::Context;
use crate::base::error::Result;
use crate::base::limits::LimitReached;
use crate::ir::{Cfg, CfgClass, Item, Language};
use inlining::inline_helpers;
use peeling::{PASS, Peeling, Policy};

/// The bias and the weight of each [`Policy`] that is tried, on both sides. The costs are estimates,
/// so each of these gives the smallest result for some real grammars. The first suits the largest.
const TRIALS: [(f64, f64); 3] = [(1.0, 4.0), (1.0, 1.0), (2.0, 0.0)];
/// The trials end once they have counted so many rules, which takes about half a second.
const MOST_RULES_COUNTED: usize = 500_000;

pub fn operator(source: &Cfg, context: &Context) -> Result<Cfg> {
    let finish = |grammar: Cfg| {
        context.pass(PASS).clauses(grammar.rules.len())?;
        restore_empty_word(grammar, source, context)
    };
    let mut grammar = trim(source.clone());
    drop_empty_symbols(&mut grammar);
    let is_in_form = |grammar: &Cfg| grammar.violation(CfgClass::Operator).is_none();
    if is_in_form(&grammar) {
        // This may halve a rule, and so put two helpers side by side.
        grammar = trim(remove_empty_rules(grammar, context)?);
        if is_in_form(&grammar) {
            return finish(grammar);
        }
    }
    let grammar = set_runs_apart(simplify(grammar, context)?, context)?;
    let (mut paired, mut failures) = (Vec::new(), Vec::new());
    for side in Side::BOTH {
        match catch_limit(into_pairs(&grammar, side, context))? {
            Ok(pairs) => paired.push((side, pairs)),
            Err(failure) => failures.push(failure),
        }
    }
    let result = match smallest_peeling(&paired, &mut failures, context)? {
        Some((paired, peeling)) => {
            context.step("pairs set apart, empty rules removed", || Language::Cfg(paired.clone()));
            let grammar = simplify(peeling.into_grammar(), context)?;
            context.step("pairs peeled", || Language::Cfg(grammar.clone()));
            inline_helpers(grammar, context).and_then(finish)
        }
        None => Err(failures.remove(0).into()),
    };
    result.map_err(|failure| least_need(failure, failures))
}

/// The best policy depends on the grammar, so several are counted and only the best is written.
/// It comes with the grammar that it peels. If there is none, every trial is in `failures`.
fn smallest_peeling<'g, 'a>(
    paired: &'g [(Side, Cfg)],
    failures: &mut Vec<LimitReached>,
    context: &Context<'a>,
) -> Result<Option<(&'g Cfg, Peeling<'a>)>> {
    let (mut best, mut counted): (Option<(&Cfg, Peeling)>, _) = (None, 0);
    for ((bias, weight), &(side, ref grammar)) in iproduct!(TRIALS, paired) {
        let to_beat = best.as_ref().map_or(usize::MAX, |(_, best)| best.rule_count);
        let policy = Policy { side, bias, weight };
        match catch_limit(Peeling::smaller_than(to_beat, grammar, policy, context))? {
            Ok(Some(peeling)) => best = Some((grammar, peeling)),
            Ok(None) => {}
            Err(failure) => failures.push(failure),
        }
        counted += best.as_ref().map_or(0, |(_, best)| best.rule_count);
        if counted > MOST_RULES_COUNTED {
            break;
        }
    }
    Ok(best)
}

/// Splits the runs into pairs, such that the nonterminal whose `side` is peeled is no new helper.
/// Empty rules go after that, so that a pair has at most three variants.
fn into_pairs(grammar: &Cfg, side: Side, context: &Context) -> Result<Cfg> {
    let is_long = |right: &[Item]| right.len() > 2 && right.iter().all(is_nonterminal);
    let grammar = split_rules(grammar, side.other(), is_long, context)?;
    simplify(remove_empty_rules(grammar, context)?, context)
}

fn is_nonterminal(item: &Item) -> bool {
    item.nonterminal().is_some()
}

/// Moves each run of nonterminals that has a terminal beside it to a helper. Rules of a nonterminal
/// that differ only in their one run share that helper.
fn set_runs_apart(grammar: Cfg, context: &Context) -> Result<Cfg> {
    let mut table = Table::new(grammar, context.pass(PASS));
    for left in table.frame.names.ids() {
        let rights = table.take(left);
        let mut shared = FxHashMap::default();
        for right in &rights {
            let parts = right.chunk_by(|a, b| is_nonterminal(a) && is_nonterminal(b)).collect_vec();
            let run_count = parts.iter().filter(|part| part.len() > 1).count();
            if run_count == 0 || parts.len() == 1 {
                table.add(left, right.clone())?;
                continue;
            }
            let (mut kept, mut start) = (Vec::with_capacity(parts.len()), 0);
            for part in parts {
                let end = start + part.len();
                kept.push(match part {
                    &[item] => item,
                    run => {
                        let mut add = || table.add_helper(left, "run");
                        let helper = match run_count {
                            1 => {
                                *shared.entry((&right[..start], &right[end..])).or_insert_with(add)
                            }
                            _ => add(),
                        };
                        table.add(helper, run.to_vec())?;
                        Item::Nonterminal(helper)
                    }
                });
                start = end;
            }
            table.add(left, kept)?;
        }
        table.remove_equal_rules(left)?;
    }
    Ok(table.into_grammar())
}
