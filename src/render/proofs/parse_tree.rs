//! The parse tree of a grammar: the user's nonterminals above the symbols of the word.

use std::ops::Range;

use itertools::Itertools;

use super::data;
use super::extent::Extent;
use super::notation::Notation;
use super::outline::{Look, Outline, Row};
use super::view::{Medium, Shown};
use crate::Result;
use crate::base::context::Context;
use crate::base::text::visible;
use crate::formats::cfg::push_terminal;
use crate::ir::{Piece, Symbol, Terminal};
use crate::query::resolution::{InferenceId, Proof};

#[derive(Clone, Copy)]
enum Content {
    Rule(InferenceId),
    Symbol(Symbol),
}

struct Node {
    content: Content,
    parent: Option<usize>,
    span: Range<usize>,
    children: Vec<usize>,
}

pub fn render(
    proof: &Proof,
    medium: Medium,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Shown> {
    let leaves = proof.roots.iter().map(|&root| proof.inferences.get(root).size()).sum();
    Extent { nodes: Extent::of(proof).nodes.saturating_add(leaves), symbols: 0 }.check(context)?;
    let nodes = preorder(proof, notation);
    if medium == Medium::Json {
        return Ok(Shown::Data(data::Proof::ParseTree(to_data(nodes, proof, notation))));
    }
    let (mut outline, mut rows) = (Outline::default(), Vec::with_capacity(nodes.len()));
    for node in &nodes {
        let (parent, mut label) = (node.parent.map(|parent| rows[parent]), String::new());
        let look = match node.content {
            Content::Rule(id) => {
                label += &visible(notation.name(proof.inferences.get(id).predicate));
                Look::Plain
            }
            Content::Symbol(symbol) => {
                push_terminal(&mut label, Terminal::single(symbol), notation.style.alphabet);
                Look::Leaf
            }
        };
        let row = outline.push(Row { parent, label, look, ..Row::default() });
        if look == Look::Plain && node.children.is_empty() {
            outline.push(Row {
                parent: Some(row),
                label: "ε".into(),
                look: Look::Leaf,
                ..Row::default()
            });
        }
        rows.push(row);
    }
    Ok(Shown::tree(outline, medium))
}

/// The children of a helper go to its parent.
fn preorder(proof: &Proof, notation: &Notation<'_>) -> Vec<Node> {
    let is_helper =
        |name| notation.prover.language().grammar().is_some_and(|it| it.is_helper(name));
    let mut nodes: Vec<Node> = Vec::new();
    let roots = proof.roots.iter().rev().map(|&root| (Content::Rule(root), None, 0));
    let mut pending: Vec<(Content, Option<usize>, usize)> = roots.collect();
    while let Some((content, parent, start)) = pending.pop() {
        let step = match content {
            Content::Rule(id) => Some(proof.inferences.get(id)),
            Content::Symbol(_) => None,
        };
        let mut owner = parent;
        if parent.is_none() || !step.is_some_and(|step| is_helper(step.predicate)) {
            let index = nodes.len();
            owner = Some(index);
            parent.into_iter().for_each(|parent| nodes[parent].children.push(index));
            let span = start..start + step.map_or(1, |step| step.size());
            nodes.push(Node { content, parent, span, children: Vec::new() });
        }
        let Some(step) = step else { continue };
        let clause = notation.clause(step.clause);
        let ranges = step.values[clause.body.len()..].iter();
        let mut in_ranges = ranges.flat_map(|&word| proof.store.symbols(word));
        let (first, mut position) = (pending.len(), start);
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
            pending.push((content, owner, position));
            position += len;
        }
        pending[first..].reverse();
    }
    nodes
}

fn to_data(
    nodes: Vec<Node>,
    proof: &Proof,
    notation: &Notation<'_>,
) -> data::Tree<data::ParseNode> {
    let roots = nodes.iter().positions(|node| node.parent.is_none()).collect();
    let nodes = nodes.into_iter().map(|Node { content, span, children, .. }| {
        let span = [span.start, span.end];
        match content {
            Content::Symbol(symbol) => {
                data::ParseNode::Symbol { symbol: notation.style.exact(&[symbol]), span }
            }
            Content::Rule(id) => {
                let step = proof.inferences.get(id);
                let name = notation.name(step.predicate).to_owned();
                data::ParseNode::Rule { name, rule: step.clause + 1, span, children }
            }
        }
    });
    data::Tree { roots, nodes: nodes.collect() }
}
