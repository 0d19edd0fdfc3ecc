//! Comparing context-free languages a length at a time, by their minimal acyclic DFAs.

use itertools::{EitherOrBoth, Itertools};

use super::joint::JointAlphabet;
use super::{Finding, Scope, Side};
use crate::base::context::Context;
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
    while let Some(length) = sides.iter().filter_map(Lengths::next_len).min() {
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
        if words[0] != words[1] {
            let (path, only_in) = least_difference(words, &slices);
            return Ok(joint.difference(&path, &classes, only_in));
        }
    }
    Ok(Finding::Equal)
}

/// Settled slices differ exactly where their words do.
fn least_difference(mut rests: [Option<Slice>; 2], slices: &Slices) -> (Vec<ClassId>, Side) {
    let mut path = Vec::new();
    loop {
        let [first, second] = rests.map(|rest| rest.map_or(&[][..], |rest| slices.edges(rest)));
        let mut paired = first.iter().merge_join_by(second, |a, b| a.0.cmp(&b.0));
        let Some(pair) = paired.find(|pair| !matches!(pair, EitherOrBoth::Both(a, b) if a == b))
        else {
            return (path, if rests[0].is_some() { Side::First } else { Side::Second });
        };
        path.push(pair.into_left().0);
        let (first, second) = pair.left_and_right();
        rests = [first, second].map(|edge| edge.map(|edge| edge.1));
    }
}
