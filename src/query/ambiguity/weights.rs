//! Tells rules apart by counting letters, which no regular approximation can do: the words of one
//! rule may all have as many `b` as `a`, and those of another more.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use super::certificate::Weighing;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::NameId;
use crate::query::tables::{Grammar, Production};

/// Every two letters are weighed against each other, which pays only in grammars of a course's size.
const MOST_LETTERS: usize = 8;
const MOST_RULES: usize = 64;
/// So many symbols are added up in the time of one step.
const DOTS_PER_STEP: u64 = 32;
/// The weight of one letter, and what another takes off.
const RATIOS: [(i64, i64); 8] = [(1, 0), (1, 1), (1, 2), (2, 1), (1, 3), (3, 1), (2, 3), (3, 2)];

/// Pairs of rules, the lower first, that a weighing shows to have no word in common.
pub fn separated(grammar: &Grammar, meter: &mut Meter) -> Result<FxHashMap<[usize; 2], Weighing>> {
    let (mut found, letters) = (FxHashMap::default(), 0..grammar.end());
    if letters.len() > MOST_LETTERS || grammar.rules.len() > MOST_RULES {
        return Ok(found);
    }
    for (a, b, (for_a, against_b)) in iproduct!(letters.clone(), letters, RATIOS) {
        let mut weights = vec![0; grammar.end() + 1];
        weights[b] = -against_b;
        weights[a] = for_a;
        let weights = [weights.iter().map(|weight| -weight).collect(), weights];
        let least = [
            lower_bounds(&weights[0], grammar, meter)?,
            lower_bounds(&weights[1], grammar, meter)?,
        ];
        for name in (0..grammar.name_count()).map(NameId::new) {
            for [&first, &second] in grammar.rules_of(name).iter().array_combinations() {
                let bound = |rule, side: usize| {
                    bound(grammar.rule(rule), &weights[side], &least[side], grammar)
                };
                if bound(first, 0)
                    .zip(bound(second, 1))
                    .is_some_and(|(a, b)| a.saturating_add(b) > 0)
                {
                    let weighing =
                        || Weighing { weights: weights[0].clone(), least: least.clone() };
                    found.entry([first.index(), second.index()]).or_insert_with(weighing);
                }
            }
        }
    }
    Ok(found)
}

/// For each nonterminal, the least weight of its words, if there is a least. This is Bellman and
/// Ford's algorithm: a bound that still falls after a round for each nonterminal falls for ever.
fn lower_bounds(weights: &[i64], grammar: &Grammar, meter: &mut Meter) -> Result<Vec<Option<i64>>> {
    // `None` is below every number. `has_word` tells a bound from the lack of any word so far.
    let mut least: Vec<Option<i64>> = vec![None; grammar.name_count()];
    let mut has_word = vec![false; grammar.name_count()];
    for round in 0.. {
        meter.add_steps(1 + grammar.dot_count() as u64 / DOTS_PER_STEP)?;
        let mut has_fallen = false;
        for rule in &grammar.rules {
            let (left, new) = (rule.left.index(), bound(rule, weights, &least, grammar));
            let is_ready = grammar.names_in(rule).all(|name| has_word[name.index()]);
            if is_ready && (!has_word[left] || new < least[left]) {
                least[left] = new.filter(|_| round < grammar.name_count());
                (has_word[left], has_fallen) = (true, true);
            }
        }
        if !has_fallen {
            break;
        }
    }
    Ok(least)
}

fn bound(
    rule: &Production,
    weights: &[i64],
    least: &[Option<i64>],
    grammar: &Grammar,
) -> Option<i64> {
    rule.dots().try_fold(0i64, |sum, dot| match grammar.name_after(dot) {
        Some(name) => sum.checked_add(least[name.index()]?),
        None => sum.checked_add(*weights[grammar.next(dot)].iter().min()?),
    })
}
