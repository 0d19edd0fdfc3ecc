//! The turns that the searches and the attempts at a proof take on one grammar's tables.

use super::causes::Causes;
use super::ground::Ground;
use super::lengths::Lengths;
use super::proofs::{Attempts, Reading};
use super::search::{Progress, Search};
use super::witness::Judge;
use super::{Finding, GROWTH, PASS, Scope};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::{LimitReached, Resource};

/// The steps of each method in the first turn, which settles most grammars in milliseconds.
pub const FIRST_TURN: u64 = 1 << 16;
/// The last turn has this part of the limit on steps, which is about one for each method.
const SHARES: u64 = 4;

/// The steps that each method has in each turn.
pub fn turns(context: &Context) -> impl Iterator<Item = u64> + use<> {
    let last = context.limits.max_steps / SHARES;
    std::iter::successors(Some(FIRST_TURN.min(last)), move |&steps| {
        (steps < last).then(|| steps.saturating_mul(GROWTH).min(last))
    })
}

pub fn take_turns(
    reading: &Reading,
    judge: &Judge,
    mut attempts: Option<&mut Attempts>,
    scope: Scope,
    context: &Context,
) -> Result<Finding> {
    let lengths = Lengths::new(&reading.grammar);
    let mut ground = Ground::new(&reading.grammar, &reading.firsts, &reading.table, &lengths);
    let mut search = Search::new(scope.max_len);
    reading.table.conflicts.iter().for_each(|conflict| search.seed(conflict, None, &mut ground));
    let mut meter = context.pass(PASS);
    // Why the search among all conflicts is over, if it is.
    let mut ending: Option<Option<LimitReached>> = None;
    let mut witness = None;
    for (turn, steps) in turns(context).enumerate() {
        if ending.is_none() {
            let most = steps.saturating_mul(2);
            match catch_limit(search.run(most, &mut ground, &mut meter))? {
                Ok(Progress::Found(runs)) => {
                    witness = judge.checked(runs)?.or(witness);
                    break;
                }
                Ok(Progress::Paused) => {}
                Ok(Progress::Ended) => ending = Some(None),
                Err(limit) => ending = Some(Some(limit)),
            }
        }
        if witness.is_none() && turn > 0 && ending != Some(None) {
            let mut causes = Causes::new(judge, None, scope.max_len);
            causes.find(1, steps, &mut ground, context)?;
            witness = causes.found.pop();
        }
        if witness.is_none()
            && let Some(attempts) = &mut attempts
            && let Some(method) = attempts.prove(steps)?
        {
            return Ok(Finding::Unambiguous(method));
        }
    }
    let least_length = search.least_length();
    drop(search);
    let Some(witness) = witness else {
        if let (Some(None), Some(length)) = (&ending, scope.max_len) {
            return Ok(Finding::NoneUpTo { length, limit: None });
        }
        let out_of_steps =
            || context.limit_reached(PASS, Resource::Steps, context.limits.max_steps);
        let limit = ending.flatten().unwrap_or_else(out_of_steps);
        let Some(length) = least_length.checked_sub(1) else { return Err(limit.into()) };
        return Ok(Finding::NoneUpTo { length, limit: Some(limit) });
    };
    let mut causes = Causes::new(judge, scope.precedence, scope.max_len);
    causes.add(witness);
    if scope.cause_count > 1 {
        causes.find(scope.cause_count, context.limits.max_steps, &mut ground, context)?;
    }
    let open_count = if causes.found.len() < scope.cause_count { causes.open_count } else { 0 };
    Ok(Finding::Ambiguous { witnesses: causes.found, least_length, open_count })
}
