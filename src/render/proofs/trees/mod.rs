//! The views `tree` and `spans`.

mod parse_tree;
mod proof_tree;
mod spans;
mod walk;
mod writing;

use std::fmt;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::extent::Extent;
use super::{Exhibit, Medium, Notation, Shown, View};
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::ir::NameId;
use crate::query::parsing::{Fate, Tree};
use crate::query::resolution::{Goal, Parsing, Proof};
use crate::{Error, Result};
use parse_tree::ParseTree;
use proof_tree::{MOST_SYMBOLS, ProofTree};
use spans::Spans;
use walk::Branching;
use writing::{Labelled, Showable};

/// Less text than this is made at once, since it takes no more memory than its proof.
const SHORTEST_DEFERRED: usize = 1 << 16;
/// More text than this is of no use to a reader, and takes a program seconds to read.
const HUGE: usize = 100_000_000;

/// The trees of one goal, not yet in any medium.
pub struct Trees(Kind);

enum Kind {
    Proof(Box<Proof>, Detail),
    Spans(Vec<Tree>),
}

/// How much of a tree is shown.
struct Detail {
    leaves: FixedBitSet,
    /// Only where trees would look alike without them.
    shows_helpers: bool,
}

impl Detail {
    fn is_leaf(&self, name: NameId) -> bool {
        self.leaves.contains(name.index())
    }

    /// Whether a node's children are shown in its place.
    fn is_spliced(&self, name: NameId, notation: &Notation<'_>) -> bool {
        let is_helper = notation.prover.language().grammar().is_some_and(|it| it.is_helper(name));
        is_helper && !self.shows_helpers && !self.is_leaf(name)
    }

    /// Cuts a parser's tree down to the nodes that are shown, and numbers their rules as axioms.
    fn prune(&self, tree: &mut Tree, parsing: &Parsing, notation: &Notation<'_>) {
        tree.prune(|rule, is_root| {
            let Some(clause) = parsing.clause_of(rule as usize) else { return Fate::Goes };
            match notation.clause(clause).head.predicate {
                name if self.is_leaf(name) => Fate::BecomesLeaf(clause as u32),
                name if !is_root && self.is_spliced(name, notation) => Fate::Goes,
                _ => Fate::Stays(clause as u32),
            }
        });
    }

    fn tells_apart(&self, trees: &[Tree], parsing: &Parsing, notation: &Notation<'_>) -> bool {
        let as_seen = |tree: &Tree| {
            let mut tree = tree.clone();
            self.prune(&mut tree, parsing, notation);
            for node in &mut tree.nodes {
                node.rule = notation.clause(node.rule as usize).head.predicate.0;
            }
            tree
        };
        trees.len() < 2 || trees.iter().map(as_seen).all_unique()
    }
}

/// Shows the trees of a ground goal in each medium, if it has any.
pub fn show(
    exhibit: Exhibit<'_>,
    goal: &Goal,
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Vec<Shown>> {
    let Some(trees) = Trees::find(exhibit, goal, notation, context)? else { return Ok(Vec::new()) };
    let trees = Arc::new(trees);
    let in_medium = |&medium| {
        let extent = trees.extent(medium, notation);
        let bytes = extent.bytes_written();
        if exhibit.view == View::Tree
            && bytes > HUGE
            && notation.prover.parsed_word(goal, context)?.is_some()
        {
            let spans = context.name_of(Setting::View(View::Spans.name()));
            context.note(&format!("the tree is huge; {spans} has its rules and positions only"));
        }
        let can_stream = exhibit.may_defer && matches!(medium, Medium::Text | Medium::Json);
        if can_stream && bytes >= SHORTEST_DEFERRED {
            extent.check_written(context)?;
            return Ok(Shown::Deferred(trees.clone()));
        }
        extent.check(context)?;
        Ok(trees.with(notation, |it| it.shown(medium)))
    };
    exhibit.media.iter().map(in_medium).collect()
}

impl Trees {
    fn find(
        Exhibit { view, most, leaves, .. }: Exhibit<'_>,
        goal: &Goal,
        notation: &Notation<'_>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let prover = notation.prover;
        let mut detail = Detail { leaves: leaves.clone(), shows_helpers: false };
        let Some((parsing, word)) = prover.parsed_word(goal, context)? else {
            if view == View::Spans {
                let tree = context.name_of(Setting::View(View::Tree.name()));
                return Err(Error::refused(format!(
                    "only a word of a grammar, an automaton or a regular EFS has spans\n\
                     {tree} shows any proof"
                )));
            }
            let proof = prover.prove(goal, context)?;
            return Ok(proof.map(|proof| Self(Kind::Proof(Box::new(proof), detail))));
        };
        let mut trees = parsing.parser.trees(&word, most.unwrap_or(1), leaves, context)?;
        if trees.is_empty() {
            return Ok(None);
        }
        detail.shows_helpers = !detail.tells_apart(&trees, parsing, notation);
        if view == View::Spans {
            trees.iter_mut().for_each(|tree| detail.prune(tree, parsing, notation));
            return Ok(Some(Self(Kind::Spans(trees))));
        }
        let proof = parsing.proof_of(prover.axioms(), &word, &trees, context)?;
        Ok(Some(Self(Kind::Proof(Box::new(proof), detail))))
    }

    /// Calls `show` with the trees in the notation that they were found with.
    pub fn with<T>(&self, notation: &Notation<'_>, show: impl FnOnce(&dyn Showable) -> T) -> T {
        match &self.0 {
            Kind::Spans(trees) => show(&Spans { trees, notation }),
            Kind::Proof(proof, detail) if notation.is_of_grammar() => {
                show(&ParseTree::new(proof, detail, notation))
            }
            Kind::Proof(proof, detail) => show(&ProofTree::new(proof, detail, notation)),
        }
    }

    fn extent(&self, medium: Medium, notation: &Notation<'_>) -> Extent {
        match &self.0 {
            Kind::Spans(trees) => {
                Extent { nodes: trees.iter().map(|tree| tree.nodes.len()).sum(), symbols: 0 }
            }
            Kind::Proof(proof, detail) if notation.is_of_grammar() => {
                let tree = ParseTree::new(proof, detail, notation);
                let sizes = tree.roots().into_iter().map(|root| tree.size(&root));
                let words = proof.roots.iter().map(|&root| proof.inferences.get(root).size());
                Extent { nodes: sizes.fold(0, usize::saturating_add), symbols: words.sum() }
            }
            Kind::Proof(proof, detail) => match ProofTree::new(proof, detail, notation).extent {
                // The substitutions hold the words a second time.
                extent if medium == Medium::Json => extent.times(2),
                extent => Extent { symbols: extent.symbols.min(MOST_SYMBOLS), ..extent },
            },
        }
    }
}

impl fmt::Debug for Trees {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Trees").finish_non_exhaustive()
    }
}
