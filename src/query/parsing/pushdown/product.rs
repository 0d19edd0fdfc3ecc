//! Writing a set of stacks as a product of smaller sets.

use itertools::iproduct;

use super::goals::{Goal, Stack};
use crate::base::budget::{Budget, Exhausted};

/// A set of stacks: sorted, without repeats.
pub type Factor = Vec<Stack>;

/// Sets whose product is `whole`, from the bottom up. None is the set of the empty stack alone.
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

/// An upper and a lower set whose product is `set`. A shortest stack is made of a shortest of
/// each, so every cut of it suggests both: what follows its top, and what precedes its bottom.
fn halves(set: &Factor, budget: &mut Budget) -> Result<Option<[Factor; 2]>, Exhausted> {
    let Some(shortest) = set.iter().min_by_key(|stack| stack.len()) else { return Ok(None) };
    let has = |upper: &[Goal], lower: &[Goal]| {
        set.binary_search_by(|stack| stack.iter().cmp(upper.iter().chain(lower))).is_ok()
    };
    for (top, bottom) in (0..=shortest.len()).map(|cut| shortest.split_at(cut)) {
        let uppers: Vec<&[Goal]> = set.iter().filter_map(|it| it.strip_suffix(bottom)).collect();
        let lowers: Vec<&[Goal]> = set.iter().filter_map(|it| it.strip_prefix(top)).collect();
        budget.spend(set.len() + uppers.len() * lowers.len())?;
        if uppers.len() * lowers.len() < set.len() {
            continue;
        }
        // A suggestion has too much where one stack of the other half extends another.
        let (mut fewer_uppers, mut fewer_lowers) = (uppers.clone(), lowers.clone());
        fewer_uppers.retain(|upper| lowers.iter().all(|lower| has(upper, lower)));
        fewer_lowers.retain(|lower| uppers.iter().all(|upper| has(upper, lower)));
        for halves in [[&fewer_uppers, &lowers], [&uppers, &fewer_lowers]] {
            let is_trivial = halves.iter().any(|half| matches!(half[..], [[]]));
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
