//! An LR automaton with its look-aheads and conflicts.

use fixedbitset::FixedBitSet;

use super::automaton::{Automaton, Flow, Link};
use super::sets::spread;
use super::{Firsts, Grammar, RuleId, State, splitting};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::Groups;

pub struct Table {
    pub automaton: Automaton,
    pub flow: Flow,
    /// For each node of the flow, the letters that can follow its rule.
    pub lookaheads: Vec<FixedBitSet>,
    /// For each state, the rules that end in it, each with its node.
    reductions: Groups<(RuleId, usize)>,
    pub conflicts: Vec<Conflict>,
}

/// In `state`, before any of `letters`, a parser can reduce by `rule` or do something else.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: State,
    pub rule: RuleId,
    /// The other rule to reduce by, or `None` for a shift.
    pub rival: Option<RuleId>,
    pub letters: FixedBitSet,
}

impl Link {
    /// Whether what follows the rule at its source can also follow the rule at its target.
    pub(super) fn passes_lookahead(&self, firsts: &Firsts) -> bool {
        !self.predicts || firsts.can_end(self.dot.advanced())
    }
}

impl Table {
    pub fn lalr1(grammar: &Grammar, firsts: &Firsts, meter: &mut Meter) -> Result<Self> {
        Self::of(Automaton::lr0(grammar, meter)?, grammar, firsts, meter)
    }

    /// A conflict of this LALR(1) table that the canonical LR(1) table is sure to have too, since
    /// merging states cannot make one with a shift.
    pub fn shift_conflict(&self) -> Option<&Conflict> {
        self.conflicts.iter().find(|conflict| conflict.rival.is_none())
    }

    /// This LALR(1) table with its states split until each conflict between two reductions is one
    /// of the canonical LR(1) table.
    pub fn split(&self, grammar: &Grammar, firsts: &Firsts, meter: &mut Meter) -> Result<Self> {
        Self::of(splitting::split(self, grammar, firsts, meter)?, grammar, firsts, meter)
    }

    /// The rules that end in `state`, each with its node.
    pub fn reductions(&self, state: State) -> &[(RuleId, usize)] {
        self.reductions.get(state.index())
    }

    fn of(
        automaton: Automaton,
        grammar: &Grammar,
        firsts: &Firsts,
        meter: &mut Meter,
    ) -> Result<Self> {
        let flow = Flow::new(&automaton, grammar, meter)?;
        meter.add_steps(flow.node_count() as u64 * grammar.set_steps())?;
        meter.memory(flow.links.bytes().saturating_add(grammar.set_bytes(flow.node_count())))?;
        let mut lookaheads = vec![grammar.no_letters(); flow.node_count()];
        for link in flow.links.values().iter().filter(|link| link.predicts) {
            meter.add_steps(grammar.set_steps())?;
            lookaheads[link.to as usize].union_with(firsts.past_name(link.dot));
        }
        let passes_to = |node| {
            let links = flow.links.get(node).iter().filter(|link| link.passes_lookahead(firsts));
            links.map(|link| link.to as usize)
        };
        spread(&mut lookaheads, (0..flow.node_count()).collect(), passes_to, grammar, meter)?;
        let reductions = reductions(&automaton, &flow, grammar);
        let mut table = Self { automaton, flow, lookaheads, reductions, conflicts: Vec::new() };
        for state in table.automaton.states() {
            table.add_conflicts(state, grammar, meter)?;
        }
        Ok(table)
    }

    fn add_conflicts(&mut self, state: State, grammar: &Grammar, meter: &mut Meter) -> Result<()> {
        let reductions = self.reductions.get(state.index());
        let mut shifts = grammar.no_letters();
        let signs = self.automaton.moves(state).map(|(sign, _)| sign);
        shifts.extend(signs.take_while(|&sign| sign <= grammar.end()));
        for (place, &(rule, node)) in reductions.iter().enumerate() {
            meter.add_steps((reductions.len() - place) as u64 * grammar.set_steps())?;
            let later = reductions[place + 1..].iter();
            let rivals = later.map(|&(rival, node)| (Some(rival), &self.lookaheads[node]));
            for (rival, others) in [(None, &shifts)].into_iter().chain(rivals) {
                if !self.lookaheads[node].is_disjoint(others) {
                    let letters = &self.lookaheads[node] & others;
                    self.conflicts.push(Conflict { state, rule, rival, letters });
                    // A conflict takes as long to keep as dozens of items take to look at.
                    meter.add_steps(32 * grammar.set_steps())?;
                }
            }
        }
        meter.memory(grammar.set_bytes(2 * self.conflicts.len()))
    }
}

fn reductions(automaton: &Automaton, flow: &Flow, grammar: &Grammar) -> Groups<(RuleId, usize)> {
    let empty = grammar.rules.iter().filter(|rule| rule.len() == 0);
    let empty = Groups::new(grammar.name_count(), empty.map(|it| (it.left.index(), it.end)));
    let mut reductions = Groups::default();
    for state in automaton.states() {
        let kernel = automaton.kernel(state).iter().map(std::slice::from_ref);
        let predicted = automaton.predicted(state, grammar).map(|name| empty.get(name.index()));
        let items = kernel.chain(predicted).zip(flow.nodes(state));
        let items = items.flat_map(|(dots, node)| dots.iter().map(move |&dot| (dot, node)));
        let ends = items.filter(|&(dot, _)| grammar.next(dot).is_empty());
        reductions.push_group(ends.map(|(dot, node)| (grammar.rule_id(dot), node)));
    }
    reductions
}
