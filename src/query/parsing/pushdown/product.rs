//! Writing a set of stacks as a product of smaller sets.

use itertools::iproduct;

use super::goals::{Goal, Stack};
use crate::base::budget::{Budget, Exhausted};

/// A set of stacks: sorted, without repeats.
pub type Factor = Vec<Stack>;

/// Sets whose product is `whole`, from the bottom up. The set of just the empty stack is never
/// among them.
pub fn factorise(whole: Factor, budget: &mut Budget) -> Result<Vec<Factor>, Exhausted> {
    let (mut factors, mut pending) = (Vec::new(), vec![whole]);
    while let Some(set) = pending.pop() {
        if let [only] = &set[..] {
            factors.extend(only.iter().rev().map(|&goal| vec![Stack::from_slice(&[goal])]));
        } else if let Some(halves) = halves(&set, budget)? {
            pending.extend(halves);
        } else {
            factors.push(set);
        }
    }
    Ok(factors)
}

/// An upper and a lower set whose product is `set`. A shortest stack of `set` is a shortest upper
/// one on a shortest lower one, so each way to cut it in two gives candidates for both sets: the
/// lower stacks are what follows its top in `set`, and the upper ones what precedes its bottom.
fn halves(set: &Factor, budget: &mut Budget) -> Result<Option<[Factor; 2]>, Exhausted> {
    let Some(shortest) = set.iter().min_by_key(|stack| stack.len()) else { return Ok(None) };
    let has = |upper: &[Goal], lower: &[Goal]| {
        set.binary_search_by(|stack| stack.iter().cmp(upper.iter().chain(lower))).is_ok()
    };
    for (top, bottom) in (0..=shortest.len()).map(|cut| shortest.split_at(cut)) {
        let uppers: Vec<&[Goal]> = set.iter().filter_map(|it| it.strip_suffix(bottom)).collect();
        let lowers: Vec<&[Goal]> = set.iter().filter_map(|it| it.strip_prefix(top)).collect();
        let pairs = uppers.len().saturating_mul(lowers.len());
        budget.spend(pairs.saturating_add(set.len()))?;
        let is_alone = |half: &[&[Goal]]| matches!(half, [[]]);
        if pairs < set.len() || is_alone(&uppers) || is_alone(&lowers) {
            continue;
        }
        // There are too many candidates where one stack of the other half extends another.
        let (mut fewer_uppers, mut fewer_lowers) = (uppers.clone(), lowers.clone());
        fewer_uppers.retain(|upper| *upper == top || lowers.iter().all(|lower| has(upper, lower)));
        fewer_lowers
            .retain(|lower| *lower == bottom || uppers.iter().all(|upper| has(upper, lower)));
        for halves in [[&fewer_uppers, &lowers], [&uppers, &fewer_lowers]] {
            let is_trivial = halves.iter().any(|half| is_alone(half));
            let product = iproduct!(halves[0], halves[1]).map(|(&a, &b)| [a, b].concat().into());
            if !is_trivial && factor_of(product.collect()) == *set {
                return Ok(Some(
                    halves.map(|half| factor_of(half.iter().map(|&it| it.into()).collect())),
                ));
            }
        }
    }
    Ok(None)
}

pub fn factor_of(mut stacks: Vec<Stack>) -> Factor {
    stacks.sort_unstable();
    stacks.dedup();
    stacks
}
