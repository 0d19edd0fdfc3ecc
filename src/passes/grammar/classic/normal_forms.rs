//! Chomsky normal form in Sipser's steps, and Greibach normal form in Hopcroft and Ullman's.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::cleaning::{
    is_start_used, no_empty, no_units, trim, with_new_start, without_empty_rules,
    without_unreachable,
};
use super::notation::{changed, defined, rule_text, unchanged};
use super::sheet::{Ending, Order, Sheet};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Item, NameId};
use crate::passes::grammar::preterminals::name_terminals;
use crate::passes::lesson::Details;

pub fn cnf(source: &Cfg, context: &Context) -> Result<Cfg> {
    let mut grammar = source.clone();
    if is_start_used(&grammar) {
        grammar = with_new_start(grammar, context);
    } else {
        let explanation = "The start is on no right side, so no new one is needed.";
        context.explain(|| unchanged("new start", explanation, &grammar));
    }
    let grammar = without_units_or_useless(&without_empty_rules(grammar, context)?, context)?;
    let grammar = split_long_rules(grammar, context)?;
    replace_terminals(grammar, 0, "in a rule of two symbols", context)
}

fn without_units_or_useless(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    let mut grammar = no_units(grammar, context)?;
    grammar.remove_equal_rules();
    if grammar.useful_rules().is_full() { Ok(grammar) } else { trim(&grammar, context) }
}

/// What follows the first item of the end of a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Rest {
    Last(Item),
    /// A shorter end, by its number.
    End(usize),
}

/// Rules that end alike share the nonterminals for their ends.
fn split_long_rules(grammar: Cfg, context: &Context) -> Result<Cfg> {
    const TITLE: &str = "long rules split";
    if grammar.rules.iter().all(|rule| rule.right.len() <= 2) {
        let explanation = "No rule has more than two symbols, so none is split.";
        context.explain(|| unchanged(TITLE, explanation, &grammar));
        return Ok(grammar);
    }
    let mut meter = context.pass("splitting of rules");
    let (mut result, mut details) = (grammar.with_rules(Vec::new()), Details::new(context));
    let mut ends: IndexMap<(Item, Rest), Option<NameId>, FxBuildHasher> = IndexMap::default();
    let mut free_names =
        (1u64..).map(|number| format!("A{number}")).filter(|it| grammar.names.find(it).is_none());
    for rule in &grammar.rules {
        let [first, ref middle @ .., last] = rule.right[..] else {
            result.rules.push(rule.clone());
            continue;
        };
        let rest = middle.iter().rev().fold(Rest::Last(last), |rest, &item| {
            let entry = ends.entry((item, rest));
            let number = entry.index();
            entry.or_default();
            Rest::End(number)
        });
        let written = result.rules.len();
        let mut next = Some((rule.left, (first, rest)));
        while let Some((left, (item, rest))) = next.take() {
            let second = match rest {
                Rest::Last(last) => last,
                Rest::End(number) => {
                    let (&end, name) = ends.get_index_mut(number).expect("it has been added");
                    Item::Nonterminal(*name.get_or_insert_with(|| {
                        let helper = result.add_helper(&free_names.next().expect("they never end"));
                        next = Some((helper, end));
                        helper
                    }))
                }
            };
            result.add_rule(left, vec![item, second]);
            meter.clauses(result.rules.len())?;
        }
        if !middle.is_empty() {
            details.add(|| {
                let parts = result.rules[written..].iter().map(|part| rule_text(&result, part));
                format!("{} becomes {}", rule_text(&grammar, rule), parts.format(", with "))
            });
        }
    }
    let result = Order::of(&grammar).arrange(result);
    let explanation = "A rule may have only two symbols, so a longer one keeps its first, and a \
        new nonterminal derives the rest.";
    context.explain(|| changed(TITLE, explanation, &result).with_details(details));
    Ok(result)
}

/// Replaces the terminals from position `first` on, which a sentence calls `place`.
fn replace_terminals(
    mut grammar: Cfg,
    first: usize,
    place: &str,
    context: &Context,
) -> Result<Cfg> {
    const TITLE: &str = "terminals replaced";
    let rule_count = grammar.rules.len();
    name_terminals(&mut grammar, first, "U");
    context.pass("replacing terminals").clauses(grammar.rules.len())?;
    context.explain(|| {
        if grammar.rules.len() == rule_count {
            return unchanged(
                TITLE,
                format!("No terminal stands {place}, so none is replaced."),
                &grammar,
            );
        }
        let explanation = format!(
            "No terminal may stand {place}, so each that does is replaced by a new nonterminal \
             that derives only it."
        );
        changed(TITLE, explanation, &grammar)
    });
    Ok(grammar)
}

/// The result can be exponentially large.
pub fn gnf(source: &Cfg, context: &Context) -> Result<Cfg> {
    let grammar = without_units_or_useless(&no_empty(source, context)?, context)?;
    let order = defined(&grammar).collect_vec();
    context.explain(|| {
        let numbered =
            order.iter().zip(1..).map(|(&it, number)| format!("{number}. {}", &grammar.names[it]));
        let mut details = Details::new(context);
        details.add(|| numbered.collect_vec().join("  "));
        let explanation = "The nonterminals are put in order, and the first aim is that each rule \
            begins with a terminal or with a later nonterminal, which leaves no left recursion.";
        unchanged("nonterminals numbered", explanation, &grammar).with_details(details)
    });
    let numbers: FxHashMap<NameId, usize> = order.iter().copied().zip(0..).collect();
    let mut sheet = Sheet::new(grammar, "Greibach normal form", context);
    let mut added = Vec::new();
    for (&left, number) in order.iter().zip(1..) {
        sheet.substitute_earlier(left, &numbers)?;
        added.extend(sheet.remove_direct_recursion(
            left,
            &format!("B{number}"),
            Ending::SecondRule,
        )?);
    }
    // The last nonterminal has no later one, so its rules begin with terminals. There were no unit
    // rules, so no rule begins with an added nonterminal.
    for left in order.into_iter().rev().chain(added) {
        let corners = sheet.corners(left).unique().collect_vec();
        if !corners.is_empty() {
            sheet.substitute(left, &corners, "since those all begin with a terminal by now")?;
        }
    }
    let mut grammar = sheet.into_grammar();
    if !grammar.useful_rules().is_full() {
        grammar = without_unreachable(&grammar, context);
    }
    replace_terminals(grammar, 1, "after the first symbol of a rule", context)
}
