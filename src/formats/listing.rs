//! What the writers of grammars share: rules gathered by name, and ranges spelled out.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Item, NameId, Rule, Terminal};

pub struct Entry<'a> {
    pub name: NameId,
    pub alternatives: Vec<Cow<'a, [Item]>>,
}

/// The start, the other names with rules, and the names that are only used. The last get the rule
/// `A -> A`, which derives nothing either but keeps a reader from taking them for tokens.
pub fn entries(grammar: &Cfg) -> Vec<Entry<'_>> {
    let by_left = grammar.rules_by_left();
    let lefts = grammar.rules.iter().map(|rule| rule.left);
    let used = grammar.rules.iter().flat_map(Rule::nonterminals);
    let mut is_listed = vec![false; grammar.names.len()];
    (std::iter::once(grammar.start).chain(lefts).chain(used))
        .filter(|name| !std::mem::replace(&mut is_listed[name.index()], true))
        .map(|name| {
            let right = |&rule: &u32| Cow::Borrowed(&grammar.rules[rule as usize].right[..]);
            let alternatives = match by_left.get(name.index()) {
                [] => vec![Cow::Owned(vec![Item::Nonterminal(name)])],
                rules => rules.iter().map(right).collect(),
            };
            Entry { name, alternatives }
        })
        .collect()
}

/// The grammar with single symbols only. A range that is a whole right side becomes a rule for
/// each symbol, and any other becomes a nonterminal with such rules.
pub fn without_ranges<'a>(grammar: &'a Cfg, context: &Context) -> Result<Cow<'a, Cfg>> {
    let range = |item: &Item| item.terminal().filter(|terminal| terminal.as_single().is_none());
    if grammar.rules.iter().flat_map(|rule| &rule.right).all(|item| range(item).is_none()) {
        return Ok(Cow::Borrowed(grammar));
    }
    let mut meter = context.pass("spelling out ranges");
    let mut result = grammar.with_rules(Vec::new());
    let mut helpers: FxHashMap<Terminal, NameId> = FxHashMap::default();
    for Rule { left, right } in &grammar.rules {
        let mut ranges = Vec::new();
        if let [only] = &right[..]
            && let Some(range) = range(only)
        {
            ranges.push((*left, range));
        } else {
            let right = right.iter().map(|item| match range(item) {
                None => *item,
                Some(range) => Item::Nonterminal(*helpers.entry(range).or_insert_with(|| {
                    let helper = result.add_helper(&format!("{}_set", &grammar.names[*left]));
                    ranges.push((helper, range));
                    helper
                })),
            });
            let right = right.collect();
            result.add_rule(*left, right);
        }
        for (left, range) in ranges {
            meter.clauses(result.rules.len() + range.symbol_count())?;
            for symbol in range.symbols() {
                result.add_rule(left, vec![Item::Terminal(Terminal::single(symbol))]);
            }
        }
    }
    Ok(Cow::Owned(result))
}

/// Every terminal in the rules, with repeats.
pub fn terminals(grammar: &Cfg) -> impl Iterator<Item = Terminal> {
    grammar.rules.iter().flat_map(|rule| &rule.right).filter_map(|item| item.terminal())
}

/// The text of the first token that a rule uses.
pub fn first_token(grammar: &Cfg) -> Option<String> {
    let token = terminals(grammar).find(|terminal| terminal.first.token_index().is_some())?;
    Some(grammar.alphabet.to_text(token.first))
}
