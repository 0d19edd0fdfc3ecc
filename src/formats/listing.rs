//! What the writers of grammars share: rules gathered by name, strings, and ranges spelled out.

use std::borrow::Cow;

use itertools::Itertools;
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

/// Leaves room for the margin of a mail or an RFC within 80 columns.
pub const LINE_WIDTH: usize = 72;

/// How ABNF or EBNF writes a rule.
pub struct Notation<'a> {
    pub definer: &'a str,
    pub bar: char,
    /// Whether a character may join its neighbours in a string.
    pub fits_string: &'a dyn Fn(char) -> bool,
    pub string: fn(&str) -> String,
    /// Writes a range, a token, or a character that fits no string.
    pub terminal: &'a dyn Fn(Terminal) -> Result<String>,
}

impl Notation<'_> {
    /// A rule takes one line if it fits, and else one for each alternative, with the bars aligned.
    pub fn write(&self, grammar: &Cfg, names: &[Cow<str>]) -> Result<String> {
        let (mut out, bar) = (String::new(), self.bar);
        for Entry { name, alternatives } in entries(grammar) {
            let head = format!("{} {}", names[name.index()], self.definer);
            let texts = alternatives.iter().map(|right| self.alternative(right, names));
            let texts: Vec<String> = texts.try_collect()?;
            let indentation = head.chars().count() - 1;
            let width: usize = texts.iter().map(|text| text.chars().count() + " | ".len()).sum();
            let gap = if indentation + width <= LINE_WIDTH {
                format!(" {bar} ")
            } else {
                format!("\n{:1$}{bar} ", "", indentation.min(LINE_WIDTH))
            };
            out.extend([&head, " ", &texts.join(&gap), "\n"]);
        }
        Ok(out)
    }

    fn alternative(&self, right: &[Item], names: &[Cow<str>]) -> Result<String> {
        let fitting = |item: &Item| {
            item.terminal()?.as_single()?.as_char().filter(|&it| (self.fits_string)(it))
        };
        let runs = right.chunk_by(|one, next| fitting(one).and(fitting(next)).is_some());
        let texts =
            runs.map(|run| match (run[0], run.iter().filter_map(fitting).collect::<String>()) {
                (Item::Nonterminal(name), _) => Ok(names[name.index()].to_string()),
                (Item::Terminal(terminal), text) if text.is_empty() => (self.terminal)(terminal),
                (_, text) => Ok((self.string)(&text)),
            });
        let texts: Vec<String> = texts.try_collect()?;
        Ok(if texts.is_empty() { "\"\"".to_owned() } else { texts.join(" ") })
    }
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
