//! Comparing context-free languages a length at a time, by their minimal acyclic DFAs.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::joint::JointAlphabet;
use super::{Finding, Relation, Scope, Side};
use crate::base::context::{Context, Meter};
use crate::base::error::catch_limit;
use crate::ir::{ClassId, Item, Language, SymbolClasses};
use crate::passes::route::as_grammar;
use crate::query::slices::{BinaryGrammar, Lengths, Slice, Slices};
use crate::{Error, Result};

pub fn compare(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
    let joint = JointAlphabet::new(languages);
    let first = BinaryGrammar::new(&*as_grammar(languages[0], context)?);
    let mut second = as_grammar(languages[1], context)?.into_owned();
    for item in second.rules.iter_mut().flat_map(|rule| &mut rule.right) {
        if let Item::Terminal(terminal) = item {
            *terminal = joint.second_terminal(*terminal);
        }
    }
    let grammars = [first, BinaryGrammar::new(&second)];
    drop(second);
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
        if !scope.includes(length) {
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
