//! Whether some word has two trees. The search for such a word takes turns with the attempts to
//! prove that there is none. `docs/ambiguity.md` has the argument for each method.

mod causes;
mod certificate;
mod checker;
mod ground;
mod lengths;
mod overlap;
mod parts;
mod proofs;
mod replay;
mod rivalry;
mod search;
mod stacks;
mod turns;
mod weights;
mod witness;

use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::error::catch_limit;
use crate::base::limits::{LimitReached, Limits};
use crate::ir::{Cfg, Precedence};
pub use proofs::Unambiguity;
use proofs::{Attempts, Reading, TABLE_STEPS_PER_STEP};
use turns::{FIRST_TURN, take_turns};
use witness::Judge;
pub use witness::{Node, Step, Witness};

const PASS: &str = "the search for ambiguity";
/// Each turn is so much longer than the last that work which is begun again costs little.
const GROWTH: u64 = 6;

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
    let reading = match catch_limit(Reading::new(source, false, &mut table_meter(context)))? {
        Ok(reading) => reading,
        Err(limit) => return parts::examine(source, scope, limit, context),
    };
    let mut attempts = Attempts::new(source, Some(&reading), context);
    if reading.table.conflicts.is_empty()
        && let Some(method) = attempts.prove(FIRST_TURN)?
    {
        return Ok(Finding::Unambiguous(method));
    }
    take_turns(&reading, &Judge::new(source, context)?, Some(&mut attempts), scope, context)
}

fn table_meter<'a>(context: &Context<'a>) -> Meter<'a> {
    let max_steps = context.limits.max_steps.saturating_mul(TABLE_STEPS_PER_STEP);
    context.with_limits(Limits { max_steps, ..context.limits }).pass("building the LR tables")
}
