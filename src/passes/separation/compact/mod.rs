//! A small variable-separated form. The lemmas that this folder cites are those of
//! `docs/variable-separation.md`, which has the construction and its proof.
//!
//! **Idea.** Write each nonterminal as a regular language, its *form*, whose letters are constants
//! and calls of nonterminals. Then *peel* letters off both ends of that language until every
//! variable has a constant on both sides. What is left in the middle becomes a new predicate.
//! There are many ways to peel, and their sizes differ by orders of magnitude, so a *plan* of the
//! choices is counted without being written, and a search makes it small.
//!
//! **Invariant.** Every step replaces a language by one that derives the same words, and no word of
//! a form begins or ends with a call that leads back to that form. So every plan is correct
//! (Lemma 1), and a search may stop at any time with the best plan so far.
//!
//! | job | modules |
//! |---|---|
//! | the grammar as words over letters | `letters`, `phrases`, `structure`; `sets`, `siblings` |
//! | regular languages | `pool`, `algebra` |
//! | the forms that a `strategy` gives | `forms`, `recursion`, `elimination`, `folding` |
//! | plans | `plan`, `guess`, `counting`, `size`, `usage`, `climbing`, `writing` |
//! | two searches within an `allowance` | `letter_search`; `phrase_search`, `preset`, `descent`, `shares` |
//! | a polynomial construction without a search | `corners` |
//! | keeping the smallest result | `contest` |

mod algebra;
mod allowance;
mod climbing;
mod contest;
mod corners;
mod counting;
mod descent;
mod elimination;
mod folding;
mod forms;
mod guess;
mod letter_search;
mod letters;
mod phrase_search;
mod phrases;
mod plan;
mod pool;
mod preset;
mod recursion;
mod sets;
mod shares;
mod siblings;
mod size;
mod strategy;
mod structure;
#[cfg(test)]
mod tests;
mod usage;
mod writing;

use self::allowance::Allowance;
pub use self::contest::Constants;
use self::contest::{Contest, PASS, for_intermediate_results};
use self::sets::Sets;
use self::siblings::{Merge, merge_siblings};
use self::structure::CallStructure;
use crate::base::context::Context;
use crate::base::error::{Error, Result};
use crate::base::limits::{LimitReached, Resource};
use crate::base::setting::Setting;
use crate::base::text::Grouped;
use crate::ir::{Cfg, Efs, EfsClass, Language};
use crate::passes::grammar::empty_rules::remove_empty_rules;
use crate::passes::grammar::equal_nonterminals::simplify;
use crate::passes::grammar::fallback::{catch_limit, least_need};
use crate::passes::grammar::links::inline_links;
use crate::passes::grammar::precedence::flatten_levels;
use crate::passes::notation::cfg_to_regular_efs;

/// So many levels of precedence in a row are flattened beforehand. The search flattens levels
/// itself, and with a smaller result, but takes time that is quadratic in their number.
const FEWEST_FLATTENED_LEVELS: usize = 32;

/// Sets hide which rules share a symbol, and that can cost more clauses than the sets save. Where
/// they save less than this factor, the plain result is made too, at the price of a second search.
const LITTLE_SAVING: f64 = 3.0;

