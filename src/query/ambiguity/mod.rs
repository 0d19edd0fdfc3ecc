//! Whether some word has two trees. The search for such a word takes turns with the attempts to
//! prove that there is none. `docs/ambiguity.md` has the argument for each method.

mod causes;
mod certificate;
mod checker;
mod ground;
mod lengths;
mod overlap;
mod proofs;
mod replay;
mod rivalry;
mod search;
mod stacks;
mod witness;

use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::{LimitReached, Limits, Resource};
use crate::ir::{Cfg, Precedence};
use causes::Causes;
use ground::Ground;
use lengths::Lengths;
pub use proofs::Unambiguity;
use proofs::{Attempts, Reading, TABLE_STEPS_PER_STEP};
use search::{Progress, Search};
use witness::Judge;
pub use witness::{Node, Step, Witness};

const PASS: &str = "the search for ambiguity";
/// The steps of each method in the first turn, which settles most grammars in milliseconds.
const FIRST_TURN: u64 = 1 << 16;
/// Each turn is so much longer than the last that work which is begun again costs little.
const GROWTH: u64 = 6;
/// The last turn has this part of the limit on steps, which is about one for each method.
const SHARES: u64 = 4;

#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub max_len: Option<usize>,
    /// How many different causes are wanted.
    pub cause_count: usize,
    pub precedence: Option<&'a Precedence>,
}

pub enum Finding {
    Unambiguous(Unambiguity),
    Ambiguous {
        /// At least one.
        witnesses: Vec<Witness>,
        /// No word with two trees is shorter.
        least_length: usize,
        /// The conflicts that were given up while more causes were wanted.
        open_count: usize,
    },
    NoneUpTo {
        length: usize,
        limit: Option<LimitReached>,
    },
}

pub fn examine(source: &Cfg, scope: Scope, context: &Context) -> Result<Finding> {
    let max_steps = context.limits.max_steps.saturating_mul(TABLE_STEPS_PER_STEP);
    let for_tables = context.with_limits(Limits { max_steps, ..context.limits });
    let reading = Reading::new(source, false, &mut for_tables.pass("building the LR tables"))?;
    let mut attempts = Attempts::new(source, Some(&reading), context);
    if reading.table.conflicts.is_empty()
        && let Some(method) = attempts.prove(FIRST_TURN)?
    {
        return Ok(Finding::Unambiguous(method));
    }
    let (judge, lengths) = (Judge::new(source, context)?, Lengths::new(&reading.grammar));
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
            let mut causes = Causes::new(&judge, None, scope.max_len);
            causes.find(1, steps, &mut ground, context)?;
            witness = causes.found.pop();
        }
        if witness.is_none()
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
        let limit = ending.flatten().unwrap_or_else(|| out_of_steps(context));
        let Some(length) = least_length.checked_sub(1) else { return Err(limit.into()) };
        return Ok(Finding::NoneUpTo { length, limit: Some(limit) });
    };
    let mut causes = Causes::new(&judge, scope.precedence, scope.max_len);
    causes.add(witness);
    if scope.cause_count > 1 {
        causes.find(scope.cause_count, context.limits.max_steps, &mut ground, context)?;
    }
    let open_count = if causes.found.len() < scope.cause_count { causes.open_count } else { 0 };
    Ok(Finding::Ambiguous { witnesses: causes.found, least_length, open_count })
}

/// The steps that each method has in each turn.
fn turns(context: &Context) -> impl Iterator<Item = u64> + use<> {
    let last = context.limits.max_steps / SHARES;
    std::iter::successors(Some(FIRST_TURN.min(last)), move |&steps| {
        (steps < last).then(|| steps.saturating_mul(GROWTH).min(last))
    })
}

fn out_of_steps(context: &Context) -> LimitReached {
    context.limit_reached(PASS, Resource::Steps, context.limits.max_steps)
}
