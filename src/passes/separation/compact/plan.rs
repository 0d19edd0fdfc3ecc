//! The ways to write a language as separated heads: a graph of choices that is built on demand.
//!
//! A node is a language, with the ends at which its patterns need a constant. Whatever is chosen
//! for a node, its patterns derive exactly the words of its language. So the predicates satisfy
//! the equations of Lemma 1, and a choice affects only the size.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::algebra::Algebra;
use super::forms::Forms;
use super::letters::Letters;
use super::pool::{Lang, Letter, OVERHEAD};
use super::size::Size;
use crate::base::id::define_id;
use crate::passes::grammar::effort::Attempt;
use crate::passes::grammar::side::Side;

define_id! {
    /// A [`Subproblem`], and the choice that solves it.
    NodeId
}

/// The ends at which a pattern must have a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NeededEnds(u8);

impl NeededEnds {
    pub const NONE: NeededEnds = NeededEnds(0);
    pub const LEFT: NeededEnds = NeededEnds(1);
    pub const RIGHT: NeededEnds = NeededEnds(2);
    pub const BOTH: NeededEnds = NeededEnds(3);

    pub fn at(self, side: Side) -> bool {
        self.0 >> side as u8 & 1 == 1
    }

    fn with(self, side: Side, is_needed: bool) -> Self {
        Self(self.0 & !(1 << side as u8) | u8::from(is_needed) << side as u8)
    }
}

/// A language that is to be written as a set of patterns in which no two variables meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Subproblem {
    Whole(Lang, NeededEnds),
    /// The concatenation of `end`, on the given side, and `rest`.
    Pair {
        side: Side,
        end: Lang,
        rest: Lang,
        needs: NeededEnds,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    /// One variable. The child is its predicate: the same language, with constants at both ends.
    Variable,
    /// The only child: the form that a lone call stands for. Through such a node, a plan outlives
    /// a change of that form.
    Call,
    /// The strings of a language that is only a choice of constants.
    Strings,
    /// The union of the children, which are the parts and singles of a split at this side.
    Split(Side),
    /// The only child: the same language with the calls at this end inlined.
    Open(Side),
    /// The only child: the same language with calls inlined until none at this end is open.
    Flat(Side),
    /// The union of the children, which hold the words sorted by their first and last letter.
    Sort,
    /// The concatenation of two children. The constant between them comes from the end, or else
    /// from the rest.
    Join { by_end: bool },
}

#[derive(Clone, Debug)]
pub(super) struct Decision {
    pub choice: Choice,
    children: Range<u32>,
}

pub(super) struct Plan<'a, 'c> {
    pub algebra: &'a mut Algebra<'c>,
    pub letters: &'c Letters<'c>,
    pub forms: &'a mut Forms<'c>,
    subproblems: IndexSet<Subproblem, FxBuildHasher>,
    /// By node. It is `None` until a count first reaches the node.
    pub decisions: Vec<Option<Decision>>,
    children: Vec<NodeId>,
    /// The nodes that stand for a call.
    pub calls: FixedBitSet,
}

/// Some nodes of a plan, numbered afresh.
#[derive(Clone)]
pub(super) struct Subplan {
    subproblems: IndexSet<Subproblem, FxBuildHasher>,
    decisions: Vec<Option<Decision>>,
    children: Vec<NodeId>,
    calls: FixedBitSet,
}

impl<'a, 'c> Plan<'a, 'c> {
    /// The predicate of the start.
    pub const ROOT: NodeId = NodeId(0);

    pub fn new(forms: &'a mut Forms<'c>, algebra: &'a mut Algebra<'c>) -> Self {
        let letters = &forms.structure.letters;
        let language = forms.languages[forms.structure.start.index()];
        let (subproblems, decisions, children, calls) = Default::default();
        let mut plan = Self { algebra, letters, forms, subproblems, decisions, children, calls };
        plan.whole(plan.resolve(language), NeededEnds::BOTH);
        plan
    }

