//! Removing empty rules, unit rules and useless nonterminals.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::notation::{changed, defined, names_text, rule_text, rules_text, unchanged};
use super::sheet::Order;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Item, NameId, Rule};
use crate::passes::grammar::empty_rules::{halve_rules, is_in, variants};
use crate::passes::grammar::table::Table;
use crate::passes::grammar::unit_rules::{Keep, remove_unit_rules, unit_graph, unit_target};
use crate::passes::lesson::Details;

/// A rule with this many nullable symbols has a thousand variants, which no exercise comes near.
const MOST_NULLABLE: usize = 10;

/// Only a start that is on no right side is left with an empty rule.
pub fn no_empty(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    let mut grammar = grammar.clone();
    if grammar.nullable()[grammar.start.index()] && is_start_used(&grammar) {
        grammar = with_new_start(grammar, context);
    }
    without_empty_rules(grammar, context)
}

pub fn is_start_used(grammar: &Cfg) -> bool {
    grammar.rules.iter().flat_map(Rule::nonterminals).contains(&grammar.start)
}

pub fn with_new_start(mut grammar: Cfg, context: &Context) -> Cfg {
    let old = grammar.start;
    grammar.start = grammar.add_helper(&format!("{}0", &grammar.names[old]));
    grammar.rules.insert(0, Rule { left: grammar.start, right: vec![Item::Nonterminal(old)] });
    context.explain(|| {
        let (old, new) = (&grammar.names[old], &grammar.names[grammar.start]);
        let explanation = format!(
            "{old} is on a right side, so {new} -> {old} is added: a start that no rule uses can \
             keep the empty word, if the language has it, without passing it on."
        );
        changed("new start", explanation, &grammar)
    });
    grammar
}

/// If the start is nullable, it has to be on no right side.
pub fn without_empty_rules(mut grammar: Cfg, context: &Context) -> Result<Cfg> {
    const TITLE: &str = "empty rules removed";
    let is_unwanted = |rule: &Rule| rule.right.is_empty() && rule.left != grammar.start;
    if !grammar.rules.iter().any(is_unwanted) {
        context.explain(|| unchanged(TITLE, "There is no empty rule to remove.", &grammar));
        return Ok(grammar);
    }
    shorten_nullable_rules(&mut grammar, context);
    let nullable = grammar.nullable();
    // These would be left without rules, so no variant keeps them.
    let mut only_empty = nullable.clone();
    only_empty.difference_with(&grammar.derives_symbols());

    let mut table =
        Table::new(grammar.with_rules(Vec::new()), context.pass("removal of empty rules"));
    let mut details = Details::new(context);
    for rule in &grammar.rules {
        let kept = rule.right.iter().copied().filter(|&it| !is_in(it, &only_empty)).collect_vec();
        let mut rights = variants(&kept, &nullable);
        rights.retain(|right| !right.is_empty() || rule.left == grammar.start);
        if rights.is_empty() {
            details.add(|| format!("{} is dropped", rule_text(&grammar, rule)));
        } else if rights != [&rule.right[..]] {
            details.add(|| {
                let new = rules_text(&grammar, rule.left, rights.iter().unique());
                format!("{} becomes {new}", rule_text(&grammar, rule))
            });
        }
        rights.into_iter().try_for_each(|right| table.add(rule.left, right))?;
    }
    let mut result = Order::of(&grammar).arrange(table.into_grammar());
    result.remove_equal_rules();
    context.explain(|| {
        let among = |set: &FixedBitSet| {
            names_text(&grammar, defined(&grammar).filter(|name| set[name.index()]))
        };
        let mut explanation = format!(
            "{} can derive ε, so each rule is written in every way of leaving such nullable \
             symbols out, and then the empty rules are not needed.",
            among(&nullable)
        );
        if !only_empty.is_clear() {
            explanation +=
                &format!(" No rule keeps {}, from which only ε comes.", among(&only_empty));
        }
        if nullable[grammar.start.index()] {
            let start = &grammar.names[grammar.start];
            explanation +=
                &format!(" The language has the empty word, so the start has {start} -> ε.");
        }
        changed(TITLE, explanation, &result).with_details(details)
    });
    Ok(result)
}

