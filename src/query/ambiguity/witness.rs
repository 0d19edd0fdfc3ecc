//! A word with two trees, checked against the grammar and by the parser.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Item, Precedence, Symbol};
use crate::query::parsing::{Count, Parser};

/// One action of a bottom-up parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Read(Symbol),
    /// Reduces by the rule at this position.
    Apply(usize),
}

impl Step {
    /// What a step counts for on the meter: it becomes a node of a tree, and is parsed and drawn.
    pub const COST: u64 = 8;
}

#[derive(Clone, Debug)]
pub struct Node {
    pub step: Step,
    pub span: Range<usize>,
    pub children: Vec<usize>,
    /// The other tree has the same subtree over the same part of the word.
    pub is_shared: bool,
    /// Equal for equal subtrees in the same place.
    shape: usize,
}

#[derive(Clone, Debug)]
pub struct Witness {
    pub word: Vec<Symbol>,
    /// The nodes of each tree, children first, so that the root is the last.
    pub trees: [Vec<Node>; 2],
    /// In each tree, the first node from the top whose rule or whose children's spans differ.
    pub parting: [usize; 2],
    pub fork: Fork,
}

/// The first choice that a bottom-up parser has on the word.
#[derive(Clone, Copy, Debug)]
pub struct Fork {
    /// The position of the rule that it can reduce by.
    pub rule: usize,
    /// The other thing that it can do, unless that is to accept.
    pub rival: Option<Step>,
}

type Shapes = IndexSet<(Step, usize, Vec<usize>), FxBuildHasher>;

impl Fork {
    pub fn is_settled_by(self, precedence: &Precedence) -> bool {
        matches!(self.rival, Some(Step::Read(symbol)) if precedence.settles(self.rule, symbol))
    }
}

/// The only way to get a [`Witness`].
pub struct Judge<'a> {
    grammar: &'a Cfg,
    parser: Parser,
    context: Context<'a>,
}

impl<'a> Judge<'a> {
    pub fn new(grammar: &'a Cfg, context: &Context<'a>) -> Result<Self> {
        let context = context.silent_attempt(context.limits);
        Ok(Self { grammar, parser: Parser::new(grammar, &context)?, context })
    }

    /// `None` unless these are two different derivations of one word, and the parser agrees that
    /// the word has several.
    pub fn checked(&self, runs: [Vec<Step>; 2]) -> Result<Option<Witness>> {
        let witness = match Witness::new(runs, self.grammar) {
            Some(witness) if self.has_several_trees(&witness.word)? => Some(witness),
            _ => None,
        };
        debug_assert!(witness.is_some(), "a search has given a false witness");
        Ok(witness)
    }

    fn has_several_trees(&self, word: &[Symbol]) -> Result<bool> {
        let Ok(mut forest) = self.parser.forest(word, &self.context)? else { return Ok(false) };
        Ok(forest.count(&self.context)? != Count::Finite(1u32.into()))
    }
}

impl Witness {
    fn new(runs: [Vec<Step>; 2], grammar: &Cfg) -> Option<Self> {
        let [word, other] = runs.each_ref().map(|run| {
            let read = |step: &Step| if let Step::Read(it) = *step { Some(it) } else { None };
            run.iter().filter_map(read).collect::<Vec<_>>()
        });
        if word != other {
            return None;
        }
        let agreed = runs[0].iter().zip(&runs[1]).take_while(|(a, b)| a == b).count();
        let fork = match runs.each_ref().map(|run| run.get(agreed).copied()) {
            [Some(Step::Apply(rule)), rival] | [rival, Some(Step::Apply(rule))] => {
                Fork { rule, rival }
            }
            _ => return None,
        };
        let mut shapes = Shapes::default();
        let mut trees =
            [tree(&runs[0], grammar, &mut shapes)?, tree(&runs[1], grammar, &mut shapes)?];
        for (this, that) in [(0, 1), (1, 0)] {
            let others: FxHashSet<usize> = trees[that].iter().map(|node| node.shape).collect();
            trees[this].iter_mut().for_each(|node| node.is_shared = others.contains(&node.shape));
        }
        Some(Self { word, parting: parting(&trees), trees, fork })
    }

    /// The positions of the rules at the parting.
    pub fn parting_rules(&self) -> [usize; 2] {
        [0, 1].map(|tree| match self.trees[tree][self.parting[tree]].step {
            Step::Apply(rule) => rule,
            Step::Read(_) => unreachable!("both trees have the same symbol in the same place"),
        })
    }
}

/// `None` unless the steps derive a word from the start.
fn tree(steps: &[Step], grammar: &Cfg, shapes: &mut Shapes) -> Option<Vec<Node>> {
    let (mut nodes, mut stack, mut end): (Vec<Node>, Vec<usize>, usize) = Default::default();
    let fits = |node: &Node, item: Item| match (node.step, item) {
        (Step::Read(symbol), Item::Terminal(terminal)) => terminal.contains(symbol),
        (Step::Apply(rule), Item::Nonterminal(name)) => grammar.rules[rule].left == name,
        _ => false,
    };
    for &step in steps {
        let (mut start, mut children) = (end, Vec::new());
        if let Step::Apply(rule) = step {
            let right = &grammar.rules.get(rule)?.right;
            children = stack.split_off(stack.len().checked_sub(right.len())?);
            if !children.iter().zip(right).all(|(&child, &item)| fits(&nodes[child], item)) {
                return None;
            }
            start = children.first().map_or(end, |&child| nodes[child].span.start);
        } else {
            end += 1;
        }
        let below = children.iter().map(|&child| nodes[child].shape).collect();
        let shape = shapes.insert_full((step, start, below)).0;
        stack.push(nodes.len());
        nodes.push(Node { step, span: start..end, children, is_shared: false, shape });
    }
    (stack.len() == 1 && fits(nodes.last()?, Item::Nonterminal(grammar.start))).then_some(nodes)
}

fn parting([first, second]: &[Vec<Node>; 2]) -> [usize; 2] {
    let mut places = [first.len() - 1, second.len() - 1];
    loop {
        let (a, b) = (&first[places[0]], &second[places[1]]);
        let mut pairs = a.children.iter().copied().zip(b.children.iter().copied());
        if a.step != b.step || pairs.clone().any(|(a, b)| first[a].span != second[b].span) {
            return places;
        }
        match pairs.find(|&(a, b)| first[a].shape != second[b].shape) {
            Some(pair) => places = pair.into(),
            None => return places,
        }
    }
}
