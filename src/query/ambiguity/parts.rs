//! For a grammar whose LR tables are too large: the tables of its parts. A short word can use only
//! those rules that fit into a word of its length, and these are often few.

use itertools::Itertools;

use super::lengths::Lengths;
use super::proofs::{Attempts, Reading};
use super::turns::{take_turns, turns};
use super::witness::Judge;
use super::{Finding, Scope, table_meter};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::LimitReached;
use crate::ir::Cfg;
use crate::query::tables::Grammar;

/// Each part has at least one more rule for every so many of the last, so that there are few parts.
const RULES_PER_NEW_RULE: usize = 4;

/// `limit` is what stopped the tables of the whole grammar.
pub fn examine(
    source: &Cfg,
    scope: Scope,
    limit: LimitReached,
    context: &Context,
) -> Result<Finding> {
    let (rules, judge) = (by_shortest_word(source), Judge::new(source, context)?);
    let (mut count, mut cleared) = (0, rules.first().and_then(|it| it.0.checked_sub(1)));
    let is_cleared = |cleared: Option<usize>| scope.max_len.is_some() && cleared >= scope.max_len;
    while !is_cleared(cleared)
        && let Some(&(length, _)) = rules.get(count + count / RULES_PER_NEW_RULE)
    {
        count = rules.partition_point(|it| it.0 <= length);
        let Some(&(next_length, _)) = rules.get(count) else { break };
        let part =
            Grammar::new(source, &rules[..count].iter().map(|it| it.1).sorted().collect_vec());
        let Ok(reading) = catch_limit(Reading::of(part, false, &mut table_meter(context)))? else {
            break;
        };
        let max_len = Some(scope.max_len.unwrap_or(usize::MAX).min(next_length - 1));
        match catch_limit(take_turns(&reading, &judge, None, Scope { max_len, ..scope }, context))?
        {
            Ok(Finding::NoneUpTo { limit: None, .. }) => cleared = max_len,
            Ok(Finding::NoneUpTo { length, .. }) => {
                cleared = cleared.max(Some(length).min(max_len));
                break;
            }
            Ok(found) => {
                if scope.cause_count > 1 {
                    context.note(
                        "there may be more causes: only the rules of short words were searched",
                    );
                }
                return Ok(found);
            }
            Err(_) => break,
        }
    }
    let mut attempts = Attempts::new(source, None, context);
    for steps in turns(context) {
        if let Some(method) = attempts.prove(steps)? {
            return Ok(Finding::Unambiguous(method));
        }
    }
    match (cleared, scope.max_len) {
        (_, Some(length)) if is_cleared(cleared) => Ok(Finding::NoneUpTo { length, limit: None }),
        (Some(length), _) => Ok(Finding::NoneUpTo { length, limit: Some(limit) }),
        (None, _) => Err(limit.into()),
    }
}

/// The position of each useful rule, after the length of the shortest word that uses it. Sorted.
fn by_shortest_word(source: &Cfg) -> Vec<(usize, usize)> {
    let grammar = Grammar::useful(source);
    let lengths = Lengths::new(&grammar);
    let rules = grammar.rules.iter().filter(|rule| rule.left != grammar.top).map(|rule| {
        (lengths.around(rule.left).saturating_add(lengths.rest(rule.first)) as usize, rule.position)
    });
    rules.sorted().collect()
}
