//! A refutation: each goal, with the clause and the unifier that give the next.

use std::borrow::Cow;
use std::fmt::Write;

use super::data;
use super::extent::Extent;
use super::notation::Notation;
use super::outline::{Look, Outline, Row};
use super::view::{Medium, Shown};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Symbol, VariableId};
use crate::query::resolution::{Goal, Proof, Refutation};

pub fn render(
    proof: &Proof,
    goal: &Goal,
    answer: &[Vec<Symbol>],
    medium: Medium,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Shown> {
    extent(proof, notation).check(context)?;
    let mut refutation = Refutation::new(notation.prover.axioms(), goal, answer, proof);
    let (mut text, mut steps, mut outline) = (String::new(), Vec::new(), Outline::default());
    let mut edge = String::new();
    while let Some(step) = refutation.next() {
        let names = |variable| Cow::Borrowed(refutation.name(variable));
        let own =
            |variable: VariableId| names(VariableId::new(step.first_variable + variable.index()));
        let (clause, number) = (notation.clause(step.clause), step.clause + 1);
        if medium == Medium::Json {
            steps.push(data::Resolution {
                goal: notation.atoms_data(&step.goal, &names),
                clause: number,
                head: notation.atom_data(&clause.head, &own),
                body: notation.atoms_data(&clause.body, &own),
                unifier: notation.substitution_data(&step.unifier, &names),
            });
            continue;
        }
        let label = notation.goal(&step.goal, &names);
        let variant = notation.clause_text(&clause.head, &clause.body, &clause.types, &own);
        let how = format!(
            "clause {number}: {variant}   {}",
            notation.substitution(&step.unifier, &names)
        );
        if medium == Medium::Dot {
            let (parent, edge) =
                (outline.rows.len().checked_sub(1), std::mem::replace(&mut edge, how));
            outline.push(Row { parent, label, edge, ..Row::default() });
        } else {
            let _ = writeln!(text, "{label}\n     {how}");
        }
    }
    Ok(match medium {
        Medium::Json => {
            Shown::Data(data::Proof::Refutation(data::Refutation { length: steps.len(), steps }))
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
            Shown::Drawing(outline)
        }
        Medium::Text | Medium::Latex => Shown::Text(text + "□\n"),
    })
}

/// An atom is written again at every step for which it waits, and once more in a unifier.
fn extent(proof: &Proof, notation: &Notation<'_>) -> Extent {
    // For each tree: all that its refutation writes, and the size of its root.
    let conjunction = |trees: &[(Extent, usize)]| {
        trees.iter().fold(Extent::default(), |before, &(tree, size)| {
            before.plus(tree).plus(Extent { nodes: 0, symbols: size.saturating_mul(before.nodes) })
        })
    };
    let roots = proof.fold(|inference, below| {
        let body_len =
            notation.prover.axioms().clauses.get(inference.clause).map_or(0, |it| it.body.len());
        let size = inference.size() + Extent::ATOM;
        let body = conjunction(&below[..body_len.min(below.len())]);
        (body.plus(Extent { nodes: 1, symbols: 2 * size }), size)
    });
    conjunction(&roots)
}
