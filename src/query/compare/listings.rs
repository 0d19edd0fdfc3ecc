//! Comparing languages that have no grammar, by listing both, or by listing one and asking the
//! prover of the other.

use std::cmp::Ordering;

use super::joint::JointAlphabet;
use super::{Finding, Relation, Scope, Side, goal, holds, translated};
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::Limits;
use crate::ir::{Language, Symbol};
use crate::query::resolution::{Answer, Prover};
use crate::query::words::{Tuple, Words, is_beyond_context_free};
use crate::{Error, Result};

/// So many of the words that a stopped list had found are put to the other side's prover. They
/// share one step limit between them.
const MOST_WORDS_TRIED: usize = 100;

pub fn compare(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
    match scope.relation {
        Relation::Equal => side_by_side(languages, scope, context),
        Relation::Subset => word_by_word(Side::First, languages, scope, context),
        Relation::Disjoint => {
            // Either list would do. One that ends gives an exact answer, and else a grammar's is
            // usually the denser, while its parser is the quicker to ask.
            let rank = |side: usize| {
                let is_finite = Words::new(languages[side], context)?.is_infinite() == Some(false);
                Ok::<_, Error>((is_finite, is_beyond_context_free(languages[side])))
            };
            let listed = if rank(0)? >= rank(1)? { Side::First } else { Side::Second };
            word_by_word(listed, languages, scope, context)
        }
    }
}

/// Puts each word of one side to the prover of the other.
fn word_by_word(
    listed: Side,
    languages: [&Language; 2],
    scope: Scope,
    context: &Context,
) -> Result<Finding> {
    let (own, other) = (languages[listed as usize], languages[1 - listed as usize]);
    let (mut list, prover) = (Words::new(own, context)?, Prover::new(other, context)?);
    let mut meter = context.pass("the comparison");
    while let Some(length) = list.next_len() {
        if !scope.includes(length) {
            return Ok(scope.agreed(length, None));
        }
        let words = match catch_limit(next(&mut list, length, scope))? {
            Ok(Some(words)) => words,
            Ok(None) => continue,
            Err(limit) => {
                let found = among_unlisted(&mut list, listed as usize, languages, scope, context)?;
                return Ok(found.unwrap_or(scope.agreed(length, Some(limit))));
            }
        };
        let goal = goal(&prover, &words, own.alphabet());
        // A proof takes at least a step for each symbol.
        let verdict =
            meter.add_steps(length as u64 + 1).and_then(|()| prover.holds(&goal, context));
        match catch_limit(verdict)? {
            Ok(in_other) if scope.relation.is_refuted_by([true, in_other]) => {
                return Ok(Finding::Different { words, only_in: listed });
            }
            Ok(_) => {}
            Err(limit) => return Ok(scope.agreed(length, Some(limit))),
        }
    }
    Ok(Finding::Equal)
}

fn side_by_side(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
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

/// A list without a known order has still found words. One on which the other side's verdict
/// refutes the relation is a witness, though perhaps not a shortest one.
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
        if verdict == Ok(Some(scope.relation == Relation::Disjoint)) {
            context.note("one list has no known order, so a shorter word may tell the two apart");
            return Ok(Some(Finding::Different {
                words,
                only_in: [Side::First, Side::Second][stopped],
            }));
        }
    }
    Ok(None)
}
