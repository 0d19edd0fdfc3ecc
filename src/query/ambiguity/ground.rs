//! What all searches in one grammar share.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::lengths::{Length, Lengths};
use super::stacks::Stacks;
use crate::base::id::define_id;
use crate::ir::{Groups, NameId};
use crate::query::tables::{Dot, Firsts, Grammar, RuleId, State, Table};

define_id! {
    /// A set of letters in [`LetterSets`].
    Letters
}

impl Letters {
    pub const ALL: Letters = Letters(0);
}

pub struct LetterSets {
    sets: IndexSet<FixedBitSet, FxBuildHasher>,
    scratch: FixedBitSet,
}

impl LetterSets {
    fn new(grammar: &Grammar) -> Self {
        let mut all = grammar.no_letters();
        all.insert_range(..);
        Self { sets: IndexSet::from_iter([all]), scratch: grammar.no_letters() }
    }

    pub fn get(&self, letters: Letters) -> &FixedBitSet {
        &self.sets[letters.index()]
    }

    pub fn intern(&mut self, set: &FixedBitSet) -> Letters {
        Letters::new(self.sets.insert_full(set.clone()).0)
    }

    /// The letters of both, unless there are none.
    pub fn meet(&mut self, letters: Letters, others: &FixedBitSet) -> Option<Letters> {
        if self.get(letters).is_disjoint(others) {
            return None;
        }
        self.scratch.clone_from(others);
        self.scratch.intersect_with(&self.sets[letters.index()]);
        let known = self.sets.get_index_of(&self.scratch);
        Some(Letters::new(known.unwrap_or_else(|| self.sets.insert_full(self.scratch.clone()).0)))
    }
}

pub struct Ground<'a> {
    pub grammar: &'a Grammar,
    pub firsts: &'a Firsts,
    pub table: &'a Table,
    pub lengths: &'a Lengths<'a>,
    pub stacks: Stacks<'a>,
    pub letters: LetterSets,
    /// For each state, those that have a move to it.
    pub sources: Groups<State>,
    /// For each state, the letters that a leaf which it shifts can begin with.
    pub openers: Vec<FixedBitSet>,
}

impl<'a> Ground<'a> {
    pub fn new(
        grammar: &'a Grammar,
        firsts: &'a Firsts,
        table: &'a Table,
        lengths: &'a Lengths<'a>,
    ) -> Self {
        let openers = table.automaton.states().map(|state| {
            let mut letters = grammar.no_letters();
            for &dot in table.automaton.kernel(state) {
                match grammar.name_after(dot) {
                    Some(name) => letters.union_with(&firsts.of_names[name.index()]),
                    None => letters.insert_range(grammar.next(dot)),
                }
            }
            letters
        });
        Self {
            grammar,
            firsts,
            table,
            lengths,
            stacks: Stacks::new(grammar, table, lengths),
            letters: LetterSets::new(grammar),
            sources: table.automaton.sources(),
            openers: openers.collect(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.stacks.bytes().saturating_add(self.grammar.set_bytes(self.letters.sets.len()))
    }

    /// The letters before which `state` reduces by `rule`, which it has to do before some.
    pub fn lookahead(&self, state: State, rule: RuleId) -> &'a FixedBitSet {
        let found = self.table.reductions(state).iter().find(|it| it.0 == rule);
        &self.table.lookaheads[found.expect("the rule ends in this state").1]
    }

    /// The letters before which `state` can do something other than reduce by `excepted`.
    pub fn followers(&self, state: State, excepted: Option<RuleId>) -> FixedBitSet {
        let mut letters = self.openers[state.index()].clone();
        for &(_, node) in self.table.reductions(state).iter().filter(|it| Some(it.0) != excepted) {
            letters.union_with(&self.table.lookaheads[node]);
        }
        letters
    }

    /// Whether all that `state` can do is reduce by one rule of at most `length` symbols.
    pub fn only_reduces(&self, state: State, length: usize) -> bool {
        let &[dot] = self.table.automaton.kernel(state) else { return false };
        self.grammar.next(dot).is_empty() && self.grammar.offset(dot) <= length
    }

    /// The most symbols that a rule under way in `state` has on the stack.
    pub fn deepest_dot(&self, state: State) -> u16 {
        let offsets = self.table.automaton.kernel(state).iter().map(|&it| self.grammar.offset(it));
        offsets.max().and_then(|offset| offset.try_into().ok()).unwrap_or(u16::MAX)
    }

    /// The nonterminal by which `state` is entered, if it is entered by one.
    pub fn name_before(&self, state: State) -> Option<NameId> {
        self.grammar.name_after(self.dot_before(state)?)
    }

    /// The shortest word by which `state` is entered.
    pub fn length_before(&self, state: State) -> Length {
        self.dot_before(state).map_or(0, |dot| self.lengths.of_next(dot))
    }

    fn dot_before(&self, state: State) -> Option<Dot> {
        let dot = self.table.automaton.kernel(state)[0];
        (self.grammar.offset(dot) > 0).then(|| Dot(dot.0 - 1))
    }
}
