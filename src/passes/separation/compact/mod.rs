//! A small variable-separated form. `docs/variable-separation.md` has the construction and its proof.
//!
//! `forms` writes each nonterminal as a regular language over `letters`, which `pool` holds and
//! `algebra`, `recursion`, `elimination` and `folding` work on. A `plan` peels those languages from
//! both ends, starting from a `guess`; `tally` counts its clauses, `climbing` makes it small with the
//! help of `usage`, and `writing` writes it out. Two searches choose the forms: `search` over plain
//! letters, and `descent`, in each `manner` and by its `stakes`, over `phrases` and the `sets` that
//! `siblings` make. All of that runs on a budget. `corners` is the polynomial construction that needs
//! none, and `contest` keeps the smallest result.

mod algebra;
mod climbing;
mod contest;
mod corners;
mod descent;
mod effort;
mod elimination;
mod folding;
mod forms;
mod guess;
mod letters;
mod manner;
mod outline;
mod phrases;
mod plan;
mod pool;
mod recursion;
mod search;
mod sets;
mod siblings;
mod size;
mod stakes;
mod strategy;
mod tally;
#[cfg(test)]
mod tests;
mod usage;
mod writing;

use self::contest::{Contest, roomy};
use self::effort::Budget;
use self::outline::Outline;
use self::sets::Sets;
use self::siblings::{Merge, merge_siblings};
use crate::base::context::Context;
use crate::base::error::{Error, Result};
use crate::base::limits::{LimitReached, Resource};
use crate::base::setting::Setting;
use crate::base::text::Grouped;
use crate::ir::{Cfg, Efs, EfsClass, Language};
use crate::passes::grammar::empty_rules::remove_empty_rules;
use crate::passes::grammar::equal_nonterminals::simplify;
use crate::passes::grammar::links::inline_links;
use crate::passes::grammar::precedence::flatten_levels;
use crate::passes::grammar::table::lesser_need;
use crate::passes::notation::cfg_to_regular_efs;

const PASS: &str = "compact variable separation";

/// The search flattens levels of precedence itself, and better, but in quadratic time.
const DEEPEST_TOWER: usize = 32;

/// Sets hide which rules share a symbol. Where they save less than this factor, that may cost more.
const LITTLE_SAVING: f64 = 3.0;

/// What may stand beside a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constants {
    Plain,
    /// Also a variable whose type holds only single symbols.
    Typed,
}

/// Separates a grammar, which `original` is the EFS of if it came from one. Without a choice of
/// constants, the result is plain if that fits the limits, and else typed.
pub fn separate_compact(
    grammar: &Cfg,
    original: Option<&Efs>,
    constants: Option<Constants>,
    context: &Context,
) -> Result<Efs> {
    let with = |constants: Constants| {
        let outcome = separate(grammar, constants, &Budget::new, context);
        let class = match constants {
            Constants::Plain => EfsClass::VariableSeparated,
            Constants::Typed => EfsClass::TypeSeparated,
        };
        or_original(outcome, original, class, context)
    };
    let outcome = match (with(constants.unwrap_or(Constants::Plain)), constants) {
        (Err(Error::Limit(reached)), Some(Constants::Plain)) => {
            let typed = context.name_of(Setting::Method("typed"));
            return Err(reached
                .offering(format!("try {typed}, or {}", other_ways(context)))
                .into());
        }
        (Err(Error::Limit(plain)), None) => match with(Constants::Typed) {
            Ok(typed) => {
                context.note(&note_on_types(&plain, context));
                Ok(typed)
            }
            Err(typed) => Err(lesser_need(typed, plain.into())),
        },
        (outcome, _) => outcome,
    };
    outcome.map_err(|error| match error {
        Error::Limit(reached) => reached.offering(format!("try {}", other_ways(context))).into(),
        error => error,
    })
}

fn other_ways(context: &Context) -> String {
    format!(
        "{}, which only parts adjacent variables and stays small, or {} for a part of the grammar",
        context.name_of(Setting::Form("operator")),
        context.name_of(Setting::Start)
    )
}

fn note_on_types(plain: &LimitReached, context: &Context) -> String {
    let limit = match plain.resource {
        Resource::Clauses => format!("have more than {} clauses", Grouped(plain.limit)),
        resource => format!("pass {}", context.name_of(Setting::Limit(resource))),
    };
    format!(
        "the plain result would {limit}, so this one is typed: a variable whose type holds only \
         single symbols counts as a constant"
    )
}

/// An EFS that is separated already does not grow, although its grammar would: there a variable
/// that is in no body atom needs rules.
fn or_original(
    outcome: Result<Efs>,
    original: Option<&Efs>,
    class: EfsClass,
    context: &Context,
) -> Result<Efs> {
    let Some((used, _)) = original.map(Efs::reachable_part) else { return outcome };
    match outcome {
        Ok(result) if result.clauses.len() <= used.clauses.len() => Ok(result),
        _ if used.is(class) => {
            context.pass(PASS).clauses(used.clauses.len())?;
            Ok(used)
        }
        outcome => outcome,
    }
}

fn separate(
    source: &Cfg,
    constants: Constants,
    budget: &dyn Fn(&Outline) -> Budget,
    context: &Context,
) -> Result<Efs> {
    let roomy = roomy(context);
    let grammar = inline_links(simplify(remove_empty_rules(simplify(source.clone()), &roomy)?));
    let title = "empty and useless clauses removed, equal predicates merged, links inlined";
    context.step(title, || Language::Efs(cfg_to_regular_efs(grammar.clone())));
    if grammar.rules.is_empty() {
        return Ok(cfg_to_regular_efs(grammar));
    }
    let flat = flatten_levels(&grammar, DEEPEST_TOWER, &roomy).ok().flatten();
    let grammar = flat.map_or(grammar, simplify);
    let mut sets = Sets::new(&grammar.alphabet);
    let gathered = gather(&grammar, &mut sets);
    let (grammar, for_classic) = match constants {
        Constants::Typed if !sets.is_empty() => (&gathered, &gathered),
        _ => (&grammar, source),
    };
    let mut contest = Contest::new(constants, &mut sets, context);
    contest.enter_source(grammar);
    contest.enter_constructions(grammar, &gathered, budget)?;
    contest.enter_classic(for_classic);
    let winner = contest.winner()?;
    let rules = &winner.grammar.rules;
    let expanded = || rules.iter().map(|rule| sets.combinations(&rule.right)).sum::<f64>();
    let sets_save_little = constants == Constants::Typed
        && !sets.is_empty()
        && expanded() < LITTLE_SAVING * rules.len() as f64;
    let (mut title, mut result) = (winner.title, sets.into_types(winner.grammar));
    if sets_save_little
        && let Ok(plain) = separate(source, Constants::Plain, budget, &context.without_steps())
        && is_far_smaller(&plain, &result)
    {
        (title, result) = ("the plain result, which is smaller", plain);
    }
    context.step(title, || Language::Efs(result.clone()));
    Ok(result)
}

/// Whoever asks for types keeps them, unless they cost a quarter and more than a few clauses.
fn is_far_smaller(plain: &Efs, typed: &Efs) -> bool {
    plain.clauses.len() + plain.clauses.len() / 4 + 10 < typed.clauses.len()
}

/// The grammar with one terminal for each set.
fn gather(grammar: &Cfg, sets: &mut Sets) -> Cfg {
    let with_sets = sets.replace_nonterminals(grammar.clone());
    inline_links(simplify(merge_siblings(with_sets, sets, Merge::All)))
}
