//! The ways to show a proof.

use std::sync::Arc;

use super::data;
use super::outline::Outline;
use super::trees::Trees;

/// A way to show how a goal is proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
    /// The sentential forms of a grammar, from the start to the word
    Derivation,
    /// An automaton's states or configurations, step by step
    Run,
    /// The parse tree as rules and positions only, for a long word
    Spans,
}

impl View {
    /// Every view.
    pub fn all() -> impl Iterator<Item = View> + Clone {
        use View::{Derivation, Figure, Refutation, Run, Search, Spans, Tree};
        [Refutation, Tree, Figure, Search, Derivation, Run, Spans].into_iter()
    }

    /// Its name, which is also its field in JSON.
    pub fn name(self) -> &'static str {
        match self {
            View::Refutation => "refutation",
            View::Tree => "tree",
            View::Figure => "figure",
            View::Search => "search",
            View::Derivation => "derivation",
            View::Run => "run",
            View::Spans => "spans",
        }
    }

    /// Whether it can be written in a medium. Not every view has a form in LaTeX.
    pub fn suits(self, medium: Medium) -> bool {
        medium != Medium::Latex
            || matches!(self, View::Figure | View::Tree | View::Derivation | View::Run)
    }
}

/// What replies and their proofs are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Medium {
    /// Lines of text.
    Text,
    /// JSON.
    Json,
    /// One graph in Graphviz's DOT, with the proofs side by side.
    Dot,
    /// LaTeX for the body of a document, with the lines of text as comments.
    Latex,
}

/// A proof in one medium.
#[derive(Clone, Debug)]
pub enum Shown {
    Text(String),
    Data(data::Proof),
    Drawing(Outline),
    /// Text or JSON that is made only as it is written.
    Deferred(Arc<Trees>),
}

impl Shown {
    /// A tree that is indented, or else left for DOT or LaTeX to draw.
    pub(super) fn tree(outline: Outline, medium: Medium) -> Self {
        if medium == Medium::Text {
            Shown::Text(outline.to_text())
        } else {
            Shown::Drawing(outline)
        }
    }
}
