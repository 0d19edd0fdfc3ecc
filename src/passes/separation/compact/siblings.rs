//! Merging siblings: rules that differ in one terminal only become one rule with a set there.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sets::Sets;
use crate::base::context::Context;
use crate::base::error::Result;
use crate::ir::{Cfg, Item, NameId, Rule, Terminal};
use crate::passes::grammar::effort::Poller;
use crate::passes::grammar::equal_nonterminals::{fingerprint, item_code};

/// Each round reads the whole grammar, and merges a rule at one place. Few rules vary at more
/// places than this.
const MOST_ROUNDS: usize = 8;

/// Which siblings are merged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Merge {
    All,
    /// Those whose set saves more rules than it has members, or is needed anyway.
    Profitable,
}

struct Siblings {
    /// Positions among the grammar's rules.
    rules: Vec<usize>,
    /// Where they differ, and what they have there, sorted.
    place: usize,
    terminals: Vec<Terminal>,
}

/// The rules of each nonterminal must be next to each other, and distinct.
pub(super) fn merge_siblings(
    mut grammar: Cfg,
    sets: &mut Sets,
    merge: Merge,
    context: &Context,
) -> Result<Cfg> {
    let mut poller = Poller::new(context);
    for _ in 0..MOST_ROUNDS {
        let mut found = find(&grammar.rules, &mut poller)?;
        if merge == Merge::Profitable {
            keep_profitable(&mut found, &grammar.rules, sets);
        }
        if found.is_empty() {
            break;
        }
        let mut is_dropped = vec![false; grammar.rules.len()];
        let mut unions: FxHashMap<Vec<Terminal>, Option<Terminal>> = FxHashMap::default();
        for Siblings { rules, place, terminals } in found {
            let first = &mut grammar.rules[rules[0]];
            let union = unions.entry(terminals);
            let origin = &grammar.names[first.left];
            let union = union.or_insert_with_key(|it| sets.union(it.iter().copied(), origin));
            first.right[place] = union.map_or(first.right[place], Item::Terminal);
            rules[1..].iter().for_each(|&rule| is_dropped[rule] = true);
        }
        let mut is_dropped = is_dropped.into_iter();
        grammar.rules.retain(|_| is_dropped.next() == Some(false));
        grammar.remove_equal_rules();
    }
    Ok(sets.with_tokens(grammar))
}

/// Groups of siblings that share no rule. Of those that overlap, the largest is taken.
fn find(rules: &[Rule], poller: &mut Poller) -> Result<Vec<Siblings>> {
    // The item comes first so that it is mixed twice. One mixing is close to linear, and sums of
    // such values would collide.
    let print = |(place, &item): (usize, &Item)| {
        fingerprint([item_code(item, NameId::index), place as u64].into_iter())
    };
    let mut is_taken = vec![false; rules.len()];
    let (mut found, mut first) = (Vec::new(), 0);
    for of_left in rules.chunk_by(|a, b| a.left == b.left) {
        // A rule without one of its terminals is known by the sum of the others' fingerprints.
        let mut holes: Vec<(u64, usize, usize)> = Vec::new();
        for (rule, Rule { right, .. }) in (first..).zip(of_left) {
            poller.tick(right.len())?;
            let sum = right.iter().enumerate().map(print).fold(0, u64::wrapping_add);
            let terminals = right.iter().enumerate().filter(|(_, item)| item.terminal().is_some());
            holes.extend(terminals.map(|it| (sum.wrapping_sub(print(it)), it.0, rule)));
        }
        first += of_left.len();
        holes.sort_unstable();
        let groups = holes.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|it| it.len() > 1);
        for group in groups.sorted_by_key(|it| (usize::MAX - it.len(), it[0].2, it[0].1)) {
            let (_, place, model) = group[0];
            let around =
                |rule: usize| (&rules[rule].right[..place], &rules[rule].right[place + 1..]);
            let free = group.iter().map(|hole| hole.2).filter(|&rule| !is_taken[rule]);
            let siblings = free.filter(|&rule| around(rule) == around(model)).collect_vec();
            if siblings.len() > 1 {
                siblings.iter().for_each(|&rule| is_taken[rule] = true);
                let terminals = siblings.iter().filter_map(|&it| rules[it].right[place].terminal());
                let terminals = terminals.sorted_unstable().collect();
                found.push(Siblings { rules: siblings, place, terminals });
            }
        }
    }
    Ok(found)
}

fn keep_profitable(found: &mut Vec<Siblings>, rules: &[Rule], sets: &Sets) {
    let needed: FxHashSet<&Vec<Terminal>> = sets.members_in(rules).collect();
    let mut savings: FxHashMap<Vec<Terminal>, usize> = FxHashMap::default();
    for siblings in found.iter() {
        *savings.entry(siblings.terminals.clone()).or_default() += siblings.rules.len() - 1;
    }
    savings.retain(|terminals, saving| {
        let members = sets.members_of(terminals.iter().copied());
        *saving > members.len() || needed.contains(&members)
    });
    found.retain(|siblings| savings.contains_key(&siblings.terminals));
}