/// Separates a grammar. `original` is the EFS that the grammar came from, if there is one. Without
/// a choice of constants, the result is plain if that fits the limits, and typed otherwise.
pub fn separate_compact(
    grammar: &Cfg,
    original: Option<&Efs>,
    constants: Option<Constants>,
    context: &Context,
) -> Result<Efs> {
    let with = |constants: Constants| {
        let outcome = separate(grammar, constants, &Allowance::new, context);
        let class = match constants {
            Constants::Plain => EfsClass::VariableSeparated,
            Constants::Typed => EfsClass::TypeSeparated,
        };
        or_original(outcome, original, class, context)
    };
    let outcome = match (with(constants.unwrap_or(Constants::Plain)), constants) {
        (Err(Error::Limit(reached)), Some(Constants::Plain)) => {
            let typed = context.name_of(Setting::Method("typed"));
            let advice = format!("try {typed}, or {}", other_ways(context));
            return Err(reached.offering(advice).into());
        }
        (Err(Error::Limit(plain)), None) => match with(Constants::Typed) {
            Ok(typed) => {
                context.note(&note_on_types(&plain, context));
                Ok(typed)
            }
            Err(typed) => Err(least_need(typed, [plain])),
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

/// Returns the original EFS where it is separated already and smaller than the outcome. That can
/// happen because its grammar needs extra rules for a variable that is in no body atom.
fn or_original(
    outcome: Result<Efs>,
    original: Option<&Efs>,
    class: EfsClass,
    context: &Context,
) -> Result<Efs> {
    let Some((used, _)) = original.map(Efs::reachable_part) else { return outcome };
    match catch_limit(outcome)? {
        Ok(result) if result.clauses.len() <= used.clauses.len() => Ok(result),
        _ if used.is(class) => {
            context.pass(PASS).clauses(used.clauses.len())?;
            Ok(used)
        }
        outcome => Ok(outcome?),
    }
}

fn separate(
    source: &Cfg,
    constants: Constants,
    allowance: &dyn Fn(&CallStructure) -> Allowance,
    context: &Context,
) -> Result<Efs> {
    let intermediate = for_intermediate_results(context);
    let grammar = remove_empty_rules(simplify(source.clone(), context)?, &intermediate)?;
    let grammar = inline_links(simplify(grammar, context)?);
    let title = "empty and useless clauses removed, equal predicates merged, links inlined";
    context.step(title, || Language::Efs(cfg_to_regular_efs(grammar.clone())));
    if grammar.rules.is_empty() {
        return Ok(cfg_to_regular_efs(grammar));
    }
    let grammar =
        match catch_limit(flatten_levels(&grammar, FEWEST_FLATTENED_LEVELS, &intermediate))? {
            Ok(Some(flat)) => simplify(flat, context)?,
            _ => grammar,
        };
    let mut sets = Sets::new(&grammar.alphabet);
    let gathered = gather_sets(&grammar, &mut sets, context)?;
    let (grammar, for_classic) = match constants {
        Constants::Typed if !sets.is_empty() => (&gathered, &gathered),
        _ => (&grammar, source),
    };
    let mut contest = Contest::new(constants, &mut sets, context);
    contest.enter_source(grammar);
    contest.enter_constructions(grammar, &gathered, allowance)?;
    contest.enter_classic(for_classic)?;
    let winner = contest.winner()?;
    let rules = &winner.grammar.rules;
    let expanded = || rules.iter().map(|rule| sets.combinations(&rule.right)).sum::<f64>();
    let sets_save_little = constants == Constants::Typed
        && !sets.is_empty()
        && expanded() < LITTLE_SAVING * rules.len() as f64;
    let (mut title, mut result) = (winner.title, sets.into_types(winner.grammar, context)?);
    if sets_save_little
        && let Ok(plain) =
            catch_limit(separate(source, Constants::Plain, allowance, &context.without_steps()))?
        && is_far_smaller(&plain, &result)
    {
        (title, result) = ("the plain result, which is smaller", plain);
    }
    context.step(title, || Language::Efs(result.clone()));
    Ok(result)
}

/// A user who asks for types expects to see them, so the plain result replaces the typed one only
/// if that is larger by over a quarter and ten clauses.
fn is_far_smaller(plain: &Efs, typed: &Efs) -> bool {
    plain.clauses.len() + plain.clauses.len() / 4 + 10 < typed.clauses.len()
}

/// The grammar with one terminal for each set.
fn gather_sets(grammar: &Cfg, sets: &mut Sets, context: &Context) -> Result<Cfg> {
    let with_sets = sets.replace_nonterminals(grammar.clone());
    let merged = merge_siblings(with_sets, sets, Merge::All, context)?;
    simplify(merged, context).map(inline_links)
}
