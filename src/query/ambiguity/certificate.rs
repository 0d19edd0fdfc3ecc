//! Proofs that a grammar is unambiguous, as plain data: all that the searches and the checker share.
//!
//! Rules are the useful ones, numbered in their order and followed by `top -> start end`. Signs are
//! the letters, the end of the input and the nonterminals, numbered in that order.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::Symbol;

/// A rule, and how many of its symbols stand before the dot.
pub type Place = (usize, usize);

#[derive(Clone)]
pub struct Certificate {
    /// It is about the grammar with each right side reversed, which has as many trees.
    pub is_backwards: bool,
    /// Sorted, with the first symbol of every terminal among them. Two terminals that share a
    /// symbol share the greater of their first ones, so no other symbol needs to be tried.
    pub letters: Vec<Symbol>,
    pub argument: Argument,
}

#[derive(Clone)]
pub enum Argument {
    /// A parser with a run for every tree, and why two runs that part cannot both accept.
    Parser(Vec<ParserState>, Rivalry),
    /// No two rules of a nonterminal share a word, and no rule splits a word in two ways.
    NoOverlap(Walks),
}

/// A state of an LR parser. The first is the start.
#[derive(Clone)]
pub struct ParserState {
    /// Sorted, each with the letters that can follow its rule.
    pub kernel: Vec<(Place, FixedBitSet)>,
    /// The same for the nonterminals whose rules begin here.
    pub predicted: Vec<(usize, FixedBitSet)>,
    /// Each sign with its target, sorted.
    pub moves: Vec<(u32, u32)>,
}

/// All that two runs can come to after they part. A parser without conflicts needs none.
#[derive(Clone, Default)]
pub struct Rivalry {
    pub depths: Depths,
    /// The upper parts of stacks, from the bottom up.
    pub stacks: Vec<Vec<u32>>,
    /// Pairs of those after a shift, each with how many leaves at least lie on top of both.
    pub pairs: FxHashMap<[u32; 2], usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Depths {
    /// How many states of the common stack are known where the runs part.
    pub common: usize,
    /// How many states of each stack are remembered.
    pub kept: usize,
}

/// All that two walks through the rules of one nonterminal can come to while they read one word.
///
/// A walk is a stack of places. Above the height `exact`, a call within one group of nonterminals
/// replaces the top and is forgotten, so that a rule can end in any such call.
#[derive(Clone)]
pub struct Walks {
    pub exact: usize,
    pub groups: Vec<usize>,
    pub stacks: Vec<Vec<Place>>,
    /// Pairs of those, the lower first, each with whether they differ in rule or split.
    pub pairs: FxHashSet<([u32; 2], bool)>,
    /// The pairs of rules, the lower first, whose walks need not be followed.
    pub weighed: FxHashMap<[usize; 2], Weighing>,
}

/// Weights of the letters, by which each word of one rule is heavier than each word of another.
#[derive(Clone)]
pub struct Weighing {
    pub weights: Vec<i64>,
    /// For each nonterminal, a lower bound on its words' weights, and one on their negatives.
    pub least: [Vec<Option<i64>>; 2],
}
