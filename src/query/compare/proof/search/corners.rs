//! Solving the recursion at one end of the rules, by the left-corner construction or its mirror image.
//!
//! At the left end, with `A` and `C` in one group that is left recursive, `A/C` derives what can follow
//! a `C` that begins an `A`. Then `A` is the union of `ρ A/C` over the rules `C -> ρ` that leave the group.

use std::ops::Range;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::super::certificate::{ClaimId, Form, Rules, Step, Sym};
use super::end::End;
use super::ledger::Ledger;
use super::system::System;
use super::work::{Searched, Work};
use crate::base::graph::{Components, Graph};

/// A member `C` of the group of `A`.
pub struct Corner {
    pub member: Sym,
    /// `A/C`
    pub rest: Sym,
    /// `C A/C` is within `A`.
    pub fold: ClaimId,
    /// The rules of `C` that leave the group.
    pub exits: Vec<usize>,
}

pub struct Solution {
    pub corners: Vec<Corner>,
    /// It has the words of `A`, and no recursion at this end.
    pub solved: Sym,
    /// `A` is within `solved`.
    pub claim: ClaimId,
}

pub struct Corners {
    /// At each end, the groups of the grammars' nonterminals that begin with each other.
    groups: [Components<Sym>; 2],
    /// At each end, the nonterminals whose group is recursive.
    looping: [FixedBitSet; 2],
    solutions: FxHashMap<(Sym, End), Rc<Solution>>,
}

impl Corners {
    pub fn new(given: &Rules) -> Self {
        let groups = [End::Left, End::Right].map(|end| {
            let edges = given.of.iter().enumerate().flat_map(|(left, rights)| {
                rights.iter().filter_map(move |right| Some((Sym::new(left), end.split(right)?.0)))
            });
            Graph::new(given.of.len(), edges).components()
        });
        let looping = [End::Left, End::Right].map(|end| {
            let (groups, mut looping) =
                (&groups[end as usize], FixedBitSet::with_capacity(given.of.len()));
            for (left, rights) in given.of.iter().enumerate() {
                let mut corners = rights.iter().filter_map(|right| end.split(right));
                looping.set(
                    left,
                    corners.any(|(corner, _)| groups.of(corner) == groups.of(Sym::new(left))),
                );
            }
            looping
        });
        Self { groups, looping, solutions: FxHashMap::default() }
    }

    /// Whether `symbol` is of the grammars, and has no recursion at either end.
    pub fn is_loop_free(&self, symbol: Sym) -> bool {
        self.looping.iter().all(|it| symbol.index() < it.len() && !it[symbol.index()])
    }

    /// The end at which fewer of some nonterminals are recursive.
    pub fn plainer_end(&self, nonterminals: Range<usize>) -> End {
        let [left, right] = self.looping.each_ref().map(|it| it.count_ones(nonterminals.clone()));
        if left <= right { End::Left } else { End::Right }
    }

    /// `None` if `symbol` has no recursion at `end`.
    pub fn solve(
        &mut self,
        symbol: Sym,
        end: End,
        system: &mut System,
        ledger: &mut Ledger,
        work: &mut Work,
    ) -> Searched<Option<Rc<Solution>>> {
        if !self.looping[end as usize].contains(symbol.index()) {
            return Ok(None);
        }
        if let Some(known) = self.solutions.get(&(symbol, end)) {
            return Ok(Some(known.clone()));
        }
        let groups = &self.groups[end as usize];
        let members = &groups.members[groups.of(symbol)];
        let solution = Rc::new(solution(symbol, members, end, system, ledger, work)?);
        self.solutions.insert((symbol, end), solution.clone());
        Ok(Some(solution))
    }
}

/// Defines the nonterminals, and proves for each member `C` that `C A/C` is within `A`, by the cases
/// of `A/C`, and within the solved form, by the cases of `C`.
fn solution(
    symbol: Sym,
    members: &[Sym],
    end: End,
    system: &mut System,
    ledger: &mut Ledger,
    work: &mut Work,
) -> Searched<Solution> {
    let (count, first) = (members.len(), system.len());
    let (rest, solved) = (|member: usize| Sym::new(first + member), Sym::new(first + count));
    let mut claims_within = |bound: Sym, split: End| -> Vec<ClaimId> {
        let forms = (0..count).map(|it| end.join(&[members[it]], &[rest(it)]));
        forms.map(|form| ledger.add(form, vec![bound], Some(split.position(1)))).collect()
    };
    let (folds, unfolds) = (claims_within(symbol, end.opposite()), claims_within(solved, end));
    let by = |claim| Step::Claim { at: 0, claim };
    let mut rules: Vec<Vec<Form>> = vec![Vec::new(); count + 1];
    let mut corners = Vec::new();
    for (outer, &member) in members.iter().enumerate() {
        let mut exits = Vec::new();
        for (rule, right) in system[member].rules.iter().enumerate() {
            let within = |(corner, others)| Some((members.binary_search(&corner).ok()?, others));
            let case = if let Some((inner, others)) = end.split(right).and_then(within) {
                let close = Step::Rule { at: end.position(1), left: member, rule };
                ledger.claims[folds[inner].index()].cases.push(vec![close, by(folds[outer])]);
                rules[inner].push(end.join(others, &[rest(outer)]));
                let (at, rule) = (end.opposite().position(1), rules[inner].len() - 1);
                vec![Step::Rule { at, left: rest(inner), rule }, by(unfolds[inner])]
            } else {
                exits.push(rule);
                rules[count].push(end.join(right, &[rest(outer)]));
                vec![Step::Rule { at: 0, left: solved, rule: rules[count].len() - 1 }]
            };
            ledger.claims[unfolds[outer].index()].cases.push(case);
        }
        corners.push(Corner { member, rest: rest(outer), fold: folds[outer], exits });
    }
    let own = members.partition_point(|&member| member < symbol);
    let begin =
        Step::Rule { at: end.opposite().position(1), left: rest(own), rule: rules[own].len() };
    rules[own].push(Vec::new());
    ledger.claims[folds[own].index()].cases.push(Vec::new());
    let claim = ledger.add(vec![symbol], vec![solved], None);
    ledger.claims[claim.index()].cases.push(vec![begin, by(unfolds[own])]);
    system.define(rules, work)?;
    Ok(Solution { corners, solved, claim })
}
