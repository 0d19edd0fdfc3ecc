//! A grammar that is rewritten one nonterminal at a time, and the two lemmas that do it.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::notation::{names_text, rules_text};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{Cfg, Item, Language, NameId};
use crate::passes::grammar::table::{Right, Table};
use crate::passes::lesson::{Details, Lesson, Listing};

/// Where each nonterminal's rules stand in a grammar, with the start first.
pub struct Order(Vec<usize>);

impl Order {
    pub fn of(grammar: &Cfg) -> Self {
        let mut places = vec![usize::MAX; grammar.names.len()];
        for (position, rule) in grammar.rules.iter().enumerate().rev() {
            places[rule.left.index()] = position + 1;
        }
        places[grammar.start.index()] = 0;
        Self(places)
    }

    /// A nonterminal that is newer than this order comes last.
    pub fn place(&self, name: NameId) -> usize {
        self.0.get(name.index()).copied().unwrap_or(usize::MAX)
    }

    pub fn arrange(&self, mut grammar: Cfg) -> Cfg {
        grammar.rules.sort_by_key(|rule| (self.place(rule.left), rule.left));
        grammar
    }
}

/// How the nonterminal that replaces a left recursion ends its repetition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    EmptyRule,
    /// Each rule comes twice, with the new nonterminal and without.
    SecondRule,
}

pub struct Sheet<'a> {
    pub table: Table<'a>,
    order: Order,
    context: Context<'a>,
    /// Counts the symbols that are rewritten again and again, which the number of rules does not bound.
    meter: Meter<'a>,
}

impl<'a> Sheet<'a> {
    pub fn new(grammar: Cfg, pass: &'static str, context: &Context<'a>) -> Self {
        let order = Order::of(&grammar);
        Self {
            table: Table::new(grammar, context.pass(pass)),
            order,
            context: *context,
            meter: context.silent_pass(pass),
        }
    }

    pub fn name(&self, name: NameId) -> &str {
        &self.table.frame.names[name]
    }

    /// Adds a nonterminal whose rules will follow those of `origin`.
    pub fn add_after(&mut self, origin: NameId, wanted: &str) -> NameId {
        self.order.0.push(self.order.place(origin));
        self.table.add_named(wanted)
    }

    pub fn into_grammar(self) -> Cfg {
        self.order.arrange(self.table.into_grammar())
    }

    /// A step that shows only the rules of the nonterminals that it has changed.
    pub fn lesson(&self, title: String, explanation: String, changed: &[NameId]) -> Lesson {
        let lines = changed.iter().map(|&left| self.rules_text(left)).collect();
        let grammar = self.order.arrange(self.table.to_grammar());
        Lesson::new(title, explanation, Language::Cfg(grammar)).with_listing(Listing::Lines(lines))
    }

    fn rules_text(&self, left: NameId) -> String {
        rules_text(&self.table.frame, left, self.table.rights(left))
    }

    /// The nonterminals that the rules of `left` begin with.
    pub fn corners(&self, left: NameId) -> impl Iterator<Item = NameId> {
        self.table.rights(left).iter().filter_map(|right| right.first()?.nonterminal())
    }

    /// Where a rule of `left` begins with one of `corners`, puts the right sides of that in its
    /// place. The step's sentence ends in `purpose`.
    pub fn substitute(&mut self, left: NameId, corners: &[NameId], purpose: &str) -> Result<()> {
        let chosen: BTreeSet<Item> = corners.iter().copied().map(Item::Nonterminal).collect();
        let is_chosen = |right: &[Item]| right.first().is_some_and(|it| chosen.contains(it));
        let mut details = Details::new(&self.context);
        for right in self.table.rights(left).iter().filter(|right| is_chosen(right)) {
            details.add(|| format!("replaced: {}", rules_text(&self.table.frame, left, [right])));
        }
        self.table.substitute(left, |right| Vec::from_iter(is_chosen(right).then_some(0)))?;
        self.context.try_explain(|| {
            let (name, corners) =
                (self.name(left), names_text(&self.table.frame, corners.iter().copied()));
            let explanation = format!(
                "The right sides of {corners} are put in at the front of the rules of {name}, \
                 {purpose}."
            );
            let title = format!("{corners} substituted in {name}");
            Ok(self.lesson(title, explanation, &[left]).with_details(details))
        })
    }

