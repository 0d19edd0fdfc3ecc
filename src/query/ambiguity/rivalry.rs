//! Schmitz's noncanonical test (2007), on the upper parts of LR stacks: follows two runs from each
//! conflict until they cannot go on. `checker/rivalry.rs` has the argument.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::certificate::{Depths, Rivalry};
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::ListInterner;
use crate::ir::Groups;
use crate::query::tables::{Firsts, Grammar, RuleId, Sign, State, Table};

/// One round of a run: reductions, of which `opening` is the first, and the shift of `sign`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Round {
    sign: u32,
    opening: Option<RuleId>,
    stack: u32,
}

/// So many rounds are compared in the time of one step.
const ROUNDS_PER_STEP: usize = 4;

/// `None` if, as far as `depths` let one see, two runs can both accept.
pub fn follow(
    grammar: &Grammar,
    firsts: &Firsts,
    table: &Table,
    depths: Depths,
    meter: &mut Meter,
) -> Result<Option<Rivalry>> {
    let mut runs = Runs {
        grammar,
        firsts,
        table,
        depths,
        sources: table.automaton.sources(),
        stacks: ListInterner::new(table.automaton.state_count()),
        rounds: FxHashMap::default(),
        landings: FxHashMap::default(),
        pairs: FxHashMap::default(),
        pending: VecDeque::new(),
    };
    for conflict in &table.conflicts {
        let openings = match conflict.rival {
            Some(rival) => [Some(rival.min(conflict.rule)), Some(rival.max(conflict.rule))],
            None => [Some(conflict.rule), None],
        };
        for stack in runs.common_stacks(conflict.state, meter)? {
            // Each conflict is followed to its end, so that a failure shows before the rest is done.
            if !(runs.step([stack; 2], |it| (it == openings).then_some(1), meter)?
                && runs.finish(meter)?)
            {
                return Ok(None);
            }
        }
    }
    let stacks = (0..runs.stacks.len() as u32).map(|it| runs.stacks.get(it).to_vec()).collect();
    Ok(Some(Rivalry { depths, stacks, pairs: runs.pairs }))
}

struct Runs<'a> {
    grammar: &'a Grammar,
    firsts: &'a Firsts,
    table: &'a Table,
    depths: Depths,
    sources: Groups<State>,
    stacks: ListInterner<u32>,
    /// For each stack, sorted.
    rounds: FxHashMap<u32, Rc<[Round]>>,
    /// Where a nonterminal can lead that begins so many states beneath a state.
    landings: FxHashMap<(State, usize, Sign), Rc<[State]>>,
    pairs: FxHashMap<[u32; 2], usize>,
    pending: VecDeque<[u32; 2]>,
}

