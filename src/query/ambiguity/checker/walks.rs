//! Checks that no two rules of a nonterminal share a word, and that no rule splits a word in two
//! ways (Brabrand, Giegerich and Møller, 2010). Two different trees of a word have a node where one
//! of these happens. The certificate has every pair of walks through such nodes, and in none that
//! differ can both end.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::ops::Range;

use itertools::iproduct;
use rustc_hash::FxHashMap;

use super::rules::{Part, Rules};
use super::{Checked, Stop, require, weights};
use crate::base::context::Meter;
use crate::query::ambiguity::certificate::{Place, Walks};

/// What a walk can do next.
#[derive(Default)]
struct Moves {
    can_end: bool,
    /// The letters that it can read, the place in the first rule that they belong to, and the
    /// number of its stack then, if the certificate knows that stack.
    reads: Vec<(Range<usize>, Place, Option<u32>)>,
}

pub fn check(walks: &Walks, rules: &Rules, meter: &mut Meter) -> Checked {
    require(walks.exact > 0 && walks.groups.len() == rules.of_name.len())?;
    let numbers: FxHashMap<&[Place], u32> = walks.stacks.iter().map(|it| &**it).zip(0..).collect();
    let has = |a: Option<u32>, b: Option<u32>, differ: bool| {
        let (a, b) = a.zip(b).ok_or(Stop::Rejected)?;
        require(walks.pairs.contains(&([a.min(b), a.max(b)], differ)))
    };
    let start = |rule: usize| numbers.get(&[(rule, 0)][..]).copied();
    for (&a, &b) in rules.of_name.iter().flat_map(|all| iproduct!(all, all)) {
        meter.work(1)?;
        match walks.weighed.get(&[a.min(b), a.max(b)]) {
            Some(weighing) => weights::check([a.min(b), a.max(b)], weighing, rules)?,
            None => has(start(a), start(b), a != b)?,
        }
    }
    let mut moves: FxHashMap<u32, Moves> = FxHashMap::default();
    for &(pair, differ) in &walks.pairs {
        for number in pair {
            if let Entry::Vacant(entry) = moves.entry(number) {
                let stack = walks.stacks.get(number as usize).ok_or(Stop::Rejected)?;
                require(stack.iter().all(|&place| rules.has_place(place)))?;
                entry.insert(moves_of(stack, walks, rules, &numbers, meter)?);
            }
        }
        let [first, second] = pair.map(|number| &moves[&number]);
        require(!(differ && first.can_end && second.can_end))?;
        meter.work(first.reads.len().saturating_mul(second.reads.len()))?;
        for (a, b) in iproduct!(&first.reads, &second.reads) {
            if a.0.start < b.0.end && b.0.start < a.0.end {
                has(a.2, b.2, differ || a.1 != b.1)?;
            }
        }
    }
    Ok(())
}

fn moves_of(
    stack: &[Place],
    walks: &Walks,
    rules: &Rules,
    numbers: &FxHashMap<&[Place], u32>,
    meter: &mut Meter,
) -> Checked<Moves> {
    let (mut moves, mut seen, mut pending) =
        (Moves::default(), BTreeSet::new(), vec![stack.to_vec()]);
    let past = |(rule, dot): Place| (rule, dot + 1);
    let on = |below: &[Place], top: Place| [below, &[top]].concat();
    while let Some(stack) = pending.pop() {
        meter.add_steps(1)?;
        let Some((&top, below)) = stack.split_last() else { continue };
        if !seen.insert(stack.clone()) {
            continue;
        }
        let is_forgotten = |call: Place, called: usize| {
            stack.len() > walks.exact && walks.groups[rules.all[call.0].0] == walks.groups[called]
        };
        match rules.part(top) {
            Some(Part::Letters(letters)) => {
                let number = numbers.get(&*on(below, past(top))).copied();
                moves.reads.push((letters.clone(), stack[0], number));
            }
            Some(&Part::Name(name)) => {
                let kept = if is_forgotten(top, name) { below } else { &stack };
                pending.extend(rules.of_name[name].iter().map(|&rule| on(kept, (rule, 0))));
            }
            None => {
                let name = rules.all[top.0].0;
                let calls = rules.uses[name].iter().filter(|&&call| is_forgotten(call, name));
                pending.extend(calls.map(|&call| on(below, past(call))));
                match below.split_last() {
                    None => moves.can_end = true,
                    Some((&call, rest)) if rules.part(call) == Some(&Part::Name(name)) => {
                        pending.push(on(rest, past(call)));
                    }
                    Some(_) => {}
                }
            }
        }
    }
    Ok(moves)
}
