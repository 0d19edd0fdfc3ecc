//! The ways to write a language as separated heads: a graph of choices that is built on demand.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::super::side::Side;
use super::algebra::Algebra;
use super::effort::Attempt;
use super::forms::Forms;
use super::letters::{Letter, Letters};
use super::pool::{Lang, OVERHEAD};
use super::size::Size;
use crate::ir::{NameId, define_id};

define_id! {
    /// A [`Task`], and how it is done.
    NodeId
}

/// The ends at which a pattern must have a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Needs(u8);

impl Needs {
    pub const NONE: Needs = Needs(0);
    pub const BOTH: Needs = Needs(3);

    fn at(self, side: Side) -> bool {
        self.0 >> side as u8 & 1 == 1
    }

    fn with(self, side: Side, is_needed: bool) -> Self {
        Self(self.0 & !(1 << side as u8) | u8::from(is_needed) << side as u8)
    }
}

/// To write a language as a set of patterns in which no two variables meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Task {
    Whole(Lang, Needs),
    /// The concatenation of `end`, on the given side, and `rest`.
    Pair {
        side: Side,
        end: Lang,
        rest: Lang,
        needs: Needs,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    /// One variable. The child is its predicate: the same language, with constants at both ends.
    Variable,
    /// The strings of a language that is only a choice of constants.
    Strings,
    /// The union of the children, which are the parts and singles of a split at this side.
    Split(Side),
    /// The only child: the same language with the calls at this end inlined.
    Open(Side),
    /// The union of the children, which have the words by how they begin and end.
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

/// Up to how many patterns a language is written out in place, when nothing else is known.
const MOST_IN_PLACE: f64 = 4.0;

pub(super) struct Plan<'a> {
    pub algebra: &'a mut Algebra,
    pub letters: &'a Letters<'a>,
    pub forms: &'a Forms,
    tasks: IndexSet<Task, FxBuildHasher>,
    /// By node. One that nothing has needed yet has none.
    pub decisions: Vec<Option<Decision>>,
    children: Vec<NodeId>,
    /// The nodes that stand for a call.
    pub calls: FixedBitSet,
}

impl<'a> Plan<'a> {
    /// The predicate of the start.
    pub const ROOT: NodeId = NodeId(0);

    pub fn new(
        forms: &'a Forms,
        start: NameId,
        letters: &'a Letters<'a>,
        algebra: &'a mut Algebra,
    ) -> Self {
        let language = forms.languages[start.index()];
        let (tasks, decisions, children, calls) = Default::default();
        let mut plan = Self { algebra, letters, forms, tasks, decisions, children, calls };
        plan.whole(language, Needs::BOTH);
        plan
    }

    pub fn task(&self, node: NodeId) -> Task {
        self.tasks[node.index()]
    }

    pub fn choice(&self, node: NodeId) -> Option<Choice> {
        self.decisions[node.index()].as_ref().map(|decision| decision.choice)
    }

    /// The predicate that a variable for this node would have, if there is a node for it.
    pub fn predicate(&self, node: NodeId) -> Option<NodeId> {
        let Task::Whole(language, Needs::NONE) = self.task(node) else { return None };
        self.tasks.get_index_of(&Task::Whole(language, Needs::BOTH)).map(NodeId::new)
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        self.decisions[node.index()].as_ref().map_or(&[], |decision| {
            &self.children[decision.children.start as usize..decision.children.end as usize]
        })
    }

    fn node(&mut self, task: Task) -> NodeId {
        let node = self.tasks.insert_full(task).0;
        self.decisions.resize(self.tasks.len(), None);
        NodeId::new(node)
    }

    pub fn whole(&mut self, language: Lang, needs: Needs) -> NodeId {
        let resolved = self.resolve(language);
        let node = self.node(Task::Whole(resolved, needs));
        if resolved != language {
            self.calls.grow_and_insert(node.index());
        }
        node
    }

    /// A lone call is the form of its nonterminal.
    pub fn resolve(&self, mut language: Lang) -> Lang {
        while let [(letter, Lang::EMPTY_WORD)] = self.algebra.pool.edges(language)
            && let Some(name) = letter.callee()
        {
            language = self.forms.languages[name.index()];
        }
        language
    }

    fn is_strings(&self, language: Lang) -> bool {
        let is_string = |&(letter, rest): &(Letter, Lang)| {
            rest == Lang::EMPTY_WORD && letter.callee().is_none()
        };
        self.algebra.pool.edges(language).iter().rev().all(is_string)
    }

    /// The letters of a node whose choice is [`Choice::Strings`].
    pub fn constants(&self, node: NodeId) -> impl Iterator<Item = Letter> {
        let (Task::Whole(language, _) | Task::Pair { end: language, .. }) = self.task(node);
        self.algebra.pool.edges(language).iter().map(|edge| edge.0)
    }

    pub fn size_of_strings(&self, node: NodeId) -> Size {
        self.constants(node).map(|constant| self.letters.size(constant)).sum()
    }

