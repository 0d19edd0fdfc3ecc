//! The parser for context-free grammars: any grammar, cubic at worst, linear on LR grammars.
//!
//! `earley` decides every word and keeps the chart that a [`Forest`] reads. Two faster engines
//! come before it, and hand a word on when they cannot deal with it cheaply: `pushdown` for
//! recognition, and `stacks` for that, for counts and for one tree. All give the same answers.

mod earley;
mod forest;
mod grammar;
mod lookahead;
mod pushdown;
mod stacks;
#[cfg(test)]
mod tests;
mod tree;

use std::sync::{Mutex, PoisonError};

use fixedbitset::FixedBitSet;

use crate::base::context::Context;
use crate::base::error::Result;
use crate::ir::{Cfg, Symbol, Terminal};
use earley::{Chart, Keep};
pub use forest::{Count, Forest, Node};
use grammar::Grammar;
use lookahead::Lookaheads;
use pushdown::Pushdown;
use stacks::{History, Tally, Verdict};
pub use tree::{Fate, Tree, TreeNode};

const PASS: &str = "parsing";

/// Why a word is not in the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The length of the longest prefix that some word of the language shares with this one.
    pub position: usize,
    /// The terminals that can follow that prefix, merged and sorted by number.
    pub expected: Vec<Terminal>,
    /// Whether that prefix is itself a word of the language.
    pub could_end: bool,
}

/// What was asked for, if the word is in the language.
pub type Parsed<T> = std::result::Result<T, Rejection>;

/// A grammar made ready for parsing. Threads can share one.
pub struct Parser {
    grammar: Grammar,
    lookaheads: Lookaheads,
    /// One for each thread that has parsed, so that their tables last from word to word.
    idle: Mutex<Vec<Pushdown>>,
}

impl Parser {
    /// Takes time linear in the grammar. All other tables are built as words call for them.
    pub fn new(source: &Cfg, context: &Context) -> Result<Self> {
        let grammar = Grammar::new(source, &mut context.pass(PASS))?;
        let lookaheads = Lookaheads::new(&grammar, &source.alphabet);
        Ok(Self { grammar, lookaheads, idle: Mutex::default() })
    }

    pub fn recognise(&self, word: &[Symbol], context: &Context) -> Result<Parsed<()>> {
        self.recognise_stream(word.iter().copied(), context)
    }

    /// Like [`Parser::recognise`], without holding the word in memory where that can be avoided.
    pub fn recognise_stream(
        &self,
        word: impl Iterator<Item = Symbol> + Clone,
        context: &Context,
    ) -> Result<Parsed<()>> {
        let mut meter = context.pass(PASS);
        let length = word.size_hint().1.unwrap_or_else(|| word.clone().count());
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut pushdown = idle().pop().unwrap_or_default();
        pushdown.earn(length, context.limits.max_memory);
        let verdict = pushdown.recognise(self, word.clone(), &mut meter);
        idle().push(pushdown);
        if let Some(verdict) = verdict? {
            return Ok(verdict);
        }
        if let Some(verdict) = stacks::parse(self, word.clone(), length, &mut Verdict, &mut meter)?
        {
            return Ok(verdict);
        }
        let word: Vec<Symbol> = word.collect();
        Ok(Chart::fill(self, &word, Keep::Verdict, &mut meter)?.map(drop))
    }

    /// The number of parse trees of a word.
    pub fn count(&self, word: &[Symbol], context: &Context) -> Result<Count> {
        if let Some(count) = self.count_by_stacks(word, word.len(), context)? {
            return Ok(count);
        }
        match self.forest(word, context)? {
            Ok(mut forest) => forest.count(context),
            Err(_) => Ok(Count::Finite(0u32.into())),
        }
    }

    /// Different trees of a word: `most` if it has so many, and at least one if it has any. No two
    /// differ only beneath the nonterminals among `leaves`.
    pub fn trees(
        &self,
        word: &[Symbol],
        most: usize,
        leaves: &FixedBitSet,
        context: &Context,
    ) -> Result<Vec<Tree>> {
        if most <= 1
            && let Some(tree) = self.tree_by_stacks(word, word.len(), context)?
        {
            return Ok(tree.into_iter().collect());
        }
        match self.forest(word, context)? {
            Ok(mut forest) => forest.trees(most, leaves, context),
            Err(_) => Ok(Vec::new()),
        }
    }

    /// All parse trees of a word, to be counted, walked or picked from.
    pub fn forest(&self, word: &[Symbol], context: &Context) -> Result<Parsed<Forest<'_>>> {
        let chart = Chart::fill(self, word, Keep::Forest, &mut context.pass(PASS))?;
        Ok(chart.map(|chart| Forest::new(&self.grammar, chart, word.len() as u32)))
    }

    /// With the budget of a word of `length` symbols.
    fn count_by_stacks(
        &self,
        word: &[Symbol],
        length: usize,
        context: &Context,
    ) -> Result<Option<Count>> {
        let (mut tally, meter) = (Tally::default(), &mut context.pass(PASS));
        let last = stacks::parse(self, word.iter().copied(), length, &mut tally, meter)?;
        Ok(last.map(|last| Count::Finite(last.map(|it| tally.total(it)).unwrap_or_default())))
    }

    fn tree_by_stacks(
        &self,
        word: &[Symbol],
        length: usize,
        context: &Context,
    ) -> Result<Option<Parsed<Tree>>> {
        let (mut history, meter) = (History::new(&self.grammar), &mut context.pass(PASS));
        let parse = stacks::parse(self, word.iter().copied(), length, &mut history, meter)?;
        Ok(parse.map(|parse| parse.map(|it| history.into_tree(it))))
    }
}
