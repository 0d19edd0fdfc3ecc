//! Comparing languages that have no grammar, by listing both.

use super::joint::JointAlphabet;
use super::{Finding, Scope, Side, translated};
use crate::base::context::Context;
use crate::ir::{Language, Symbol};
use crate::query::words::Words;
use crate::{Error, Result};

pub fn compare(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
    let joint = JointAlphabet::new(languages).alphabet;
    let mut sides = [Words::new(languages[0], context)?, Words::new(languages[1], context)?];
    let mut meter = context.pass("the comparison");
    // Neither side looks past the length at hand, so a limit there cannot hide a difference here.
    while let Some(length) = sides.iter().filter_map(Words::next_len).min() {
        if !scope.includes(length) {
            return Ok(scope.agreed(length, None));
        }
        let mut words: [Option<Vec<Symbol>>; 2] = [None, None];
        for (side, word) in sides.iter_mut().zip(&mut words) {
            match meter.add_steps(1).and_then(|()| side.next(length)) {
                Err(Error::Limit(limit)) => return Ok(scope.agreed(length, Some(limit))),
                next => *word = next?.map(<[Symbol]>::to_vec),
            }
        }
        let in_joint = [0, 1].map(|side| {
            Some(translated(words[side].as_ref()?, languages[side].alphabet(), &joint))
        });
        let only_in = match &in_joint {
            [first, second] if first == second || (scope.ignore_empty && length == 0) => continue,
            [Some(first), Some(second)] if joint.word_order(first, second).is_lt() => Side::First,
            [_, None] => Side::First,
            _ => Side::Second,
        };
        let word = words[only_in as usize].take().unwrap_or_default();
        return Ok(Finding::Different { word, only_in });
    }
    Ok(Finding::Equal)
}
