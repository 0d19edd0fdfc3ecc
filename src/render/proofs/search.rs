//! The derivation tree, with its failed branches.

use super::data;
use super::notation::{Notation, bindings, ground};
use super::outline::{Look, Outline, Row};
use super::view::{Medium, Shown};
use crate::base::text::Grouped;
use crate::query::resolution::{Mark, SearchTree};

/// As many nodes as can be looked at in a picture, or scrolled through as text.
pub fn default_nodes(medium: Medium) -> usize {
    if medium == Medium::Dot { 200 } else { 10_000 }
}

pub fn render(tree: &SearchTree, medium: Medium, notation: &Notation<'_>) -> Shown {
    if medium == Medium::Json {
        return Shown::Data(data::Proof::Search(to_data(tree, notation)));
    }
    let mut outline = Outline { caption: summary(tree), ..Outline::default() };
    for node in &tree.nodes {
        let edge = node.step.as_ref().map(|(clause, values)| {
            let names = |variable| notation.clause(*clause).variable_name(variable);
            format!(
                "clause {} {}",
                clause + 1,
                notation.substitution(&bindings(values.clone()), &names)
            )
        });
        let (look, remark) = match node.mark {
            Mark::Inner => (Look::Plain, ""),
            Mark::Refuted => (Look::Success, ""),
            Mark::Failed => (Look::Failure, "failed"),
            Mark::Loops => (Look::Aside, "loops"),
            Mark::Cut => (Look::Aside, "cut"),
        };
        let (label, edge) = (notation.goal(&node.goal, &ground), edge.unwrap_or_default());
        outline.push(Row { parent: node.parent, label, edge, remark, look });
    }
    Shown::tree(outline, medium)
}

fn summary(tree: &SearchTree) -> String {
    let counted = |count: u64, noun: &str| {
        format!("{} {noun}{}", Grouped(count), if count == 1 { "" } else { "s" })
    };
    let mut parts = vec![format!(
        "{}, height {}, {}",
        counted(tree.node_count, "node"),
        Grouped(tree.height as u64),
        counted(tree.refutations, "refutation")
    )];
    parts.extend(tree.first_refutation.map(|node| format!("the first is node {}", Grouped(node))));
    parts.extend(tree.has_loops.then(|| "infinite, and cut where it loops".to_owned()));
    parts.extend(tree.is_cut.then(|| "cut before its end, so there may be more".to_owned()));
    if (tree.nodes.len() as u64) < tree.node_count {
        parts.push(format!("{} shown", Grouped(tree.nodes.len() as u64)));
    }
    parts.join("; ")
}

fn to_data(tree: &SearchTree, notation: &Notation<'_>) -> data::Search {
    let nodes = tree.nodes.iter().map(|node| {
        let step = node.parent.zip(node.step.as_ref()).map(|(parent, (clause, values))| {
            let names = |variable| notation.clause(*clause).variable_name(variable);
            let unifier = notation.substitution_data(&bindings(values.clone()), &names);
            data::SearchStep { parent, clause: clause + 1, unifier }
        });
        data::SearchNode { goal: notation.atoms_data(&node.goal, &ground), step, mark: node.mark }
    });
    data::Search {
        node_count: tree.node_count,
        height: tree.height,
        refutations: tree.refutations,
        first_refutation: tree.first_refutation,
        loops: tree.has_loops,
        cut: tree.is_cut,
        nodes: nodes.collect(),
    }
}
