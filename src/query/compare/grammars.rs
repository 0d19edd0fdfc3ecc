//! Comparing context-free languages a length at a time, by their minimal acyclic DFAs, in turn with
//! the search for a proof.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::joint::JointAlphabet;
use super::proof::Attempt;
use super::trial::difference_by_rules;
use super::{Finding, Relation, Scope, Side};
use crate::base::context::{Context, Meter};
use crate::base::error::catch_limit;
use crate::base::limits::{LimitReached, Limits, Resource};
use crate::base::setting::Setting;
use crate::ir::{ClassId, Language, SymbolClasses};
use crate::query::slices::{BinaryGrammar, Lengths, Slice, Slices};
use crate::{Error, Result};

/// Without a greatest length the search for a difference runs until it is stopped. While nothing shows
/// that there is one, each step counts so many times, which by default stops it after about a second.
const OPEN_ENDED_FACTOR: u64 = 5;
/// The steps before the first round of the search for a proof. They find most differences.
const HEAD_START: u64 = 10_000;
/// Each round takes about so many times as long as the last, and so does the search between them.
const TURN_GROWTH: u64 = 4;

/// Seeks a difference, in turn with the rounds of `attempt`.
pub fn compare(
    languages: [&Language; 2],
    scope: Scope,
    mut attempt: Option<&mut Attempt>,
    context: &Context,
) -> Result<Finding> {
    let (mut proof, mut next_turn) = (None, HEAD_START);
    let goes_on = |steps: u64| {
        if let Some(attempt) = attempt.as_mut().filter(|_| steps >= next_turn) {
            next_turn = next_turn.saturating_mul(TURN_GROWTH);
            proof = attempt.round()?;
        }
        Ok(proof.is_none())
    };
    let is_open_ended = scope.max_len.is_none() && scope.relation != Relation::Disjoint;
    let max_steps = context.limits.max_steps / if is_open_ended { OPEN_ENDED_FACTOR } else { 1 };
    let limited = context.with_limits(Limits { max_steps, ..context.limits });
    let finding = by_lengths(languages, scope, goes_on, &limited)?;
    let Finding::Agree { up_to, limit } = finding else { return Ok(finding) };
    if let (None, Some(attempt)) = (&proof, &mut attempt) {
        proof = attempt.finish()?;
    }
    match (proof, limit) {
        (Some(proof), _) => Ok(Finding::Proved(Box::new(proof))),
        (None, Some(limit)) if is_open_ended => {
            let is_refuted = attempt.is_some_and(|it| it.is_refuted());
            past_the_limit(languages, scope, (up_to, limit), is_refuted, context)
        }
        (None, limit) => Ok(Finding::Agree { up_to, limit }),
    }
}

/// The end of an open-ended search. A large grammar has rules that no short word uses, so words that
/// use them all get a try. Once the two are known to differ, a shortest word is worth all the steps.
fn past_the_limit(
    languages: [&Language; 2],
    scope: Scope,
    (up_to, limit): (usize, LimitReached),
    is_refuted: bool,
    context: &Context,
) -> Result<Finding> {
    let sampled = difference_by_rules(languages, scope, up_to, context)?;
    let finding = if limit.resource != Resource::Steps {
        Finding::Agree { up_to, limit: Some(limit) }
    } else if is_refuted || sampled.is_some() {
        by_lengths(languages, scope, |_| Ok(true), context)?
    } else {
        offering_a_length(up_to, limit, context)
    };
    let (Finding::Agree { up_to, .. }, Some(different)) = (&finding, sampled) else {
        return Ok(finding);
    };
    context.note(&format!(
        "a shorter word may differ too; only those up to length {up_to} were all compared"
    ));
    Ok(different)
}

fn offering_a_length(up_to: usize, limit: LimitReached, context: &Context) -> Finding {
    let max_len = context.name_of(Setting::MaxLen);
    let limit = context
        .limit_reached(limit.pass, limit.resource, context.limits.max_steps)
        .offering(format!(
            "no proof was found either; with {max_len} above {up_to}, the search goes on for longer"
        ));
    Finding::Agree { up_to, limit: Some(limit) }
}

/// Before each length, `goes_on` is told the steps so far.
fn by_lengths(
    languages: [&Language; 2],
    scope: Scope,
    mut goes_on: impl FnMut(u64) -> Result<bool>,
    context: &Context,
) -> Result<Finding> {
    let joint = JointAlphabet::new(languages);
    let grammars = joint.grammars(languages, context)?.map(|it| BinaryGrammar::new(&it));
    let sets = || grammars.iter().flat_map(BinaryGrammar::terminal_sets);
    let classes = SymbolClasses::new(&joint.alphabet, sets().flatten(), sets());
    let mut slices = Slices::new(context.pass("the comparison"));
    let mut sides = grammars.map(|mut grammar| {
        grammar.has_empty_word &= !scope.ignore_empty;
        Lengths::new(&grammar, &classes, usize::MAX, &mut slices)
    });
    let mut meter = context.silent_pass("the comparison");
    while let Some(length) = sides.iter().filter_map(Lengths::next_len).min()
        && scope.relation.is_open(sides.each_ref().map(|side| side.next_len().is_some()))
    {
        if !scope.includes(length) || !goes_on(slices.meter.steps())? {
            return Ok(scope.agreed(length, None));
        }
        let mut words = [None, None];
        for (side, words) in
            sides.iter_mut().zip(&mut words).filter(|(side, _)| side.next_len() == Some(length))
        {
            match side.advance(&mut slices) {
                Err(Error::Limit(limit)) => return Ok(scope.agreed(length, Some(limit))),
                found => *words = found?,
            }
        }
        match catch_limit(least_witness(words, length, scope.relation, &slices, &mut meter))? {
            Ok(Some((path, only_in))) => return Ok(joint.difference(&path, &classes, only_in)),
            Ok(None) => {}
            Err(limit) => return Ok(scope.agreed(length, Some(limit))),
        }
    }
    Ok(Finding::Equal)
}

/// The least word of two slices of one `length` that refutes `relation`, by a depth-first walk over
/// pairs of their states. Settled slices differ exactly where their words do, so against equality
/// the walk never turns back.
fn least_witness(
    words: [Option<Slice>; 2],
    length: usize,
    relation: Relation,
    slices: &Slices,
    meter: &mut Meter,
) -> Result<Option<(Vec<ClassId>, Side)>> {
    let (mut path, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = vec![(0, None, words)];
    while let Some((depth, class, rests)) = pending.pop() {
        let held = rests.map(|rest| rest.is_some());
        let agree = rests[0] == rests[1] && relation != Relation::Disjoint;
        if agree || !relation.is_open(held) || !seen.insert(rests) {
            continue;
        }
        if relation != Relation::Equal {
            meter.add_steps(1)?;
        }
        path.truncate(depth);
        path.extend(class);
        if path.len() == length && relation.is_refuted_by(held) {
            return Ok(Some((path, if held[0] { Side::First } else { Side::Second })));
        }
        let [first, second] = rests.map(|rest| rest.map_or(&[][..], |rest| slices.edges(rest)));
        // The least class goes on top.
        for pair in first.iter().rev().merge_join_by(second.iter().rev(), |a, b| b.0.cmp(&a.0)) {
            let (first, second) = pair.left_and_right();
            let rests = [first, second].map(|edge| edge.map(|edge| edge.1));
            pending.push((path.len(), Some(pair.into_left().0), rests));
        }
    }
    Ok(None)
}
