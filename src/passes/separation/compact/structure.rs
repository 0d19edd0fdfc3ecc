//! Which nonterminals are solved together, and which calls may be inlined.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::letters::Letters;
use super::pool::Letter;
use crate::base::graph::Graph;
use crate::ir::NameId;
use crate::passes::grammar::side::Side;

/// What the search needs to know of the grammar's structure.
pub(super) struct CallStructure<'a> {
    pub letters: Letters<'a>,
    pub start: NameId,
    /// The nonterminals that reach each other through the ends of their rules. Each group comes
    /// after those that it may inline.
    pub groups: Vec<Vec<NameId>>,
    /// By nonterminal: the position of its group.
    pub group_of: Vec<usize>,
    /// The sorted pairs of callee and caller where the call may be inlined: it lacks a constant on
    /// one side, and inlining it comes to an end.
    pub calls: Vec<(NameId, NameId)>,
    /// The nonterminals that are only a choice of constants. They are always inlined.
    pub lexical: FixedBitSet,
    /// The start, and the nonterminals that are called from outside their group.
    pub exported: FixedBitSet,
}

impl<'a> CallStructure<'a> {
    pub fn new(letters: Letters<'a>, start: NameId) -> Self {
        let count = letters.rules.len();
        let rules = || {
            let by_left = letters.rules.iter().enumerate();
            by_left
                .flat_map(|(left, rules)| rules.iter().map(move |rule| (NameId::new(left), rule)))
        };
        let corners = rules().flat_map(|(left, rule)| {
            [rule[0], rule[rule.len() - 1]]
                .into_iter()
                .filter_map(move |end| Some((left, end.callee()?)))
        });
        let corners = Graph::new(count, corners).components();
        let mut lexical = FixedBitSet::with_capacity(count);
        for name in corners.members.iter().flatten() {
            let is_choice = |rule: &Vec<Letter>| {
                rule.len() == 1 && rule[0].callee().is_none_or(|name| lexical[name.index()])
            };
            lexical.set(name.index(), letters.rules[name.index()].iter().all(is_choice));
        }
        let mut calls = Vec::new();
        for (caller, rule) in rules() {
            let bare = (0..rule.len()).filter(|&at| is_bare_call(rule, at, &lexical));
            calls.extend(bare.filter_map(|at| Some((rule[at].callee()?, caller))));
        }
        // Inlining must end, so a call is kept only if it leads to an earlier place in this order.
        let layers = Graph::new(count, calls.iter().map(|&(to, from)| (from, to))).components();
        let place = |name: NameId| {
            (if lexical[name.index()] { 0 } else { 1 + layers.of(name) }, corners.of(name))
        };
        calls.retain(|&(callee, caller)| place(callee) < place(caller));
        calls.sort_unstable();
        calls.dedup();
        let groups = (corners.members.iter())
            .filter(|group| !letters.rules[group[0].index()].is_empty())
            .sorted_by_key(|group| place(group[0]));
        let groups = groups.cloned().collect_vec();
        let mut group_of = vec![0; count];
        for (group, members) in groups.iter().enumerate() {
            members.iter().for_each(|name| group_of[name.index()] = group);
        }
        let mut exported = FixedBitSet::with_capacity(count);
        exported.insert(start.index());
        for (caller, rule) in rules() {
            let callees = rule.iter().filter_map(|letter| letter.callee());
            let outside = callees.filter(|&callee| corners.of(callee) != corners.of(caller));
            exported.extend(outside.map(NameId::index));
        }
        Self { letters, start, groups, group_of, calls, lexical, exported }
    }

    pub fn recurs_at_both_ends(&self, group: &[NameId]) -> bool {
        let rules = group.iter().flat_map(|name| &self.letters.rules[name.index()]);
        Side::BOTH.into_iter().all(|side| {
            let longer = rules.clone().filter(|rule| rule.len() > 1);
            let mut ends = longer.filter_map(|rule| side.split(rule)?.0.callee());
            ends.any(|end| group.binary_search(&end).is_ok())
        })
    }
}

/// Whether a letter gives a constant at its ends at almost no cost: it is a constant, a fold, a
/// phrase, or a call of a mere choice of constants.
fn is_closed(letter: Letter, lexical: &FixedBitSet) -> bool {
    !letter.is_open() || letter.callee().is_some_and(|name| lexical[name.index()])
}

/// Whether the letter at this position is an open call that lacks a closed letter on some side.
pub(super) fn is_bare_call(rule: &[Letter], at: usize, lexical: &FixedBitSet) -> bool {
    let constant_at = |at: usize| rule.get(at).is_some_and(|&letter| is_closed(letter, lexical));
    !(constant_at(at) || (at > 0 && constant_at(at - 1) && constant_at(at + 1)))
}
