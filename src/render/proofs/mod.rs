//! Refutations, proof trees, proof figures and derivation trees, and the reasons for a "no".

mod extent;
mod figure;
pub mod json;
mod latex;
mod notation;
mod outline;
mod parse_tree;
pub mod reason;
mod refutation;
mod search;
mod tree;

pub use notation::Notation;
pub use outline::{caption_only, digraph};

use crate::Result;
use crate::base::context::Context;
use crate::ir::{Language, Symbol};
use crate::query::resolution::Goal;
use extent::Extent;

/// A way to show how a goal is proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum View {
    /// The refutation, with its goals, clauses and unifiers
    Refutation,
    /// The proof tree; for a grammar, the parse tree
    Tree,
    /// The normalized proof figure, by SUB and MP
    Figure,
    /// The derivation tree of a depth-first prover, with its failed branches
    Search,
}

impl View {
    pub(crate) fn name(self) -> &'static str {
        match self {
            View::Refutation => "refutation",
            View::Tree => "tree",
            View::Figure => "figure",
            View::Search => "search",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Text,
    Json,
    /// Statements for [`digraph`].
    Dot,
    /// For figures alone.
    Latex,
}

/// What is to be shown, and how.
#[derive(Clone, Copy)]
pub struct Exhibit<'a> {
    pub view: View,
    pub medium: Medium,
    /// The most nodes of a derivation tree to list, if not the default.
    pub most_nodes: Option<usize>,
    /// Sets this drawing's nodes apart from those of others in the same graph.
    pub id: &'a str,
}

/// Shows the instance of `goal` by `answer`. Only a derivation tree exists for a false one.
pub fn show(
    exhibit: Exhibit<'_>,
    goal: &Goal,
    answer: &[Vec<Symbol>],
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Option<String>> {
    let (prover, instance) = (notation.prover, goal.instance(answer));
    if exhibit.view == View::Search {
        let most_nodes = exhibit.most_nodes.unwrap_or(search::default_nodes(exhibit.medium));
        let tree = prover.search(&instance, most_nodes, context)?;
        return Ok(Some(search::render(&tree, exhibit, notation)));
    }
    let Some(proof) = prover.prove(&instance, context)? else { return Ok(None) };
    let is_grammar = matches!(prover.language(), Language::Cfg(_) | Language::Automaton(_));
    let shown = match exhibit.view {
        View::Refutation => refutation::render(&proof, goal, answer, exhibit, notation, context),
        View::Figure => figure::render(&proof, exhibit, notation, context),
        _ if is_grammar => parse_tree::render(&proof, exhibit, notation, context),
        _ => tree::render(&proof, exhibit, notation, context),
    };
    shown.map(Some)
}
