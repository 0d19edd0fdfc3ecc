//! Checks that two runs of a parser which part at a conflict cannot both accept.
//!
//! Take two trees of one word, and while both apply one rule to the same leaves after the conflict,
//! make that node a leaf of both. Their runs then shift the same leaves, and never both begin a
//! round by reducing those alone by one rule. A leaf that follows a reduction is not empty, and any
//! word of its nonterminal could stand for it, so the look-ahead holds all that those begin with.
//! The certificate has every pair of stacks that such runs can have, and none shifts the end.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use itertools::iproduct;
use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::Parser;
use super::rules::Rules;
use super::{Checked, require};
use crate::base::context::Meter;
use crate::query::ambiguity::certificate::Rivalry;

/// The first rule that a run reduces by in a round, if it reduces.
type Opening = Option<usize>;
/// For each sign, the ways in which a run can shift it, each with the number of the stack that it
/// then has, if the certificate knows that stack.
type Rounds = BTreeMap<usize, BTreeSet<(Opening, Option<u32>)>>;

pub fn check(parser: &Parser, rivalry: &Rivalry, rules: &Rules, meter: &mut Meter) -> Checked {
    let conflicts = conflicts(parser, rules, meter)?;
    if conflicts.is_empty() {
        return Ok(());
    }
    let is_state = |&state: &u32| (state as usize) < parser.states.len();
    require(rivalry.depths.kept > 0)?;
    require(rivalry.stacks.iter().all(|stack| !stack.is_empty() && stack.iter().all(is_state)))?;
    let mut sources = vec![BTreeSet::new(); parser.states.len()];
    for (state, source) in parser.states.iter().zip(0..) {
        state.moves.iter().for_each(|&(_, target)| _ = sources[target as usize].insert(source));
    }
    let numbers = rivalry.stacks.iter().map(Vec::as_slice).zip(0..).collect();
    let runs = Runs { parser, rules, rivalry, sources, numbers };
    for (state, openings) in conflicts {
        for stack in runs.common_stacks(state, meter)? {
            let rounds = runs.rounds(stack, meter)?;
            runs.check_round([&rounds; 2], |it| (it == openings).then_some(1), meter)?;
        }
    }
    let mut rounds = FxHashMap::default();
    for (pair, &leaves) in &rivalry.pairs {
        for &number in pair {
            require((number as usize) < rivalry.stacks.len())?;
            if let Entry::Vacant(entry) = rounds.entry(number) {
                entry.insert(runs.rounds(rivalry.stacks[number as usize].clone(), meter)?);
            }
        }
        let leaves_after = |openings: [Opening; 2]| match openings {
            [None, None] => Some(leaves.saturating_add(1)),
            [Some(a), Some(b)] if a == b && rules.all[a].1.len() <= leaves => None,
            _ => Some(1),
        };
        runs.check_round(pair.map(|number| &rounds[&number]), leaves_after, meter)?;
    }
    Ok(())
}

/// Each state with two actions that some letter allows both of. A greater rule comes second.
fn conflicts(
    parser: &Parser,
    rules: &Rules,
    meter: &mut Meter,
) -> Checked<Vec<(u32, [Opening; 2])>> {
    let mut conflicts = Vec::new();
    for ((state, reductions), number) in parser.states.iter().zip(&parser.reductions).zip(0..) {
        let signs = state.moves.iter().map(|it| it.0 as usize);
        let letters = signs.take_while(|&sign| sign <= rules.end);
        for &(rule, lookahead) in reductions {
            meter.work(state.moves.len() + reductions.len())?;
            if letters.clone().any(|letter| lookahead.contains(letter)) {
                conflicts.push((number, [Some(rule), None]));
            }
            let rivals = reductions.iter().filter(|it| it.0 > rule && !it.1.is_disjoint(lookahead));
            conflicts.extend(rivals.map(|it| (number, [Some(rule), Some(it.0)])));
        }
    }
    Ok(conflicts)
}

struct Runs<'a> {
    parser: &'a Parser<'a>,
    rules: &'a Rules,
    rivalry: &'a Rivalry,
    sources: Vec<BTreeSet<u32>>,
    numbers: FxHashMap<&'a [u32], u32>,
}

