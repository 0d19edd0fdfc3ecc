//! The SLR(1) automaton of a grammar, conflicts included, as far as one word calls for it.

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::budget::{Budget, Exhausted};
use crate::base::graph::reachable;
use crate::base::id::define_id;
use crate::ir::{NameId, Symbol};
use crate::query::parsing::Parser;
use crate::query::parsing::grammar::{DotId, Next};

define_id! {
    /// A set of LR(0) items, as the place at which its row begins.
    StateId
}

pub const START: StateId = StateId(0);
const UNKNOWN: u32 = u32::MAX;

/// What comes next in the word: a symbol, or its end.
#[derive(Clone, Copy)]
pub struct Ahead {
    symbol: Option<Symbol>,
    column: usize,
}

impl Ahead {
    #[inline]
    pub fn new(Parser { grammar, lookaheads, .. }: &Parser, symbol: Option<Symbol>) -> Self {
        let class = symbol.map_or(lookaheads.class_count(), |it| lookaheads.classes.number_of(it));
        Self { symbol, column: grammar.name_count() + class }
    }
}

/// All that a state can do before one class of symbols.
#[derive(Clone, Copy)]
pub struct Actions {
    /// The end of the word is shifted like a symbol, by the state that has read the start.
    pub shift: Option<StateId>,
    /// The range of its places in [`Tables::reductions`].
    pub reductions: [u32; 2],
    /// Whether anything is pushed on the state: by the shift, or by an empty rule.
    pub keeps_top: bool,
}

#[derive(Clone, Copy)]
pub struct Reduction {
    /// The rule's position in the grammar.
    pub rule: u32,
    pub left: NameId,
    /// That of the right side.
    pub len: u32,
}

pub struct Tables<'a> {
    parser: &'a Parser,
    budget: Budget,
    /// For each state, its items that have begun, ascending, with its place in `predictions`.
    states: IndexMap<Vec<DotId>, usize, FxBuildHasher>,
    /// By the nonterminals that a state waits for.
    predictions: IndexMap<Vec<NameId>, Prediction, FxBuildHasher>,
    /// By a class's column, the nonterminals that it can follow.
    followed: FxHashMap<usize, FixedBitSet>,
    /// A row for each state. It has the state after each nonterminal, and then a place in
    /// `actions` for each class and for the end of the word.
    cells: Vec<u32>,
    actions: Vec<Actions>,
    pub reductions: Vec<Reduction>,
}

/// The items of a state that have yet to begin.
struct Prediction {
    names: FixedBitSet,
    empty_rules: Vec<DotId>,
}

/// A step of the budget is a dot looked at, or about so many bytes that are kept.
pub const BYTES_PER_STEP: usize = 8;
/// The steps that an entry of `actions` or a state takes, besides its dots.
const ENTRY_STEPS: usize = 16;

impl<'a> Tables<'a> {
    pub fn new(parser: &'a Parser, steps: usize) -> Result<Self, Exhausted> {
        let (states, predictions, followed, cells, actions, reductions) = Default::default();
        let budget = Budget::of(steps);
        let mut tables =
            Self { parser, budget, states, predictions, followed, cells, actions, reductions };
        tables.intern(vec![parser.grammar.dots_of(parser.grammar.top).start])?;
        Ok(tables)
    }

    pub fn bytes(&self) -> usize {
        self.budget.spent() as usize * BYTES_PER_STEP
    }

    /// The state that a nonterminal leads to.
    #[inline(always)]
    pub fn goto(&mut self, state: StateId, name: NameId) -> Result<StateId, Exhausted> {
        match self.cells[state.index() + name.index()] {
            UNKNOWN => self.learn_goto(state, name),
            known => Ok(StateId(known)),
        }
    }

    #[inline(always)]
    pub fn actions(&mut self, state: StateId, ahead: Ahead) -> Result<&Actions, Exhausted> {
        let place = match self.cells[state.index() + ahead.column] {
            UNKNOWN => self.learn_actions(state, ahead)?,
            known => known,
        };
        Ok(&self.actions[place as usize])
    }

    #[cold]
    fn learn_goto(&mut self, state: StateId, name: NameId) -> Result<StateId, Exhausted> {
        let fits = |next| next == Next::Nonterminal(name);
        let kernel = self.advanced(state, self.parser.grammar.corner_uses(name), fits)?;
        let target = self.intern(kernel)?;
        self.cells[state.index() + name.index()] = target.0;
        Ok(target)
    }

    #[cold]
    fn learn_actions(&mut self, state: StateId, ahead: Ahead) -> Result<u32, Exhausted> {
        let Parser { grammar, lookaheads, .. } = self.parser;
        self.budget.spend(ENTRY_STEPS)?;
        let kernel = match ahead.symbol {
            Some(symbol) => {
                let fits = |next| matches!(next, Next::Terminal(it) if it.contains(symbol));
                self.advanced(state, lookaheads.get(grammar, symbol).dots(), fits)?
            }
            None => {
                let mut kernel = self.advanced(state, &[], |next| next == Next::End)?;
                kernel.retain(|&dot| dot == grammar.done(grammar.top));
                kernel
            }
        };
        let shift = (!kernel.is_empty()).then(|| self.intern(kernel)).transpose()?;
        if !self.followed.contains_key(&ahead.column) {
            let followed = self.followed_by(ahead.symbol)?;
            self.followed.insert(ahead.column, followed);
        }
        let (kernel, &prediction) = self.states.get_index(self.number(state)).expect("a state");
        let empty_rules = &self.predictions[prediction].empty_rules;
        self.budget.spend(empty_rules.len())?;
        let (followed, first) = (&self.followed[&ahead.column], self.reductions.len());
        for &dot in kernel.iter().chain(empty_rules) {
            let left = grammar[dot].left;
            if grammar[dot].next == Next::End && left != grammar.top && followed[left.index()] {
                let begin = (0..=dot.0).rfind(|&it| grammar.begins_rule(DotId(it))).unwrap_or(0);
                let (rule, len) = (grammar.rule_at(dot).1, dot.0 - begin);
                self.reductions.push(Reduction { rule, left, len });
            }
        }
        let keeps_top = shift.is_some() || self.reductions[first..].iter().any(|it| it.len == 0);
        let reductions = [first as u32, self.reductions.len() as u32];
        let place = self.actions.len() as u32;
        self.actions.push(Actions { shift, reductions, keeps_top });
        self.cells[state.index() + ahead.column] = place;
        Ok(place)
    }

