//! A small variable-separated form. `docs/variable-separation.md` has the construction and its proof.
//!
//! `forms` writes each nonterminal as a regular language over `letters`, which `pool` holds and
//! `algebra` and `recursion` work on. A `plan` peels those languages from both ends; `tally` counts
//! its clauses, `search` and `climbing` make it small, and `writing` writes it out. All of that runs
//! on a budget. `corners` is the polynomial construction that needs none.

mod algebra;
mod climbing;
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

use self::letters::Letters;
use self::outline::Outline;
use self::search::{Budget, search};
use super::classic::{self, is_separated};
use super::empty_rules::remove_empty_rules;
use super::equal_nonterminals::simplify;
use super::table::{Table, symbol_count};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::ir::{Cfg, Efs, EfsClass, Item, Language};
use crate::passes::notation::{cfg_to_regular_efs, regular_efs_to_cfg};

const PASS: &str = "compact variable separation";

/// The classic construction may hold so many symbols, besides a few times the best result's.
const CLASSIC_SYMBOLS: usize = 10_000;

pub fn separate_compact(source: &Cfg, context: &Context) -> Result<Efs> {
    let size = (symbol_count(&source.rules) + source.rules.len()) as u64;
    let budget = Budget { first_plan: 40_000_000 + 200 * size, improvement: 250_000_000 };
    Ok(cfg_to_regular_efs(separate(source, budget, context)?))
}

/// The same for a regular EFS. One that is separated already does not grow, although its grammar
/// would: there a variable that is in no body atom needs rules.
pub fn separate_compact_efs(source: &Efs, context: &Context) -> Result<Efs> {
    let grammar = regular_efs_to_cfg(source).map_err(|breach| Error::refused(breach.reason))?;
    let (used, _) = source.reachable_part();
    match separate_compact(&grammar, context) {
        Ok(result) if result.clauses.len() <= used.clauses.len() => Ok(result),
        _ if used.is(EfsClass::VariableSeparated) => {
            context.pass(PASS).clauses(used.clauses.len())?;
            Ok(used)
        }
        outcome => outcome,
    }
}

/// The best of four results: the source, the search's, the classic one and the polynomial one.
fn separate(source: &Cfg, budget: Budget, context: &Context) -> Result<Cfg> {
    let step = |title: &str, grammar: &Cfg| {
        context.step(title, || Language::Efs(cfg_to_regular_efs(grammar.clone())));
    };
    let grammar = simplify(remove_empty_rules(simplify(source.clone()), context)?);
    step("empty and useless rules removed, equal predicates merged", &grammar);
    if grammar.rules.is_empty() {
        return Ok(grammar);
    }
    let mut best = Best(None);
    if grammar.rules.iter().all(|rule| is_separated(&rule.right)) {
        best.offer("the source is separated already", grammar.clone());
    }
    let outline = Outline::new(Letters::new(&grammar), grammar.start);
    let mut estimate = None;
    if let Some(blueprint) = search(&outline, budget, &mut context.pass(PASS))? {
        let mut table = Table::new(grammar.with_rules(Vec::new()), context.pass(PASS));
        match table.reserve(blueprint.size.clauses as usize, blueprint.size.symbols as usize) {
            Ok(()) => best.offer("predicates peeled from both ends", blueprint.write(table)?),
            Err(too_large) => estimate = Some(too_large),
        }
    }
    if let Ok(result) = classic_within(best.symbol_count(), source) {
        best.offer("the classic construction", result);
    }
    let mut to_beat = context.without_steps();
    to_beat.limits.max_clauses = best.clause_count().min(context.limits.max_clauses);
    match corners::separate(&grammar, &to_beat) {
        Ok(result) => best.offer("middles between left and right corners", result),
        Err(error) => estimate = estimate.or(Some(error)),
    }
    let Best(Some((title, result))) = best else {
        return Err(estimate.expect("the last construction gives a result or an error"));
    };
    context.pass(PASS).clauses(result.rules.len())?;
    step(title, &result);
    Ok(result)
}

/// The classic construction on the predicates that the start uses.
fn classic_within(symbols_of_best: usize, source: &Cfg) -> Result<Cfg> {
    let symbols = CLASSIC_SYMBOLS + 4 * (symbols_of_best + symbol_count(&source.rules));
    let mut context = Context::default();
    context.limits.max_memory = symbols * size_of::<Item>();
    context.limits.max_clauses = symbols;
    let reachable = source.dependencies().reachable([source.start]);
    let used = source.rules.iter().filter(|rule| reachable[rule.left.index()]);
    classic::separate(source.with_rules(used.cloned().collect()), &context)
}

/// The first of the results with the fewest clauses, and how it was made.
struct Best(Option<(&'static str, Cfg)>);

impl Best {
    fn offer(&mut self, title: &'static str, result: Cfg) {
        let result = simplify(result);
        if result.rules.len() < self.clause_count() {
            self.0 = Some((title, result));
        }
    }

    fn clause_count(&self) -> usize {
        self.0.as_ref().map_or(usize::MAX, |(_, best)| best.rules.len())
    }

    fn symbol_count(&self) -> usize {
        self.0.as_ref().map_or(0, |(_, best)| symbol_count(&best.rules))
    }
}