impl Runs<'_> {
    /// The upper part of every stack that has `top`.
    fn common_stacks(&self, top: u32, meter: &mut Meter) -> Checked<Vec<Vec<u32>>> {
        let (mut stacks, mut pending) = (Vec::new(), vec![vec![top]]);
        while let Some(stack) = pending.pop() {
            meter.work(stack.len())?;
            let is_deep_enough = stack.len() >= self.rivalry.depths.common;
            if !is_deep_enough {
                let sources = self.sources[stack[0] as usize].iter();
                pending.extend(sources.map(|&source| [&[source], &stack[..]].concat()));
            }
            if is_deep_enough || stack[0] == 0 {
                stacks.push(stack);
            }
        }
        Ok(stacks)
    }

    fn rounds(&self, stack: Vec<u32>, meter: &mut Meter) -> Checked<Rounds> {
        let (mut rounds, mut seen) = (Rounds::new(), FxHashSet::default());
        let mut pending: Vec<(Opening, Vec<u32>, Option<FixedBitSet>)> = vec![(None, stack, None)];
        while let Some((opening, stack, allowed)) = pending.pop() {
            let top = stack[stack.len() - 1] as usize;
            meter.work(1 + self.parser.states[top].moves.len())?;
            for &(sign, target) in &self.parser.states[top].moves {
                if allowed.as_ref().is_none_or(|allowed| self.begins_within(sign as usize, allowed))
                {
                    let number = self.numbers.get(&*self.pushed(&stack, target)).copied();
                    rounds.entry(sign as usize).or_default().insert((opening, number));
                }
            }
            for &(rule, lookahead) in &self.parser.reductions[top] {
                let allowed = allowed.as_ref().map_or(lookahead.clone(), |it| it & lookahead);
                if allowed.is_clear() {
                    continue;
                }
                for reduced in self.reduced(&stack, rule) {
                    let next = (opening.or(Some(rule)), reduced, Some(allowed.clone()));
                    pending.extend(seen.insert(next.clone()).then_some(next));
                }
            }
        }
        Ok(rounds)
    }

    fn begins_within(&self, sign: usize, letters: &FixedBitSet) -> bool {
        let Some(name) = sign.checked_sub(self.rules.end + 1) else {
            return letters.contains(sign);
        };
        !self.rules.first[name].is_clear() && self.rules.first[name].is_subset(letters)
    }

    fn pushed(&self, stack: &[u32], state: u32) -> Vec<u32> {
        [&stack[(stack.len() + 1).saturating_sub(self.rivalry.depths.kept)..], &[state]].concat()
    }

    /// Where the rule reaches beneath what is known, any state can lie there.
    fn reduced(&self, stack: &[u32], rule: usize) -> Vec<Vec<u32>> {
        let (left, right) = &self.rules.all[rule];
        let rest = &stack[..stack.len().saturating_sub(right.len())];
        let mut origins = BTreeSet::from([*rest.last().unwrap_or(&stack[0])]);
        for _ in stack.len()..=right.len() {
            origins = origins.iter().flat_map(|&it| &self.sources[it as usize]).copied().collect();
        }
        let sign = self.rules.sign_of(*left);
        let targets = origins.into_iter().filter_map(|origin| self.parser.target(origin, sign));
        targets.map(|target| self.pushed(rest, target)).collect()
    }

    /// `leaves_after` is `None` for openings that need not be followed.
    fn check_round(
        &self,
        [first, second]: [&Rounds; 2],
        leaves_after: impl Fn([Opening; 2]) -> Option<usize>,
        meter: &mut Meter,
    ) -> Checked {
        for (&sign, ways) in first {
            for (a, b) in iproduct!(ways, second.get(&sign).into_iter().flatten()) {
                meter.work(1)?;
                let Some(leaves) = leaves_after([a.0, b.0]) else { continue };
                let pair = a.1.zip(b.1).map(|(a, b)| [a.min(b), a.max(b)]);
                let known = pair.and_then(|pair| self.rivalry.pairs.get(&pair));
                require(sign != self.rules.end && known.is_some_and(|&known| known <= leaves))?;
            }
        }
        Ok(())
    }
}
