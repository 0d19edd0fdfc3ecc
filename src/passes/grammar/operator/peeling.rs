//! Which nonterminal of each pair is peeled, and how many rules that gives.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::quotients::{Peel, Quotients};
use crate::base::context::Context;
use crate::base::error::Result;
use crate::ir::{Cfg, Item, NameId, Rule};
use crate::passes::grammar::side::Side;
use crate::passes::grammar::table::Table;

pub(super) const PASS: &str = "operator form";

/// How to choose which nonterminal of a pair is peeled.
#[derive(Clone, Copy)]
pub(super) struct Policy {
    /// The end that loses a terminal: `Left` peels the second nonterminal of a pair.
    pub side: Side,
    /// The other end is taken where it is cheaper by more than this factor.
    pub bias: f64,
    /// What a rule that the quotients copy costs, where a terminal costs 1.
    pub weight: f64,
}

/// The rules `left -> kept a rest` for each of `peels`, or their mirror images.
struct Peeled {
    left: NameId,
    side: Side,
    kept: NameId,
    peels: Rc<[Peel]>,
}

/// A grammar in operator form, whose peeled rules are counted but not yet written.
pub(super) struct Peeling<'a> {
    quotients: Quotients<'a>,
    /// The nonterminals that the start uses.
    used: IndexSet<NameId, FxBuildHasher>,
    peeled: Vec<Peeled>,
    pub rule_count: usize,
}

fn as_pair(right: &[Item]) -> Option<[NameId; 2]> {
    match *right {
        [Item::Nonterminal(first), Item::Nonterminal(second)] => Some([first, second]),
        _ => None,
    }
}

impl<'a> Peeling<'a> {
    /// `None` if it has `to_beat` rules or more. The grammar has no empty rule, and nonterminals
    /// are side by side only in rules `A -> B C`.
    pub fn smaller_than(
        to_beat: usize,
        grammar: &Cfg,
        policy: Policy,
        context: &Context<'a>,
    ) -> Result<Option<Self>> {
        let used = IndexSet::from_iter([grammar.start]);
        let quotients = Quotients::new(Table::new(grammar.clone(), context.pass(PASS)), context);
        let mut peeling = Self { quotients, used, peeled: Vec::new(), rule_count: 0 };
        let mut meter = context.pass(PASS);
        let mut done = 0;
        while let Some(&left) = peeling.used.get_index(done) {
            done += 1;
            let mut pairs = Vec::new();
            for right in peeling.quotients.table.rights(left) {
                match as_pair(right) {
                    Some(pair) => pairs.push(pair),
                    None => {
                        peeling.used.extend(right.iter().filter_map(|item| item.nonterminal()));
                        peeling.rule_count += 1;
                    }
                }
            }
            if !pairs.is_empty() {
                peeling.peel_pairs(left, &pairs, policy)?;
            }
            if peeling.rule_count >= to_beat {
                return Ok(None);
            }
            meter.clauses(peeling.rule_count)?;
        }
        Ok(Some(peeling))
    }

    /// Pairs that peel the same nonterminal are joined, so that its terminals are listed once.
    fn peel_pairs(&mut self, left: NameId, pairs: &[[NameId; 2]], policy: Policy) -> Result<()> {
        let sharers = [0, 1].map(|at| pairs.iter().map(|pair| pair[at]).counts());
        let mut by_peeled: IndexMap<_, Vec<NameId>, FxBuildHasher> = IndexMap::default();
        for &pair in pairs {
            // The rules that each pair pays for, if this end is peeled.
            let mut cost = |side: Side| -> Result<f64> {
                let [_, at] = side.arrange([0, 1]);
                let (terminals, copied) = self.quotients.estimate(side, pair[at])?;
                Ok((terminals as f64 + policy.weight * copied as f64)
                    / sharers[at][&pair[at]] as f64)
            };
            let turns = cost(policy.side.other())? * policy.bias < cost(policy.side)?;
            let side = if turns { policy.side.other() } else { policy.side };
            let [kept, peeled] = side.arrange(pair);
            by_peeled.entry((side, peeled)).or_default().push(kept);
        }
        for ((side, peeled), mut kept) in by_peeled {
            let peels = self.quotients.peels(side, peeled)?;
            if peels.len() > 1 {
                kept = vec![self.union(left, kept)?];
            }
            self.used.extend(&kept);
            self.used.extend(peels.iter().filter_map(|&(_, rest)| rest).dedup());
            self.rule_count += kept.len() * peels.len();
            let rules = |kept| Peeled { left, side, kept, peels: Rc::clone(&peels) };
            self.peeled.extend(kept.into_iter().map(rules));
        }
        Ok(())
    }

    fn union(&mut self, origin: NameId, names: Vec<NameId>) -> Result<NameId> {
        let rights = names.into_iter().map(|name| vec![Item::Nonterminal(name)]).collect();
        self.quotients.with_rules(rights, |table| table.add_helper(origin, "either"))
    }

    pub fn into_grammar(self) -> Cfg {
        let mut grammar = self.quotients.table.into_grammar();
        grammar
            .rules
            .retain(|rule| self.used.contains(&rule.left) && as_pair(&rule.right).is_none());
        for Peeled { left, side, kept, peels } in self.peeled {
            grammar.rules.extend(peels.iter().map(|&(end, rest)| {
                let items = [
                    Some(Item::Nonterminal(kept)),
                    Some(Item::Terminal(end)),
                    rest.map(Item::Nonterminal),
                ];
                Rule { left, right: side.arrange(items).into_iter().flatten().collect() }
            }));
        }
        grammar
    }
}
