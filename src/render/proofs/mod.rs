//! Refutations, proof trees, proof figures and derivation trees, and the reasons for a "no".

mod chain;
pub mod data;
mod derivation;
mod extent;
mod figure;
mod latex;
mod notation;
mod outline;
pub mod reason;
mod refutation;
mod run;
mod search;
mod trees;
mod view;

pub use notation::Notation;
pub use outline::{Look, Outline, Row, digraph};
pub use trees::Trees;
pub use view::{Medium, Shown, View};

use fixedbitset::FixedBitSet;

use crate::base::context::Context;
use crate::ir::Symbol;
use crate::query::derivation::Form;
use crate::query::resolution::Goal;
use crate::{Error, Result};

/// What is to be shown, and how.
#[derive(Clone, Copy)]
pub struct Exhibit<'a> {
    pub view: View,
    /// At least one.
    pub media: &'a [Medium],
    /// The most parse trees, or nodes of a derivation tree, if not the default.
    pub most: Option<usize>,
    /// The predicates whose premises a tree leaves out.
    pub leaves: &'a FixedBitSet,
    /// Whether a large tree may be left as [`Shown::Deferred`].
    pub may_defer: bool,
}

/// Shows the instance of `goal` by `answer` in each medium. A false one has nothing to show but
/// its derivation tree, or the run of a finite automaton.
pub fn show(
    exhibit: Exhibit<'_>,
    goal: &Goal,
    answer: &[Vec<Symbol>],
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Vec<Shown>> {
    let (Exhibit { view, media, most, .. }, prover) = (exhibit, notation.prover);
    let instance = if answer.is_empty() { goal } else { &goal.instance(answer) };
    if view == View::Run {
        return run::show(instance, media, notation, context);
    }
    if !matches!(view, View::Tree | View::Derivation) {
        prover.require_clauses(view.name(), context)?;
    }
    let in_each_medium = |forms: Vec<Form>| {
        media.iter().map(|&it| derivation::render(&forms, it, notation, context)).collect()
    };
    if let Some(rewriter) = prover.rewriter() {
        let word: Vec<Symbol> = instance.symbols().collect();
        return rewriter.derive(&word, context)?.map_or(Ok(Vec::new()), in_each_medium);
    }
    if matches!(view, View::Tree | View::Spans) {
        return latex::typeset(trees::show(exhibit, instance, notation, context)?, media);
    }
    let is_grammar = notation.is_of_grammar();
    if view == View::Derivation && (!is_grammar || instance.atoms.len() > 1) {
        let message =
            "only one word of a grammar has a derivation; a program's goal has a refutation";
        return Err(Error::refused(message));
    }
    if view == View::Search {
        let most_nodes = most.unwrap_or(search::default_nodes(media[0]));
        let tree = prover.search(instance, most_nodes, context)?;
        return Ok(media.iter().map(|&medium| search::render(&tree, medium, notation)).collect());
    }
    let Some(proof) = prover.prove(instance, context)? else { return Ok(Vec::new()) };
    if view == View::Derivation {
        return in_each_medium(derivation::leftmost(&proof, proof.roots[0], notation, context)?);
    }
    let render = |&medium| match view {
        View::Refutation => refutation::render(&proof, goal, answer, medium, notation, context),
        _ => figure::render(&proof, medium, notation, context),
    };
    media.iter().map(render).collect()
}
