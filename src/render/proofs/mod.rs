//! Refutations, proof trees, proof figures and derivation trees, and the reasons for a "no".

mod chain;
pub mod data;
mod derivation;
mod extent;
mod figure;
mod latex;
mod notation;
mod outline;
mod parse_tree;
pub mod reason;
mod refutation;
mod run;
mod search;
mod tree;
mod view;

pub use notation::Notation;
pub use outline::{Outline, digraph};
pub use view::{Medium, Shown, View};

use crate::base::context::Context;
use crate::ir::{Language, Symbol};
use crate::query::derivation::Form;
use crate::query::resolution::Goal;
use crate::{Error, Result};

/// What is to be shown, and how.
#[derive(Clone, Copy)]
pub struct Exhibit<'a> {
    pub view: View,
    /// At least one.
    pub media: &'a [Medium],
    /// The most nodes of a derivation tree to list, if not the default.
    pub most_nodes: Option<usize>,
}

/// Shows the instance of `goal` by `answer` in each medium. A false one has nothing to show but
/// its derivation tree, or the run of a finite automaton.
pub fn show(
    Exhibit { view, media, most_nodes }: Exhibit<'_>,
    goal: &Goal,
    answer: &[Vec<Symbol>],
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Vec<Shown>> {
    let (prover, instance) = (notation.prover, goal.instance(answer));
    if view == View::Run {
        return run::show(&instance, media, notation, context);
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
    let is_grammar = !matches!(prover.language(), Language::Efs(_) | Language::Us(_));
    if view == View::Derivation && (!is_grammar || instance.atoms.len() > 1) {
        let message =
            "only one word of a grammar has a derivation; a program's goal has a refutation";
        return Err(Error::refused(message));
    }
    if view == View::Search {
        let most_nodes = most_nodes.unwrap_or(search::default_nodes(media[0]));
        let tree = prover.search(&instance, most_nodes, context)?;
        return Ok(media.iter().map(|&medium| search::render(&tree, medium, notation)).collect());
    }
    let Some(proof) = prover.prove(&instance, context)? else { return Ok(Vec::new()) };
    if view == View::Derivation {
        return in_each_medium(derivation::leftmost(&proof, proof.roots[0], notation, context)?);
    }
    let render = |&medium| match view {
        View::Refutation => refutation::render(&proof, goal, answer, medium, notation, context),
        View::Figure => figure::render(&proof, medium, notation, context),
        _ if is_grammar => parse_tree::render(&proof, medium, notation, context),
        _ => tree::render(&proof, medium, notation, context),
    };
    media.iter().map(render).collect()
}
