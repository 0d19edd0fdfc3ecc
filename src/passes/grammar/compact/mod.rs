//! A small variable-separated form. `docs/variable-separation.md` has the construction and its proof.
//!
//! `forms` writes each nonterminal as a regular language over `letters`, which `pool` holds and
//! `algebra` and `recursion` work on. A `plan` peels those languages from both ends; `tally` counts
//! its clauses, `search` and `climbing` make it small, and `writing` writes it out. All of that runs
//! on a budget. `corners` is the polynomial construction that needs none, and `contest` keeps the
//! smallest result.

mod algebra;
mod climbing;
mod contest;
mod corners;
mod effort;
mod forms;
mod letters;
mod outline;
mod plan;
mod pool;
mod recursion;
mod search;
mod size;
mod strategy;
mod tally;
#[cfg(test)]
mod tests;
mod writing;

use self::contest::Contest;
use self::effort::Budget;
use self::outline::Outline;
use super::empty_rules::remove_empty_rules;
use super::equal_nonterminals::simplify;
use super::links::inline_links;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::ir::{Cfg, Efs, EfsClass, Language};
use crate::passes::notation::{cfg_to_regular_efs, regular_efs_to_cfg};

const PASS: &str = "compact variable separation";

pub fn separate_compact(source: &Cfg, context: &Context) -> Result<Efs> {
    separate(source, Budget::new, context).map(cfg_to_regular_efs)
}

/// The same for a regular EFS. One that is separated already does not grow, although its grammar
/// would: there a variable that is in no body atom needs rules.
pub fn separate_compact_efs(source: &Efs, context: &Context) -> Result<Efs> {
    let (used, _) = source.reachable_part();
    let grammar = regular_efs_to_cfg(source).map_err(|breach| Error::refused(breach.reason))?;
    match separate_compact(&grammar, context) {
        Ok(result) if result.clauses.len() <= used.clauses.len() => Ok(result),
        _ if used.is(EfsClass::VariableSeparated) => {
            context.pass(PASS).clauses(used.clauses.len())?;
            Ok(used)
        }
        outcome => outcome,
    }
}

fn separate(source: &Cfg, budget: impl Fn(&Outline) -> Budget, context: &Context) -> Result<Cfg> {
    let step = |title: &str, grammar: &Cfg| {
        context.step(title, || Language::Efs(cfg_to_regular_efs(grammar.clone())));
    };
    let mut contest = Contest::new(context);
    let grammar = simplify(remove_empty_rules(simplify(source.clone()), &contest.roomy)?);
    let grammar = inline_links(grammar);
    step("empty and useless clauses removed, equal predicates merged, links inlined", &grammar);
    if grammar.rules.is_empty() {
        return Ok(grammar);
    }
    contest.enter_source(&grammar);
    contest.enter_constructions(&grammar, budget)?;
    contest.enter_classic(source);
    let (title, result) = contest.winner()?;
    step(title, &result);
    Ok(result)
}
