//! Checks that two rules share no word, because all words of one weigh more than all of the other.

use super::rules::{Part, Rules};
use super::{Checked, Stop, require};
use crate::query::ambiguity::certificate::Weighing;

pub fn check(pair: [usize; 2], weighing: &Weighing, rules: &Rules) -> Checked {
    require(weighing.weights.len() == rules.end + 1)?;
    let mut total = 0;
    for ((rule, least), sign) in pair.into_iter().zip(&weighing.least).zip([1, -1]) {
        require(rule < rules.all.len() && least.len() == rules.of_name.len())?;
        // Sums of 64-bit numbers cannot overflow 128 bits. `None` is below every number.
        let bound = |right: &[Part]| -> Option<i128> {
            let bounds = right.iter().map(|part| match part {
                Part::Name(name) => least[*name].map(i128::from),
                Part::Letters(letters) => {
                    weighing.weights[letters.clone()].iter().map(|&it| sign * i128::from(it)).min()
                }
            });
            bounds.sum()
        };
        // By induction on trees, no word of a nonterminal is then beneath its bound.
        require(
            rules.all.iter().all(|(left, right)| least[*left].map(i128::from) <= bound(right)),
        )?;
        total += bound(&rules.all[rule].1).ok_or(Stop::Rejected)?;
    }
    require(total > 0)
}
