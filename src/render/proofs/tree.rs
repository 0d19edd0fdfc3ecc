//! The proof tree of a logic program: each atom above the atoms that prove it.

use super::data;
use super::extent::Extent;
use super::notation::{Notation, bindings, ground};
use super::outline::{Look, Outline, Row};
use super::view::{Medium, Shown};
use crate::Result;
use crate::base::context::Context;
use crate::base::text::visible;
use crate::query::resolution::{InferenceId, Proof, Word};

/// In a tree with more symbols than this, text and pictures give only the start of a long word.
const MOST_SYMBOLS: usize = 10_000_000;
/// The symbols of that start, which with the word's length still fit a line.
const ABRIDGED_LEN: usize = 24;

struct Node {
    inference: InferenceId,
    parent: Option<usize>,
    is_type: bool,
}

pub fn render(
    proof: &Proof,
    medium: Medium,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Shown> {
    let extent = Extent::of(proof);
    if medium == Medium::Json {
        // The substitutions hold the words a second time.
        extent.times(2).check(context)?;
        return Ok(Shown::Data(data::Proof::Tree(to_data(
            &preorder(proof, notation),
            proof,
            notation,
        ))));
    }
    let is_abridged = extent.symbols > MOST_SYMBOLS;
    Extent { symbols: extent.symbols.min(MOST_SYMBOLS), ..extent }.check(context)?;
    let mut outline = Outline::default();
    for Node { inference, parent, is_type } in preorder(proof, notation) {
        let step = proof.inferences.get(inference);
        let name = visible(notation.name(step.predicate));
        let arguments =
            step.arguments.iter().map(|&word| argument(word, is_abridged, proof, notation));
        let label = match (is_type, is_abridged) {
            (true, _) => format!("{}: {name}", itertools::join(arguments, "")),
            (false, true) => format!("{name}({})", itertools::join(arguments, ", ")),
            (false, false) => notation.atom(&proof.atom(inference), &ground),
        };
        let look = if is_type { Look::Aside } else { Look::Plain };
        outline.push(Row { parent, label, look, ..Row::default() });
    }
    Ok(Shown::tree(outline, medium))
}

fn argument(word: Word, is_abridged: bool, proof: &Proof, notation: &Notation<'_>) -> String {
    if is_abridged && word.len() > 2 * ABRIDGED_LEN {
        let start: Vec<_> = proof.store.symbols(word).take(ABRIDGED_LEN).collect();
        format!("{}… {} symbols", notation.style.printed(&start), word.len())
    } else {
        notation.pattern(&proof.store.pattern(word), &ground)
    }
}

fn preorder(proof: &Proof, notation: &Notation<'_>) -> Vec<Node> {
    let roots =
        proof.roots.iter().map(|&inference| Node { inference, parent: None, is_type: false });
    let (mut nodes, mut pending) = (Vec::new(), roots.rev().collect::<Vec<_>>());
    while let Some(node) = pending.pop() {
        let step = proof.inferences.get(node.inference);
        let (parent, body_len) = (Some(nodes.len()), notation.clause(step.clause).body.len());
        let premises = step.premises.iter().enumerate().rev();
        pending.extend(premises.map(|(at, &inference)| Node {
            inference,
            parent,
            is_type: at >= body_len,
        }));
        nodes.push(node);
    }
    nodes
}

fn to_data(nodes: &[Node], proof: &Proof, notation: &Notation<'_>) -> data::Tree<data::ProofNode> {
    let mut children = vec![Vec::new(); nodes.len()];
    let mut roots = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        node.parent.map_or(&mut roots, |parent| &mut children[parent]).push(index);
    }
    let nodes = nodes.iter().zip(children).map(|(node, mut children)| {
        let step = proof.inferences.get(node.inference);
        let clause = notation.clause(step.clause);
        let values = step.values[..clause.variable_count()].iter();
        let substitution = bindings(values.map(|&word| proof.store.pattern(word)));
        let types = children.split_off(clause.body.len());
        data::ProofNode {
            atom: notation.atom_data(&proof.atom(node.inference), &ground),
            clause: step.clause + 1,
            substitution: notation.substitution_data(&substitution, &|at| clause.variable_name(at)),
            children,
            types,
        }
    });
    data::Tree { roots, nodes: nodes.collect() }
}