    /// Copies some nodes, whose children must be among them. `root` becomes [`Plan::ROOT`].
    pub fn subplan(&self, root: NodeId, nodes: &[NodeId]) -> Subplan {
        let kept: IndexSet<NodeId, FxBuildHasher> = [root].iter().chain(nodes).copied().collect();
        let mut children = Vec::new();
        let decision = |&node: &NodeId| {
            let first = children.len() as u32;
            let places = self.children(node).iter().filter_map(|child| kept.get_index_of(child));
            children.extend(places.map(NodeId::new));
            let choice = self.choice(node).filter(|_| !nodes.is_empty())?;
            Some(Decision { choice, children: first..children.len() as u32 })
        };
        Subplan {
            decisions: kept.iter().map(decision).collect(),
            subproblems: kept.iter().map(|&node| self.subproblem(node)).collect(),
            calls: kept.iter().positions(|node| self.calls.contains(node.index())).collect(),
            children,
        }
    }

    pub fn replace_by(&mut self, Subplan { subproblems, decisions, children, calls }: Subplan) {
        (self.subproblems, self.decisions, self.children, self.calls) =
            (subproblems, decisions, children, calls);
    }

    /// Forgets which form a lone call led to.
    pub fn reopen(&mut self, call: Lang) {
        for node in self.nodes_of(call).collect_vec() {
            self.decisions[node.index()] = None;
        }
    }

    /// The nodes that write the whole of a language.
    pub fn nodes_of(&self, language: Lang) -> impl Iterator<Item = NodeId> {
        (0..=NeededEnds::BOTH.0)
            .filter_map(move |needs| self.find(Subproblem::Whole(language, NeededEnds(needs))))
    }

    pub fn find(&self, subproblem: Subproblem) -> Option<NodeId> {
        self.subproblems.get_index_of(&subproblem).map(NodeId::new)
    }

    pub fn subproblem(&self, node: NodeId) -> Subproblem {
        self.subproblems[node.index()]
    }

    pub fn choice(&self, node: NodeId) -> Option<Choice> {
        self.decisions[node.index()].as_ref().map(|decision| decision.choice)
    }

    /// The predicate that a variable for this node would have, if there is a node for it.
    pub fn predicate(&self, node: NodeId) -> Option<NodeId> {
        let Subproblem::Whole(language, NeededEnds::NONE) = self.subproblem(node) else {
            return None;
        };
        self.find(Subproblem::Whole(language, NeededEnds::BOTH)).filter(|_| !self.is_call(language))
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        self.decisions[node.index()].as_ref().map_or(&[], |decision| {
            &self.children[decision.children.start as usize..decision.children.end as usize]
        })
    }

    fn node(&mut self, subproblem: Subproblem) -> NodeId {
        let node = self.subproblems.insert_full(subproblem).0;
        self.decisions.resize(self.subproblems.len(), None);
        NodeId::new(node)
    }

    pub fn whole(&mut self, language: Lang, needs: NeededEnds) -> NodeId {
        let resolved = if self.is_call(language) { language } else { self.resolve(language) };
        let node = self.node(Subproblem::Whole(resolved, needs));
        if resolved != language {
            self.calls.grow_and_insert(node.index());
        }
        node
    }

    /// Replaces a language that is one lone call by the callee's form, until it is no lone call.
    pub fn resolve(&self, mut language: Lang) -> Lang {
        while let [(letter, Lang::EMPTY_WORD)] = self.algebra.pool.edges(language)
            && let Some(form) = self.forms.of(*letter)
        {
            language = form;
        }
        language
    }

    /// Whether its node has [`Choice::Call`]. Only the search by phrases needs such nodes, since
    /// only there does a plan outlive a change of the forms.
    pub fn is_call(&self, language: Lang) -> bool {
        self.letters.phrases.is_some()
            && matches!(self.algebra.pool.edges(language),
                [(letter, Lang::EMPTY_WORD)] if letter.callee().is_some())
    }

    pub fn is_strings(&self, language: Lang) -> bool {
        let is_string =
            |&(letter, rest): &(Letter, Lang)| rest == Lang::EMPTY_WORD && letter.is_constant();
        self.algebra.pool.edges(language).iter().rev().all(is_string)
    }

    /// The letters of a node whose choice is [`Choice::Strings`].
    pub fn constants(&self, node: NodeId) -> impl Iterator<Item = Letter> {
        let (Subproblem::Whole(language, _) | Subproblem::Pair { end: language, .. }) =
            self.subproblem(node);
        self.algebra.pool.edges(language).iter().map(|edge| edge.0)
    }

    pub fn size_of_strings(&self, node: NodeId) -> Size {
        self.letters.size_of_choice(self.constants(node))
    }

