//! The proof tree of a logic program: each atom above the atoms that prove it.

use super::Detail;
use super::walk::{Branching, Visit};
use super::writing::Labelled;
use crate::base::text::visible;
use crate::ir::VariableId;
use crate::query::resolution::{Inference, InferenceId, Proof, Word};
use crate::render::proofs::data;
use crate::render::proofs::extent::Extent;
use crate::render::proofs::notation::{Notation, ground};
use crate::render::proofs::outline::Look;

/// In a tree with more symbols than this, text and pictures give only the start of a long word.
pub const MOST_SYMBOLS: usize = 10_000_000;
/// The symbols of that start, which with the word's length still fit a line.
const ABRIDGED_LEN: usize = 24;

pub struct Node {
    inference: InferenceId,
    is_type: bool,
}

pub struct ProofTree<'a, 'n> {
    proof: &'a Proof,
    detail: &'a Detail,
    notation: &'a Notation<'n>,
    /// That of each inference's tree.
    extents: Vec<Extent>,
    /// That of all the trees.
    pub extent: Extent,
}

impl<'a, 'n> ProofTree<'a, 'n> {
    pub fn new(proof: &'a Proof, detail: &'a Detail, notation: &'a Notation<'n>) -> Self {
        let extents = proof.measures(|step, below: &[Extent]| {
            let below = if detail.is_leaf(step.predicate) { &[] } else { below };
            below.iter().copied().fold(Extent { nodes: 1, symbols: step.size() }, Extent::plus)
        });
        let roots = proof.roots.iter().map(|root| extents[root.index()]);
        let extent = roots.fold(Extent::default(), Extent::plus);
        Self { proof, detail, notation, extents, extent }
    }

    fn step(&self, node: &Node) -> Inference<'a> {
        self.proof.inferences.get(node.inference)
    }

    fn argument(&self, word: Word, is_abridged: bool) -> String {
        if is_abridged && word.len() > 2 * ABRIDGED_LEN {
            let start: Vec<_> = self.proof.store.symbols(word).take(ABRIDGED_LEN).collect();
            format!("{}… {} symbols", self.notation.style.printed(&start), word.len())
        } else {
            self.notation.pattern(&self.proof.store.pattern(word), &ground)
        }
    }
}

impl Branching for ProofTree<'_, '_> {
    type Node = Node;

    fn children(&self, node: &Node, children: &mut Vec<Node>) {
        let step = self.step(node);
        if !self.detail.is_leaf(step.predicate) {
            let body_len = self.notation.clause(step.clause).body.len();
            let child = |(at, &inference)| Node { inference, is_type: at >= body_len };
            children.extend(step.premises.iter().enumerate().map(child));
        }
    }

    fn size(&self, node: &Node) -> usize {
        self.extents[node.inference.index()].nodes
    }
}

impl Labelled for ProofTree<'_, '_> {
    type Data = data::ProofNode;

    fn roots(&self) -> Vec<Node> {
        self.proof.roots.iter().map(|&inference| Node { inference, is_type: false }).collect()
    }

    fn label(&self, node: &Node, out: &mut String) -> Look {
        let (step, is_abridged) = (self.step(node), self.extent.symbols > MOST_SYMBOLS);
        let name = visible(self.notation.name(step.predicate));
        let arguments = step.arguments.iter().map(|&word| self.argument(word, is_abridged));
        *out += &match (node.is_type, is_abridged) {
            (true, _) => format!("{}: {name}", itertools::join(arguments, "")),
            (false, true) => format!("{name}({})", itertools::join(arguments, ", ")),
            (false, false) => self.notation.atom(&self.proof.atom(node.inference), &ground),
        };
        if node.is_type { Look::Aside } else { Look::Plain }
    }

    fn data(&self, Visit { node, children, .. }: Visit<Node>) -> data::ProofNode {
        let step = self.step(&node);
        let clause = self.notation.clause(step.clause);
        let text = |&word: &Word| data::Pattern::Word(self.notation.text(self.proof, word));
        let names = (0..).map(|at| clause.variable_name(VariableId(at)).into_owned());
        let values = step.values[..clause.variable_count()].iter().map(text);
        let (children, types) = children.split_at(clause.body.len().min(children.len()));
        data::ProofNode {
            atom: data::Atom {
                predicate: self.notation.name(step.predicate).to_owned(),
                arguments: step.arguments.iter().map(text).collect(),
            },
            clause: step.clause + 1,
            substitution: data::Substitution(values.zip(names).map(|(a, b)| (b, a)).collect()),
            children: children.to_vec(),
            types: types.to_vec(),
        }
    }

    fn as_proof(tree: data::Tree<data::ProofNode>) -> data::Proof {
        data::Proof::Tree(tree)
    }
}
