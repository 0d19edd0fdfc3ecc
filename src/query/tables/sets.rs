//! FIRST and FOLLOW.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::{Dot, Grammar, Sign};
use crate::Result;
use crate::base::context::Meter;
use crate::base::graph::{Graph, horn_closure};
use crate::ir::NameId;

pub struct Firsts {
    pub nullable: FixedBitSet,
    /// For each nonterminal, the letters that it can begin with.
    pub of_names: Vec<FixedBitSet>,
    /// For each dot before a nonterminal, the letters that the rest of the rule after that
    /// nonterminal can begin with.
    past_names: Vec<FixedBitSet>,
    /// The dots after which all can be empty.
    nullable_rests: FixedBitSet,
}

impl Firsts {
    pub fn new(grammar: &Grammar, meter: &mut Meter) -> Result<Self> {
        let set_count = grammar.name_count() + grammar.uses().count();
        meter.add_steps(grammar.dot_count() as u64 + set_count as u64 * grammar.set_steps())?;
        meter.memory(grammar.set_bytes(set_count))?;
        let bare = grammar.rules.iter().filter(|it| grammar.names_in(it).count() == it.len());
        let nullable =
            horn_closure(grammar.name_count(), bare.map(|it| (it.left, grammar.names_in(it))));
        let (mut of_names, mut corners) =
            (vec![grammar.no_letters(); grammar.name_count()], vec![]);
        for rule in &grammar.rules {
            for dot in rule.dots() {
                let Some(name) = grammar.name_after(dot) else {
                    of_names[rule.left.index()].insert_range(grammar.next(dot));
                    break;
                };
                corners.push((name.index(), rule.left.index()));
                if !nullable[name.index()] {
                    break;
                }
            }
        }
        spread_over_names(&mut of_names, corners, grammar, meter)?;
        let past_names = vec![FixedBitSet::new(); grammar.dot_count()];
        let nullable_rests = FixedBitSet::with_capacity(grammar.dot_count());
        let mut firsts = Self { nullable, of_names, past_names, nullable_rests };
        for rule in &grammar.rules {
            firsts.nullable_rests.insert(rule.end.index());
            for dot in rule.dots().rev() {
                let Some(name) = grammar.name_after(dot) else { continue };
                firsts.past_names[dot.index()] = firsts.of_rest(dot.advanced(), grammar);
                let is_nullable = firsts.nullable[name.index()] && firsts.can_end(dot.advanced());
                firsts.nullable_rests.set(dot.index(), is_nullable);
            }
        }
        Ok(firsts)
    }

    /// The letters that what stands after `dot` can begin with.
    pub fn of_rest(&self, dot: Dot, grammar: &Grammar) -> FixedBitSet {
        let Some(name) = grammar.name_after(dot) else {
            let mut letters = grammar.no_letters();
            letters.insert_range(grammar.next(dot));
            return letters;
        };
        let mut letters = self.of_names[name.index()].clone();
        if self.nullable[name.index()] {
            letters.union_with(self.past_name(dot));
        }
        letters
    }

    pub fn past_name(&self, dot: Dot) -> &FixedBitSet {
        &self.past_names[dot.index()]
    }

    /// Whether all that stands after `dot` can be empty.
    pub fn can_end(&self, dot: Dot) -> bool {
        self.nullable_rests[dot.index()]
    }

    /// Whether `sign` derives words that are not empty, and all of them begin with one of `letters`.
    pub fn begins_within(&self, sign: Sign, letters: &FixedBitSet, grammar: &Grammar) -> bool {
        let Some(name) = grammar.name_of(sign) else { return letters[sign] };
        let first = &self.of_names[name.index()];
        first.is_subset(letters) && !first.is_clear()
    }
}

/// For each nonterminal, the letters that can follow it in a sentential form, and the end.
pub fn follows(grammar: &Grammar, firsts: &Firsts, meter: &mut Meter) -> Result<Vec<FixedBitSet>> {
    let uses = grammar.uses().map(|(name, dot)| (grammar.rule_at(dot).left, name));
    let reachable = Graph::<NameId>::new(grammar.name_count(), uses).reachable([grammar.top]);
    let (mut sets, mut tails) = (vec![grammar.no_letters(); grammar.name_count()], Vec::new());
    for (name, dot) in grammar.uses() {
        let left = grammar.rule_at(dot).left.index();
        if reachable[left] {
            sets[name.index()].union_with(firsts.past_name(dot));
            tails.extend(firsts.can_end(dot.advanced()).then_some((left, name.index())));
        }
    }
    spread_over_names(&mut sets, tails, grammar, meter)?;
    Ok(sets)
}

/// Takes the sets in topological order, so that a long chain of rules needs one round.
fn spread_over_names(
    sets: &mut [FixedBitSet],
    edges: Vec<(usize, usize)>,
    grammar: &Grammar,
    meter: &mut Meter,
) -> Result<()> {
    let graph = Graph::new(sets.len(), edges);
    let order = graph.components().members.into_iter().rev().flatten().collect();
    spread(sets, order, |from| graph.uses(from).iter().copied(), grammar, meter)
}

/// Adds each set to those that it `leads_to`, until none grows. `pending` has every position once.
pub(super) fn spread<Next: Iterator<Item = usize>>(
    sets: &mut [FixedBitSet],
    mut pending: VecDeque<usize>,
    leads_to: impl Fn(usize) -> Next,
    grammar: &Grammar,
    meter: &mut Meter,
) -> Result<()> {
    let mut is_pending = vec![true; sets.len()];
    while let Some(from) = pending.pop_front() {
        is_pending[from] = false;
        let (letters, mut count) = (std::mem::take(&mut sets[from]), 1);
        for to in leads_to(from).filter(|&to| to != from) {
            count += 1;
            if !letters.is_subset(&sets[to]) {
                sets[to].union_with(&letters);
                if !std::mem::replace(&mut is_pending[to], true) {
                    pending.push_back(to);
                }
            }
        }
        sets[from] = letters;
        meter.add_steps(count * grammar.set_steps())?;
    }
    Ok(())
}