    /// Makes each rule of `left` begin with no nonterminal that has a lower number. Those must have
    /// been through this, and have lost their own left recursion.
    pub fn substitute_earlier(
        &mut self,
        left: NameId,
        numbers: &FxHashMap<NameId, usize>,
    ) -> Result<()> {
        // Each is taken once, or an empty rule could bring it to the front again and again.
        let mut waiting = 0..numbers[&left];
        loop {
            let numbered = self.corners(left).filter_map(|it| Some((*numbers.get(&it)?, it)));
            let Some((number, corner)) = numbered.filter(|it| waiting.contains(&it.0)).min() else {
                return Ok(());
            };
            waiting.start = number + 1;
            self.meter.add_steps(self.table.rights(left).iter().map(|it| it.len() as u64).sum())?;
            self.substitute(
                left,
                &[corner],
                "since no rule is to begin with an earlier nonterminal",
            )?;
        }
    }

    /// Turns `A -> A α | β` into `A -> β R` and `R -> α R`, and returns `R` if it was needed.
    pub fn remove_direct_recursion(
        &mut self,
        left: NameId,
        wanted: &str,
        ending: Ending,
    ) -> Result<Option<NameId>> {
        if !self.corners(left).contains(&left) {
            return Ok(None);
        }
        let mut details = Details::new(&self.context);
        details.add(|| format!("replaced: {}", self.rules_text(left)));
        let own = [Item::Nonterminal(left)];
        let (loops, exits): (Vec<Right>, Vec<Right>) =
            self.table.take(left).into_iter().partition(|right| right.starts_with(&own));
        let tails = loops.iter().map(|it| it[1..].to_vec()).filter(|it| !it.is_empty());
        let (tails, has_exit) = (tails.collect_vec(), !exits.is_empty());
        let rest = (has_exit && !tails.is_empty()).then(|| self.add_after(left, wanted));
        match rest {
            Some(rest) => {
                self.add_before(left, &exits, rest, ending)?;
                self.add_before(rest, &tails, rest, ending)?;
                if ending == Ending::EmptyRule {
                    self.table.add(rest, Vec::new())?;
                }
            }
            None => exits.into_iter().try_for_each(|right| self.table.add(left, right))?,
        }
        self.context.try_explain(|| {
            let name = self.name(left);
            let explanation = match rest.map(|rest| self.name(rest)) {
                Some(rest) => format!(
                    "Rules {name} -> {name} α | β derive a β and then any number of α, so {name} \
                     now begins with a β, and the new {rest} repeats the α by recursion on \
                     the right."
                ),
                None if has_exit => {
                    format!("{name} -> {name} derives nothing new, so it goes.")
                }
                None => format!(
                    "Every rule of {name} begins with {name}, so it derives no word, and its rules \
                     are dropped."
                ),
            };
            let title = format!("left recursion of {name} removed");
            let changed = [Some(left), rest].into_iter().flatten().collect_vec();
            Ok(self.lesson(title, explanation, &changed).with_details(details))
        })?;
        Ok(rest)
    }

    fn add_before(
        &mut self,
        left: NameId,
        rights: &[Right],
        rest: NameId,
        ending: Ending,
    ) -> Result<()> {
        if ending == Ending::SecondRule {
            rights.iter().try_for_each(|right| self.table.add(left, right.clone()))?;
        }
        let rest = [Item::Nonterminal(rest)];
        rights.iter().try_for_each(|right| self.table.add(left, [&right[..], &rest].concat()))
    }
}
