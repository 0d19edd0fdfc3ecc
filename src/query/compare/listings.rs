//! Comparing languages that have no grammar, by listing both.

use std::cmp::Ordering;

use super::joint::JointAlphabet;
use super::{Finding, Scope, Side, holds, translated};
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::Limits;
use crate::ir::{Language, Symbol};
use crate::query::resolution::{Answer, Prover};
use crate::query::words::{Tuple, Words};
use crate::{Error, Result};

/// So many of the words that a stopped list had found are put to the other side's prover. They
/// share one step limit between them.
const MOST_WORDS_TRIED: usize = 100;

pub fn compare(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
    let joint = JointAlphabet::new(languages).alphabet;
    let mut sides = [Words::new(languages[0], context)?, Words::new(languages[1], context)?];
    let mut meter = context.pass("the comparison");
    // Neither side looks past the length at hand, so a limit there cannot hide a difference here.
    while let Some(length) = sides.iter().filter_map(Words::next_len).min() {
        if !scope.includes(length) {
            return Ok(scope.agreed(length, None));
        }
        let mut tuples: [Option<Answer>; 2] = [None, None];
        for (side, tuple) in tuples.iter_mut().enumerate() {
            match meter.add_steps(1).and_then(|()| next(&mut sides[side], length, scope)) {
                Err(Error::Limit(limit)) => {
                    let found = among_unlisted(&mut sides[side], side, languages, scope, context)?;
                    return Ok(found.unwrap_or(scope.agreed(length, Some(limit))));
                }
                next => *tuple = next?,
            }
        }
        let in_joint =
            |side: usize, word: &Vec<Symbol>| translated(word, languages[side].alphabet(), &joint);
        let order = match &tuples {
            [Some(first), Some(second)] => (first.iter().zip(second))
                .map(|(a, b)| joint.word_order(&in_joint(0, a), &in_joint(1, b)))
                .fold(Ordering::Equal, Ordering::then),
            [first, second] => second.is_some().cmp(&first.is_some()),
        };
        if order.is_ne() {
            let only_in = if order.is_lt() { Side::First } else { Side::Second };
            let words = tuples[only_in as usize].take().unwrap_or_default();
            return Ok(Finding::Different { words, only_in });
        }
    }
    Ok(Finding::Equal)
}

/// The next tuple of at most this length that is not to be left out.
fn next(side: &mut Words<'_>, length: usize, scope: Scope) -> Result<Option<Answer>> {
    while let Some(tuple) = side.next(length)? {
        if is_compared(tuple, scope) {
            return Ok(Some(tuple.words().map(<[Symbol]>::to_vec).collect()));
        }
    }
    Ok(None)
}

fn is_compared(tuple: Tuple<'_>, scope: Scope) -> bool {
    scope.includes(tuple.len()) && !(scope.ignore_empty && tuple.words().any(<[Symbol]>::is_empty))
}

/// A list without a known order has still found words. One that the other side
/// refutes is a difference, though perhaps not a shortest one.
fn among_unlisted(
    list: &mut Words<'_>,
    stopped: usize,
    languages: [&Language; 2],
    scope: Scope,
    context: &Context,
) -> Result<Option<Finding>> {
    let found = list.unlisted(MOST_WORDS_TRIED);
    let limits =
        Limits { max_steps: context.limits.max_steps / MOST_WORDS_TRIED as u64, ..context.limits };
    let (other, attempt) =
        (Prover::new(languages[1 - stopped], context)?, context.silent_attempt(limits));
    for words in found.into_iter().filter(|words| is_compared(Tuple::Answer(words), scope)) {
        let verdict = catch_limit(holds(&other, &words, languages[stopped].alphabet(), &attempt))?;
        if verdict == Ok(Some(false)) {
            context.note("one list has no known order, so a shorter word may tell the two apart");
            return Ok(Some(Finding::Different {
                words,
                only_in: [Side::First, Side::Second][stopped],
            }));
        }
    }
    Ok(None)
}