    /// All choices for a node. The first is safe: with those alone, no pattern contains itself.
    pub fn choices(&self, node: NodeId) -> &'static [Choice] {
        use Choice::{Call, Flat, Join, Open, Sort, Split, Strings, Variable};
        use Side::{Left, Right};
        let Subproblem::Whole(language, needs) = self.subproblem(node) else {
            return &[Join { by_end: true }, Join { by_end: false }];
        };
        match (self.is_strings(language), needs) {
            _ if self.is_call(language) => &[Call],
            (true, NeededEnds::NONE) => &[Variable, Strings],
            (true, _) => &[Strings],
            (false, NeededEnds::NONE) => &[Variable, Split(Left), Split(Right), Sort],
            (false, NeededEnds::BOTH) => {
                &[Split(Left), Split(Right), Open(Left), Open(Right), Flat(Left), Flat(Right)]
            }
            (false, _) if needs.at(Left) => &[Split(Left), Split(Right), Open(Left), Flat(Left)],
            (false, _) => &[Split(Right), Split(Left), Open(Right), Flat(Right)],
        }
    }

    /// Whether a choice would change anything, and not at an obvious loss.
    pub fn is_worth_trying(&mut self, node: NodeId, choice: Choice) -> Attempt<bool> {
        let mut ends = |side| match self.subproblems[node.index()] {
            Subproblem::Whole(language, _) | Subproblem::Pair { rest: language, .. } => {
                self.algebra.derivatives(language, side)
            }
        };
        Ok(match choice {
            Choice::Open(side) => ends(side)?.iter().any(|edge| !edge.0.is_constant()),
            Choice::Flat(side) => {
                self.letters.phrases.is_some() && ends(side)?.iter().any(|edge| edge.0.is_open())
            }
            // Sorting makes a child for each pair of a first and a last letter.
            Choice::Sort => (2..=4).contains(&(ends(Side::Left)?.len() * ends(Side::Right)?.len())),
            _ => true,
        })
    }

    /// Makes a choice, and returns the decision that it replaces.
    pub fn decide(&mut self, node: NodeId, choice: Choice) -> Attempt<Option<Decision>> {
        let first = self.children.len() as u32;
        match (self.subproblem(node), choice) {
            (Subproblem::Whole(language, _), Choice::Variable) => {
                self.add_child(language, NeededEnds::BOTH)
            }
            (Subproblem::Whole(language, needs), Choice::Split(side)) => {
                let split = self.algebra.split(language, side)?;
                split.singles.iter().for_each(|&single| self.add_child(single, needs));
                for &(end, rest) in &split.parts {
                    let pair = self.node(Subproblem::Pair { side, end, rest, needs });
                    self.children.push(pair);
                }
            }
            (Subproblem::Pair { side, end, rest, needs }, Choice::Join { by_end }) => {
                let end = (end, needs.with(side.other(), by_end));
                let rest = (rest, needs.with(side, !by_end));
                for (language, needs) in side.arrange([end, rest]) {
                    self.add_child(language, needs);
                }
            }
            (Subproblem::Whole(language, needs), Choice::Open(side)) => {
                let opened = self.algebra.replace_ends(language, side, |end| self.forms.of(end))?;
                self.add_child(opened, needs);
            }
            (Subproblem::Whole(language, needs), Choice::Flat(side)) => {
                let flat = self.algebra.flatten(language, side, &self.forms.languages)?;
                self.add_child(flat, needs);
            }
            (Subproblem::Whole(language, needs), Choice::Call) => {
                let form = self.forms.of(self.algebra.pool.edges(language)[0].0);
                let child = self.whole(form.unwrap_or(language), needs);
                self.calls.grow_and_insert(child.index());
                self.children.push(child);
            }
            (Subproblem::Whole(language, needs), Choice::Sort) => {
                for by_first in self.algebra.sort_by_end(language, Side::Left)? {
                    for by_both in self.algebra.sort_by_end(by_first, Side::Right)? {
                        self.add_child(by_both, needs);
                    }
                }
            }
            _ => {}
        }
        let children = first..self.children.len() as u32;
        self.algebra.pool.effort.spend(OVERHEAD * (1 + children.len() / 2))?;
        Ok(self.decisions[node.index()].replace(Decision { choice, children }))
    }

    fn add_child(&mut self, language: Lang, needs: NeededEnds) {
        let child = self.whole(language, needs);
        self.children.push(child);
    }
}