    /// The items of `state` moved over what `fits`. Those that begin a rule are among `corners`.
    fn advanced(
        &mut self,
        state: StateId,
        corners: &[DotId],
        fits: impl Fn(Next) -> bool,
    ) -> Result<Vec<DotId>, Exhausted> {
        let grammar = &self.parser.grammar;
        let (kernel, &prediction) = self.states.get_index(self.number(state)).expect("a state");
        self.budget.spend(kernel.len() + corners.len())?;
        let names = &self.predictions[prediction].names;
        let is_predicted =
            |&&dot: &&DotId| names[grammar[dot].left.index()] && grammar.begins_rule(dot);
        let items = kernel.iter().chain(corners.iter().filter(is_predicted));
        let items = items.filter(|&&dot| fits(grammar[dot].next));
        let mut advanced: Vec<DotId> = items.map(|dot| dot.advanced()).collect();
        advanced.sort_unstable();
        Ok(advanced)
    }

    fn intern(&mut self, kernel: Vec<DotId>) -> Result<StateId, Exhausted> {
        if let Some(known) = self.states.get_index_of(&kernel) {
            return Ok(StateId::new(known * self.width()));
        }
        let grammar = &self.parser.grammar;
        let mut wanted: Vec<NameId> = kernel.iter().filter_map(|&it| grammar.awaited(it)).collect();
        wanted.sort_unstable();
        wanted.dedup();
        self.budget
            .spend(ENTRY_STEPS + kernel.len() + self.width() * size_of::<u32>() / BYTES_PER_STEP)?;
        let prediction = match self.predictions.get_index_of(&wanted) {
            Some(known) => known,
            None => {
                let prediction = self.predict(&wanted)?;
                self.predictions.insert_full(wanted, prediction).0
            }
        };
        self.states.insert(kernel, prediction);
        let state = StateId::new(self.cells.len());
        self.cells.resize(self.cells.len() + self.width(), UNKNOWN);
        Ok(state)
    }

    fn width(&self) -> usize {
        self.parser.grammar.name_count() + self.parser.lookaheads.class_count() + 1
    }

    fn number(&self, state: StateId) -> usize {
        state.index() / self.width()
    }

    fn predict(&mut self, wanted: &[NameId]) -> Result<Prediction, Exhausted> {
        let grammar = &self.parser.grammar;
        let beginnings = |name| {
            let ends = grammar.rule_ends(name);
            let starts =
                std::iter::once(grammar.dots_of(name).start).chain(ends.map(DotId::advanced));
            starts.filter(|&dot| grammar[dot].next != Next::Done)
        };
        let corners = |name| beginnings(name).filter_map(|dot| grammar.awaited(dot));
        let names = reachable(grammar.name_count(), wanted.iter().copied(), corners);
        let mut empty_rules: Vec<DotId> =
            names.ones().map(NameId::new).flat_map(beginnings).collect();
        self.budget.spend(empty_rules.len() + names.len() / 64)?;
        empty_rules.retain(|&dot| grammar[dot].next == Next::End);
        empty_rules.shrink_to_fit();
        Ok(Prediction { names, empty_rules })
    }

    /// The nonterminals that a symbol, or the end of the word, can follow.
    fn followed_by(&mut self, symbol: Option<Symbol>) -> Result<FixedBitSet, Exhausted> {
        let Parser { grammar, lookaheads, .. } = self.parser;
        self.budget.spend(grammar.dot_count())?;
        let mut roots = Vec::from_iter(symbol.is_none().then_some(grammar.top));
        if let Some(lookahead) = symbol.map(|symbol| lookaheads.get(grammar, symbol)) {
            let mut comes_next = false;
            for dot in (0..grammar.dot_count()).rev().map(DotId::new) {
                comes_next = match grammar[dot].next {
                    Next::Terminal(terminal) => lookahead.matches(terminal),
                    Next::Nonterminal(name) => {
                        roots.extend(comes_next.then_some(name));
                        lookahead.can_begin(name) || (comes_next && grammar.is_nullable(name))
                    }
                    Next::End | Next::Done => false,
                };
            }
        }
        let tails = |name| {
            let dots = grammar.dots_of(name);
            let dots = (dots.start.0..dots.end.0).map(DotId);
            let last = dots.filter(|dot| grammar[dot.advanced()].nullable_after);
            last.filter_map(|dot| grammar.awaited(dot))
        };
        Ok(reachable(grammar.name_count(), roots, tails))
    }
}