fn shorten_nullable_rules(grammar: &mut Cfg, context: &Context) {
    let rule_count = grammar.rules.len();
    halve_rules(grammar, MOST_NULLABLE);
    if grammar.rules.len() > rule_count {
        let explanation = format!(
            "Each nullable symbol doubles the ways to write a rule, so a rule with more than \
             {MOST_NULLABLE} is cut in halves first."
        );
        context.explain(|| changed("rules halved", explanation, grammar));
    }
}

/// Every nonterminal keeps its language.
pub fn no_units(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    const TITLE: &str = "unit rules removed";
    if grammar.rules.iter().all(|rule| unit_target(&rule.right).is_none()) {
        context.explain(|| unchanged(TITLE, "There is no unit rule A -> B to remove.", grammar));
        return Ok(grammar.clone());
    }
    let result =
        Order::of(grammar).arrange(remove_unit_rules(grammar.clone(), Keep::All, context)?);
    context.explain(|| {
        let (units, mut details) = (unit_graph(grammar), Details::new(context));
        for left in defined(grammar).filter(|&left| !units.uses(left).is_empty()) {
            details.add(|| {
                let (name, reached) = (&grammar.names[left], units.reachable([left]));
                let others = reached.ones().map(NameId::new).filter(|&it| it != left).collect_vec();
                match others.is_empty() {
                    true => format!("{name} -> {name} is dropped"),
                    false => format!("{name} gets the rules of {}", names_text(grammar, others)),
                }
            });
        }
        let explanation = "A unit rule A -> B only renames, so each nonterminal gets the other \
            rules of all that it reaches by unit rules, and then the unit rules are not needed.";
        changed(TITLE, explanation, &result).with_details(details)
    });
    Ok(result)
}

/// Every rule of the result takes part in deriving some word.
pub fn trim(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    context.pass("removal of useless rules").clauses(grammar.rules.len())?;
    if grammar.useful_rules().is_full() {
        let explanation = match grammar.rules.is_empty() {
            true => "There is no rule, so the language is empty.",
            false => {
                "Each nonterminal derives a word and is reached from the start, so none is useless."
            }
        };
        context.explain(|| unchanged("useless nonterminals removed", explanation, grammar));
        return Ok(grammar.clone());
    }
    // In the other order, dropping a rule could cut off what was reached.
    let title = "nonterminals that derive no word removed";
    let grammar = keep_only(grammar, &grammar.productive(), title, context, |names| match names {
        Some(names) => format!(
            "No word can be derived from {names}, so no derivation that uses one of these rules \
             ever ends."
        ),
        None => "Each nonterminal derives some word, so all stay for now.".to_owned(),
    });
    Ok(without_unreachable(&grammar, context))
}

pub fn without_unreachable(grammar: &Cfg, context: &Context) -> Cfg {
    let (start, reached) = (grammar.start, grammar.dependencies().reachable([grammar.start]));
    let start = &grammar.names[start];
    keep_only(grammar, &reached, "unreachable nonterminals removed", context, |names| match names {
        Some(names) => {
            format!("No derivation from {start} reaches {names}, so these rules are never used.")
        }
        None => format!("Each nonterminal is reached from {start}, so all stay."),
    })
}

/// The rules that mention only `kept` nonterminals. `explain` is told of the others, if any.
fn keep_only(
    grammar: &Cfg,
    kept: &FixedBitSet,
    title: &str,
    context: &Context,
    explain: impl FnOnce(Option<String>) -> String,
) -> Cfg {
    let unwanted = |rule: &Rule| {
        let mentioned = std::iter::once(rule.left).chain(rule.nonterminals());
        mentioned.filter(|name| !kept[name.index()]).collect_vec()
    };
    let (staying, dropped): (Vec<&Rule>, Vec<&Rule>) =
        grammar.rules.iter().partition(|rule| unwanted(rule).is_empty());
    let result = grammar.with_rules(staying.into_iter().cloned().collect());
    context.explain(|| {
        if dropped.is_empty() {
            return unchanged(title, explain(None), &result);
        }
        let mut details = Details::new(context);
        for rule in &dropped {
            details.add(|| format!("{} is dropped", rule_text(grammar, rule)));
        }
        let names = names_text(grammar, dropped.iter().flat_map(|rule| unwanted(rule)).unique());
        changed(title, explain(Some(names)), &result).with_details(details)
    });
    result
}