impl Runs<'_> {
    fn common_stacks(&mut self, top: State, meter: &mut Meter) -> Result<Vec<u32>> {
        let (mut stacks, mut pending) = (Vec::new(), vec![vec![top.0]]);
        while let Some(stack) = pending.pop() {
            meter.add_steps(1)?;
            let sources = self.sources.get(stack[0] as usize);
            if stack.len() == self.depths.common || sources.is_empty() {
                stacks.push(self.stacks.intern(&stack));
            } else {
                pending.extend(sources.iter().map(|source| [&[source.0], &stack[..]].concat()));
            }
        }
        Ok(stacks)
    }

    /// Whether no pending pair leads to the end of the input.
    fn finish(&mut self, meter: &mut Meter) -> Result<bool> {
        while let Some(pair) = self.pending.pop_front() {
            let (leaves, grammar) = (self.pairs[&pair], self.grammar);
            let leaves_after = |openings: [Option<RuleId>; 2]| match openings {
                [None, None] => Some(leaves + 1),
                [Some(a), Some(b)] if a == b && grammar.rule(a).len() <= leaves => None,
                _ => Some(1),
            };
            if !self.step(pair, leaves_after, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds the pairs that one round leads to, unless both runs can shift the end of the input.
    fn step(
        &mut self,
        pair: [u32; 2],
        leaves_after: impl Fn([Option<RuleId>; 2]) -> Option<usize>,
        meter: &mut Meter,
    ) -> Result<bool> {
        let [first, second] = [self.rounds(pair[0], meter)?, self.rounds(pair[1], meter)?];
        meter.add_steps(1 + ((first.len() + second.len()) / ROUNDS_PER_STEP) as u64)?;
        let mut others = second.chunk_by(|a, b| a.sign == b.sign).peekable();
        for ways in first.chunk_by(|a, b| a.sign == b.sign) {
            let sign = ways[0].sign;
            while others.next_if(|others| others[0].sign < sign).is_some() {}
            let Some(rivals) = others.next_if(|others| others[0].sign == sign) else { continue };
            meter.add_steps(ways.len() as u64 * rivals.len() as u64)?;
            for (a, b) in ways.iter().cartesian_product(rivals) {
                let Some(leaves) = leaves_after([a.opening, b.opening]) else { continue };
                if sign as usize == self.grammar.end() {
                    return Ok(false);
                }
                let pair = [a.stack.min(b.stack), a.stack.max(b.stack)];
                let known = self.pairs.entry(pair).or_insert(usize::MAX);
                if leaves < *known {
                    *known = leaves;
                    self.pending.push_back(pair);
                }
            }
        }
        meter
            .memory(self.stacks.bytes() + 2 * self.pairs.len() * size_of::<([u32; 2], usize)>())?;
        Ok(true)
    }

    fn rounds(&mut self, stack: u32, meter: &mut Meter) -> Result<Rc<[Round]>> {
        if let Some(known) = self.rounds.get(&stack) {
            return Ok(known.clone());
        }
        let (table, mut rounds) = (self.table, Vec::new());
        let mut seen: BTreeMap<(RuleId, u32), Vec<FixedBitSet>> = BTreeMap::new();
        let mut pending: Vec<(u32, Option<(RuleId, FixedBitSet)>)> = vec![(stack, None)];
        while let Some((stack, reduced)) = pending.pop() {
            let states = self.stacks.get(stack).to_vec();
            let (top, opening) = (State(states[states.len() - 1]), reduced.as_ref().map(|it| it.0));
            let (before, moves) = (rounds.len(), table.automaton.moves.get(top.index()));
            for &(sign, target) in moves {
                if reduced.as_ref().is_none_or(|(_, letters)| {
                    self.firsts.begins_within(sign as usize, letters, self.grammar)
                }) {
                    rounds.push(Round { sign, opening, stack: self.pushed(&states, target) });
                }
            }
            meter.add_steps((4 + rounds.len() - before + moves.len() / ROUNDS_PER_STEP) as u64)?;
            for &(rule, node) in table.reductions(top) {
                let mut letters = table.lookaheads[node].clone();
                reduced.iter().for_each(|(_, allowed)| letters.intersect_with(allowed));
                if letters.is_clear() {
                    continue;
                }
                let opening = opening.unwrap_or(rule);
                for stack in self.reduced(&states, rule, meter)? {
                    let known = seen.entry((opening, stack)).or_default();
                    meter.add_steps(1 + (known.len() / ROUNDS_PER_STEP) as u64)?;
                    if !known.iter().any(|known| letters.is_subset(known)) {
                        known.push(letters.clone());
                        pending.push((stack, Some((opening, letters.clone()))));
                    }
                }
            }
        }
        rounds.sort_unstable();
        rounds.dedup();
        Ok(self.rounds.entry(stack).or_insert(rounds.into()).clone())
    }

    fn pushed(&mut self, below: &[u32], top: State) -> u32 {
        let kept = &below[below.len() - below.len().min(self.depths.kept - 1)..];
        self.stacks.intern(&[kept, &[top.0]].concat())
    }

    fn reduced(&mut self, states: &[u32], rule: RuleId, meter: &mut Meter) -> Result<Vec<u32>> {
        let (rule, automaton) = (self.grammar.rule(rule), &self.table.automaton);
        let (sign, rest) =
            (self.grammar.sign_of(rule.left), states.len().saturating_sub(rule.len()));
        let key = match rest {
            0 => (State(states[0]), rule.len() + 1 - states.len(), sign),
            _ => (State(states[rest - 1]), 0, sign),
        };
        if !self.landings.contains_key(&key) {
            let mut origins = vec![key.0];
            for _ in 0..key.1 {
                origins =
                    origins.iter().flat_map(|it| self.sources.get(it.index())).copied().collect();
                meter.add_steps(1 + (origins.len() / ROUNDS_PER_STEP) as u64)?;
                origins.sort_unstable();
                origins.dedup();
            }
            let targets = origins.into_iter().filter_map(|origin| automaton.target(origin, sign));
            self.landings.insert(key, targets.sorted_unstable().dedup().collect());
        }
        let targets = self.landings[&key].clone();
        Ok(targets.iter().map(|&target| self.pushed(&states[..rest], target)).collect())
    }
}
