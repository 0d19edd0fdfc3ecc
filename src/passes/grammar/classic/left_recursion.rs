//! Removing all left recursion: direct, indirect, and hidden behind nullable symbols.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::cleaning::{no_empty, no_units};
use super::notation::{changed, defined, names_text, unchanged};
use super::sheet::{Ending, Order, Sheet};
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::ir::{Cfg, NameId};
use crate::passes::grammar::unit_rules::unit_graph;
use crate::passes::grammar::with_only_left_loops;
use crate::passes::lesson::Details;
use crate::{Limits, Result};

const PASS: &str = "removal of left recursion";
/// Substitution is exponential. It is given up once the grammar has grown by this factor, and by
/// more rules than anybody would write out by hand.
const MOST_GROWTH: usize = 2;
const MOST_RULES_BY_HAND: usize = 500;
/// A few rules can also be rewritten very often. This lets each be, a few times over.
const STEPS_PER_RULE: u64 = 30;
/// Removing every empty rule suits an exercise. A larger grammar keeps those that do no harm.
const MOST_RULES_OF_EXERCISE: usize = 50;

type Way = fn(&Cfg, &Context) -> Result<Cfg>;

/// No nonterminal derives a string that begins with itself.
pub fn no_left_recursion(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    if groups(grammar).is_empty() {
        let explanation = "No nonterminal derives a string that begins with itself, so there is no \
            left recursion to remove.";
        context.explain(|| unchanged("left recursion", explanation, grammar));
        return Ok(grammar.clone());
    }
    let most_rules = grammar.rules.len().saturating_mul(MOST_GROWTH) + MOST_RULES_BY_HAND;
    let limits = Limits {
        max_clauses: context.limits.max_clauses.min(most_rules),
        max_steps: context.limits.max_steps.min(STEPS_PER_RULE * most_rules as u64),
        ..context.limits
    };
    let is_exercise = grammar.rules.len() <= MOST_RULES_OF_EXERCISE;
    let ways: [Option<Way>; 2] = [Some(by_substitution), is_exercise.then_some(after_cleaning)];
    for way in ways.into_iter().flatten() {
        // Substitution always keeps the language, but empty rules and cycles can defeat it.
        if let Ok(result) = catch_limit(way(grammar, &context.attempt(limits)))?
            && groups(&result).is_empty()
        {
            return if context.on_step.is_some() { way(grammar, context) } else { Ok(result) };
        }
    }
    by_left_corners(grammar, context)
}

/// The sets of nonterminals that begin with each other, in the order in which they are written.
fn groups(grammar: &Cfg) -> Vec<Vec<NameId>> {
    let (order, mut groups) = (Order::of(grammar), grammar.left_recursive_groups(|_| false));
    groups.iter_mut().for_each(|group| group.sort_by_key(|&name| order.place(name)));
    groups.sort_by_key(|group| order.place(group[0]));
    groups
}

/// Paull's algorithm, within each group.
fn by_substitution(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    let groups = groups(grammar);
    if !groups.is_empty() {
        context.explain(|| {
            let mut details = Details::new(context);
            for group in &groups {
                details.add(|| match (names_text(grammar, group.iter().copied()), group.len()) {
                    (name, 1) => format!("{name} begins with itself"),
                    (names, _) => {
                        format!("{names} begin with each other, and are taken in this order")
                    }
                });
            }
            let explanation = "A parser that works from the top down would never stop expanding a \
                nonterminal that can begin with itself, so these are rewritten, and no others.";
            unchanged("left recursion found", explanation, grammar).with_details(details)
        });
    }
    let mut sheet = Sheet::new(grammar.clone(), PASS, context);
    for group in groups {
        let numbers: FxHashMap<NameId, usize> = group.iter().copied().zip(0..).collect();
        for left in group {
            sheet.substitute_earlier(left, &numbers)?;
            remove_loops(&mut sheet, left)?;
        }
    }
    Ok(sheet.into_grammar())
}

fn remove_loops(sheet: &mut Sheet, left: NameId) -> Result<()> {
    let wanted = format!("{}_rest", sheet.name(left));
    sheet.remove_direct_recursion(left, &wanted, Ending::EmptyRule).map(drop)
}

/// Substitution is sure to work on a grammar without empty rules and cycles.
fn after_cleaning(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    context.explain(|| {
        let names = names_text(grammar, groups(grammar).concat());
        let explanation = format!(
            "Substitution looks only at the first symbol of a rule, and is sure to remove the left \
             recursion of {names} only if none hides behind a nullable symbol or in a cycle of \
             unit rules, so those go first."
        );
        unchanged("hidden left recursion", explanation, grammar)
    });
    let mut grammar = no_empty(grammar, context)?;
    if unit_graph(&grammar).components().members.iter().any(|cycle| cycle.len() > 1) {
        grammar = no_units(&grammar, context)?;
    }
    by_substitution(&grammar, context)
}

/// The way that is polynomial, and works on any grammar.
fn by_left_corners(source: &Cfg, context: &Context) -> Result<Cfg> {
    let grammar = Order::of(source).arrange(with_only_left_loops(source, context)?);
    let explanation = "Substitution would change too many rules here, so useless rules are \
        dropped, and indirect and hidden left recursion is removed by left corners: A_after_B \
        derives the rest of an A that begins with a B, and A_nonempty the words of A other than ε.";
    context.explain(|| changed("left corners", explanation, &grammar));
    let lefts = defined(&grammar).collect_vec();
    let mut sheet = Sheet::new(grammar, PASS, context);
    lefts.into_iter().try_for_each(|left| remove_loops(&mut sheet, left))?;
    Ok(sheet.into_grammar())
}
