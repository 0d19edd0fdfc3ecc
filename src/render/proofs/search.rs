//! The derivation tree, with its failed branches.

use super::json::{Object, array};
use super::notation::{bindings, ground};
use super::outline::{Look, Outline, Row};
use super::{Exhibit, Medium, Notation};
use crate::base::text::Grouped;
use crate::query::resolution::{Mark, SearchTree};

/// As many as can be scrolled through, or looked at.
pub fn default_nodes(medium: Medium) -> usize {
    if medium == Medium::Dot { 200 } else { 10_000 }
}

pub fn render(tree: &SearchTree, exhibit: Exhibit<'_>, notation: &Notation<'_>) -> String {
    if exhibit.medium == Medium::Json {
        return to_json(tree, notation);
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
            Mark::Failed => (Look::Failure, name(node.mark)),
            Mark::Loops | Mark::Cut => (Look::Aside, name(node.mark)),
        };
        let (label, edge) = (notation.goal(&node.goal, &ground), edge.unwrap_or_default());
        outline.push(Row { parent: node.parent, label, edge, remark, look });
    }
    if exhibit.medium == Medium::Dot { outline.to_dot(exhibit.id) } else { outline.to_text() }
}

fn name(mark: Mark) -> &'static str {
    match mark {
        Mark::Inner => "inner",
        Mark::Refuted => "refuted",
        Mark::Failed => "failed",
        Mark::Loops => "loops",
        Mark::Cut => "cut",
    }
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

fn to_json(tree: &SearchTree, notation: &Notation<'_>) -> String {
    let nodes = tree.nodes.iter().map(|node| {
        let mut object = Object::default().with("goal", notation.atoms_json(&node.goal, &ground));
        if let Some((clause, values)) = &node.step {
            let names = |variable| notation.clause(*clause).variable_name(variable);
            let unifier = notation.substitution_json(&bindings(values.clone()), &names);
            object = object
                .with("parent", node.parent)
                .with("clause", clause + 1)
                .with("unifier", unifier);
        }
        object.with("mark", name(node.mark)).finish()
    });
    Object::default()
        .with("node_count", tree.node_count)
        .with("height", tree.height)
        .with("refutations", tree.refutations)
        .with("first_refutation", tree.first_refutation)
        .with("loops", tree.has_loops)
        .with("cut", tree.is_cut)
        .with_json("nodes", array(nodes))
        .finish()
}
