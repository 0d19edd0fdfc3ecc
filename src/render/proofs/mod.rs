//! Refutations, proof trees, proof figures and derivation trees, and the reasons for a "no".

pub mod data;
mod extent;
mod figure;
mod latex;
mod notation;
mod outline;
mod parse_tree;
pub mod reason;
mod refutation;
mod search;
mod tree;
mod view;

pub use notation::Notation;
pub use outline::{Outline, digraph};
pub use view::{Medium, Shown, View};

use crate::Result;
use crate::base::context::Context;
use crate::ir::{Language, Symbol};
use crate::query::resolution::Goal;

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
/// its derivation tree.
pub fn show(
    Exhibit { view, media, most_nodes }: Exhibit<'_>,
    goal: &Goal,
    answer: &[Vec<Symbol>],
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Vec<Shown>> {
    let (prover, instance) = (notation.prover, goal.instance(answer));
    if view == View::Search {
        let most_nodes = most_nodes.unwrap_or(search::default_nodes(media[0]));
        let tree = prover.search(&instance, most_nodes, context)?;
        return Ok(media.iter().map(|&medium| search::render(&tree, medium, notation)).collect());
    }
    let Some(proof) = prover.prove(&instance, context)? else { return Ok(Vec::new()) };
    let is_grammar = matches!(prover.language(), Language::Cfg(_) | Language::Automaton(_));
    let render = |&medium| match view {
        View::Refutation => refutation::render(&proof, goal, answer, medium, notation, context),
        View::Figure => figure::render(&proof, medium, notation, context),
        _ if is_grammar => parse_tree::render(&proof, medium, notation, context),
        _ => tree::render(&proof, medium, notation, context),
    };
    media.iter().map(render).collect()
}
