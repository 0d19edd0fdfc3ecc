//! The parse tree of a grammar: the user's nonterminals above the symbols of the word.

use super::Detail;
use super::walk::{Branching, Visit};
use super::writing::Labelled;
use crate::base::text::visible;
use crate::formats::cfg::push_terminal;
use crate::formats::quoting::push_quoted;
use crate::ir::{Piece, Symbol, Terminal};
use crate::query::resolution::{Inference, InferenceId, Proof, Word};
use crate::render::proofs::data;
use crate::render::proofs::notation::Notation;
use crate::render::proofs::outline::Look;

#[derive(Clone, Copy)]
enum Content {
    Rule(InferenceId),
    Symbol(Symbol),
    /// All that a rule derives which is shown as its text.
    Text(Word),
}

#[derive(Clone, Copy)]
pub struct Node {
    content: Content,
    start: usize,
}

pub struct ParseTree<'a, 'n> {
    proof: &'a Proof,
    detail: &'a Detail,
    notation: &'a Notation<'n>,
    /// For each inference, the number of nodes that it adds to the tree of its parent.
    shares: Vec<usize>,
}

impl<'a, 'n> ParseTree<'a, 'n> {
    pub fn new(proof: &'a Proof, detail: &'a Detail, notation: &'a Notation<'n>) -> Self {
        let shares = proof.measures(|step, below: &[usize]| {
            if detail.is_leaf(step.predicate) {
                return 1 + step.size().min(1);
            }
            // The inference of the goal itself has no rule, so the symbols are told from the lengths.
            let in_children = step.values.iter().take(step.premises.len()).map(|word| word.len());
            let symbols = step.size().saturating_sub(in_children.sum());
            let own = usize::from(!detail.is_spliced(step.predicate, notation));
            below.iter().copied().fold(own + symbols, usize::saturating_add)
        });
        Self { proof, detail, notation, shares }
    }

    /// Appends a node for each item of the rule of `step`, which derives the word from `start` on.
    fn push_items(&self, step: Inference<'_>, mut start: usize, items: &mut Vec<Node>) {
        if self.detail.is_leaf(step.predicate) {
            let text = step.arguments.iter().filter(|word| word.len() > 0);
            return items.extend(text.map(|&word| Node { content: Content::Text(word), start }));
        }
        let clause = self.notation.clause(step.clause);
        let ranges = step.values[clause.body.len()..].iter();
        let mut in_ranges = ranges.flat_map(|&word| self.proof.store.symbols(word));
        for piece in clause.head.pieces() {
            let (content, len) = match piece {
                Piece::Variable(at) => {
                    (Content::Rule(step.premises[at.index()]), step.values[at.index()].len())
                }
                Piece::Terminal(range) => {
                    let symbol = range.as_single().or_else(|| in_ranges.next());
                    (Content::Symbol(symbol.unwrap_or(range.first)), 1)
                }
            };
            items.push(Node { content, start });
            start += len;
        }
    }

    fn step(&self, node: &Node) -> Option<Inference<'a>> {
        if let Content::Rule(id) = node.content {
            Some(self.proof.inferences.get(id))
        } else {
            None
        }
    }

    fn helper_step(&self, node: &Node) -> Option<Inference<'a>> {
        self.step(node).filter(|step| self.detail.is_spliced(step.predicate, self.notation))
    }
}

impl Branching for ParseTree<'_, '_> {
    type Node = Node;

    /// The children of a helper go to its parent.
    fn children(&self, node: &Node, children: &mut Vec<Node>) {
        let Some(step) = self.step(node) else { return };
        self.push_items(step, node.start, children);
        let Some(helper) = children.iter().position(|it| self.helper_step(it).is_some()) else {
            return;
        };
        let mut pending: Vec<Node> = children.drain(helper..).rev().collect();
        while let Some(item) = pending.pop() {
            let Some(step) = self.helper_step(&item) else {
                children.push(item);
                continue;
            };
            let first = pending.len();
            self.push_items(step, item.start, &mut pending);
            pending[first..].reverse();
        }
    }

    fn size(&self, node: &Node) -> usize {
        match node.content {
            // A helper is shown if it is the root.
            Content::Rule(id) => {
                self.shares[id.index()].saturating_add(self.helper_step(node).is_some().into())
            }
            Content::Symbol(_) | Content::Text(_) => 1,
        }
    }
}

impl Labelled for ParseTree<'_, '_> {
    type Data = data::ParseNode;

    fn roots(&self) -> Vec<Node> {
        let root = |&id| Node { content: Content::Rule(id), start: 0 };
        self.proof.roots.iter().map(root).collect()
    }

    fn label(&self, node: &Node, out: &mut String) -> Look {
        match node.content {
            Content::Rule(id) => {
                *out += &visible(self.notation.name(self.proof.inferences.get(id).predicate));
                return Look::Plain;
            }
            Content::Symbol(symbol) => {
                push_terminal(out, Terminal::single(symbol), self.notation.style.alphabet);
            }
            Content::Text(word) => push_quoted(out, &self.notation.text(self.proof, word), '\''),
        }
        Look::Leaf
    }

    fn derives_nothing(&self, visit: &Visit<Node>) -> bool {
        matches!(visit.node.content, Content::Rule(_)) && visit.children.is_empty()
    }

    fn data(&self, Visit { node, children, .. }: Visit<Node>) -> data::ParseNode {
        let span = |len: usize| [node.start, node.start + len];
        match node.content {
            Content::Rule(id) => {
                let step = self.proof.inferences.get(id);
                let name = self.notation.name(step.predicate).to_owned();
                let (rule, children) = (step.clause + 1, children.into_vec());
                data::ParseNode::Rule { name, rule, span: span(step.size()), children }
            }
            Content::Symbol(symbol) => {
                let symbol = self.notation.style.exact(&[symbol]);
                data::ParseNode::Symbol { symbol, span: span(1) }
            }
            Content::Text(word) => {
                let symbol = self.notation.text(self.proof, word);
                data::ParseNode::Symbol { symbol, span: span(word.len()) }
            }
        }
    }

    fn as_proof(tree: data::Tree<data::ParseNode>) -> data::Proof {
        data::Proof::ParseTree(tree)
    }
}
