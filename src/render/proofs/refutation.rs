//! A refutation: each goal, with the clause and the unifier that give the next.

use std::borrow::Cow;
use std::fmt::Write;

use super::json::{Object, array};
use super::outline::{Look, Outline, Row};
use super::{Exhibit, Extent, Medium, Notation};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Symbol, VariableId};
use crate::query::resolution::{Goal, Proof, Refutation};

pub fn render(
    proof: &Proof,
    goal: &Goal,
    answer: &[Vec<Symbol>],
    exhibit: Exhibit<'_>,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<String> {
    extent(proof, notation).check(context)?;
    let mut refutation = Refutation::new(notation.prover.axioms(), goal, answer, proof);
    let (mut text, mut steps, mut outline) = (String::new(), Vec::new(), Outline::default());
    let mut edge = String::new();
    while let Some(step) = refutation.next() {
        let names = |variable| Cow::Borrowed(refutation.name(variable));
        let own =
            |variable: VariableId| names(VariableId::new(step.first_variable + variable.index()));
        let (clause, number) = (notation.clause(step.clause), step.clause + 1);
        if exhibit.medium == Medium::Json {
            let object = Object::default()
                .with("goal", notation.atoms_json(&step.goal, &names))
                .with("clause", number)
                .with("head", notation.atom_json(&clause.head, &own))
                .with("body", notation.atoms_json(&clause.body, &own))
                .with("unifier", notation.substitution_json(&step.unifier, &names));
            steps.push(object.finish());
            continue;
        }
        let label = notation.goal(&step.goal, &names);
        let variant = notation.clause_text(&clause.head, &clause.body, &clause.types, &own);
        let how = format!(
            "clause {number}: {variant}   {}",
            notation.substitution(&step.unifier, &names)
        );
        if exhibit.medium == Medium::Dot {
            let (parent, edge) =
                (outline.rows.len().checked_sub(1), std::mem::replace(&mut edge, how));
            outline.push(Row { parent, label, edge, ..Row::default() });
        } else {
            let _ = writeln!(text, "{label}\n     {how}");
        }
    }
    Ok(match exhibit.medium {
        Medium::Json => {
            Object::default().with("length", steps.len()).with_json("steps", array(steps)).finish()
        }
        Medium::Dot => {
            let parent = outline.rows.len().checked_sub(1);
            outline.push(Row {
                parent,
                label: "□".into(),
                edge,
                look: Look::Success,
                ..Row::default()
            });
            outline.to_dot(exhibit.id)
        }
        Medium::Text | Medium::Latex => text + "□\n",
    })
}

/// An atom is written again at every step for which it waits, and once more in a unifier.
fn extent(proof: &Proof, notation: &Notation<'_>) -> Extent {
    /// An atom's name and brackets take about as much as so many symbols.
    const ATOM: usize = 4;
    // For each tree: all that its refutation writes, and the size of its root.
    let conjunction = |trees: &[(Extent, usize)]| {
        trees.iter().fold(Extent::default(), |before, &(tree, size)| {
            before.plus(tree).plus(Extent { nodes: 0, symbols: size.saturating_mul(before.nodes) })
        })
    };
    let roots = proof.fold(|inference, below| {
        let body_len =
            notation.prover.axioms().clauses.get(inference.clause).map_or(0, |it| it.body.len());
        let size = inference.size() + ATOM;
        let body = conjunction(&below[..body_len.min(below.len())]);
        (body.plus(Extent { nodes: 1, symbols: 2 * size }), size)
    });
    conjunction(&roots)
}