    /// All choices for a node. The first is safe: with those alone, no pattern contains itself.
    pub fn choices(&self, node: NodeId) -> &'static [Choice] {
        use Choice::{Join, Open, Sort, Split, Strings, Variable};
        use Side::{Left, Right};
        match self.task(node) {
            Task::Pair { .. } => &[Join { by_end: true }, Join { by_end: false }],
            Task::Whole(language, needs) => match (self.is_strings(language), needs) {
                (true, Needs::NONE) => &[Variable, Strings],
                (true, _) => &[Strings],
                (false, Needs::NONE) => &[Variable, Split(Left), Split(Right), Sort],
                (false, Needs::BOTH) => &[Split(Left), Split(Right), Open(Left), Open(Right)],
                (false, _) if needs.at(Left) => &[Split(Left), Split(Right), Open(Left)],
                (false, _) => &[Split(Right), Split(Left), Open(Right)],
            },
        }
    }

    /// Whether a choice would change anything, and not at an obvious loss.
    pub fn is_worth_trying(&mut self, node: NodeId, choice: Choice) -> Attempt<bool> {
        let mut ends = |side| match self.tasks[node.index()] {
            Task::Whole(language, _) | Task::Pair { rest: language, .. } => {
                self.algebra.derivatives(language, side)
            }
        };
        Ok(match choice {
            Choice::Open(side) => ends(side)?.iter().any(|edge| edge.0.callee().is_some()),
            Choice::Sort => (2..=4).contains(&(ends(Side::Left)?.len() * ends(Side::Right)?.len())),
            _ => true,
        })
    }

    /// Makes a choice, and returns the decision that it replaces.
    pub fn decide(&mut self, node: NodeId, choice: Choice) -> Attempt<Option<Decision>> {
        let first = self.children.len() as u32;
        match (self.task(node), choice) {
            (Task::Whole(language, _), Choice::Variable) => self.add_child(language, Needs::BOTH),
            (Task::Whole(language, needs), Choice::Split(side)) => {
                let split = self.algebra.split(language, side)?;
                split.singles.iter().for_each(|&single| self.add_child(single, needs));
                for &(end, rest) in &split.parts {
                    let pair = self.node(Task::Pair { side, end, rest, needs });
                    self.children.push(pair);
                }
            }
            (Task::Pair { side, end, rest, needs }, Choice::Join { by_end }) => {
                let end = (end, needs.with(side.other(), by_end));
                let rest = (rest, needs.with(side, !by_end));
                for (language, needs) in side.arrange([end, rest]) {
                    self.add_child(language, needs);
                }
            }
            (Task::Whole(language, needs), Choice::Open(side)) => {
                let form = |name: NameId| Some(self.forms.languages[name.index()]);
                let opened = self.algebra.replace_ends(language, side, form)?;
                self.add_child(opened, needs);
            }
            (Task::Whole(language, needs), Choice::Sort) => {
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

    fn add_child(&mut self, language: Lang, needs: Needs) {
        let child = self.whole(language, needs);
        self.children.push(child);
    }

    /// The choice that looks best from the first letters alone.
    pub fn first_guess(&mut self, node: NodeId) -> Attempt<Choice> {
        Ok(match self.task(node) {
            Task::Pair { side, end, rest, needs } => {
                let is_written_anyway = needs.at(side) && self.is_strings(end);
                let by_end = is_written_anyway || {
                    let [by_end, by_rest] = self.costs_of_joining(side, end, rest)?;
                    by_end <= by_rest
                };
                Choice::Join { by_end }
            }
            Task::Whole(language, Needs::NONE) if self.is_strings(language) => {
                let is_one = self.size_of_strings(node).clauses == 1.0;
                if is_one { Choice::Strings } else { Choice::Variable }
            }
            Task::Whole(language, Needs::NONE) => {
                for side in Side::BOTH {
                    if self.is_cheap_in_place(language, side)? {
                        return Ok(Choice::Split(side));
                    }
                }
                Choice::Variable
            }
            Task::Whole(..) => self.choices(node)[0],
        })
    }

    fn fan(&mut self, language: Lang, side: Side) -> Attempt<f64> {
        self.forms.fan(language, side, self.letters, self.algebra)
    }

    fn costs_of_joining(&mut self, side: Side, end: Lang, rest: Lang) -> Attempt<[f64; 2]> {
        let by_end = self.fan(end, side.other())?;
        Ok([by_end, if by_end > 1.0 { self.fan(rest, side)? } else { by_end }])
    }

    /// In `( E ) …` the call is one variable where it stands. A predicate for `E ) …` would have
    /// to spell out every way for `E` to begin.
    fn is_cheap_in_place(&mut self, language: Lang, side: Side) -> Attempt<bool> {
        let split = self.algebra.split(language, side)?;
        if (split.singles.len() + split.parts.len()) as f64 > MOST_IN_PLACE {
            return Ok(false);
        }
        let mut patterns = split.singles.len() as f64;
        for &(end, rest) in &split.parts {
            let [by_end, by_rest] = self.costs_of_joining(side, end, rest)?;
            patterns += by_end.min(by_rest);
        }
        Ok(patterns <= 1.0
            || (patterns <= MOST_IN_PLACE && 2.0 * patterns <= self.fan(language, side)?))
    }
}
