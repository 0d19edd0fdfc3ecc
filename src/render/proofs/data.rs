//! Proofs as data. They serialise to the JSON that `docs/proving.md` describes.
//!
//! A tree is a flat list of nodes in preorder, which refer to each other by their positions in it.
//! Clauses and rules are numbered from 1, in the order of the file.

use serde::Serialize;

use crate::base::json::as_object;
use crate::ir::parts::Item;
pub use crate::query::resolution::Mark;

/// A proof, in one of its [views](crate::View).
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Proof {
    /// [`View::Refutation`](crate::View::Refutation)
    Refutation(Refutation),
    /// [`View::Tree`](crate::View::Tree) of an EFS or a US program.
    Tree(Tree<ProofNode>),
    /// [`View::Tree`](crate::View::Tree) of a grammar or an automaton.
    #[serde(rename = "tree")]
    ParseTree(Tree<ParseNode>),
    /// [`View::Figure`](crate::View::Figure)
    Figure(Figure),
    /// [`View::Search`](crate::View::Search)
    Search(Search),
    /// [`View::Derivation`](crate::View::Derivation), and
    /// [`View::Tree`](crate::View::Tree) of a grammar that is not context-free.
    Derivation(Derivation),
    /// [`View::Run`](crate::View::Run)
    Run(Run),
    /// [`View::Spans`](crate::View::Spans). It has no [`ParseNode::Symbol`].
    Spans(Tree<ParseNode>),
}

/// An argument of an atom, or the value of a variable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Pattern {
    /// Symbols alone.
    Word(String),
    /// Anything with a variable or a range.
    Open(Vec<Segment>),
}

/// A part of a [`Pattern`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Segment {
    /// A variable, by its name.
    Variable(String),
    /// Any character from the first to the last.
    Range(char, char),
    /// Symbols in a row.
    #[serde(untagged)]
    Word(String),
}

/// A predicate with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Atom {
    /// The predicate's name.
    pub predicate: String,
    /// Its arguments.
    pub arguments: Vec<Pattern>,
}

/// Variables with their values.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Substitution(#[serde(serialize_with = "as_object")] pub Vec<(String, Pattern)>);

/// A tree for each atom of the goal, or several trees of one word.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tree<Node> {
    /// The root of each tree.
    pub roots: Vec<usize>,
    /// The nodes of them all.
    pub nodes: Vec<Node>,
}

/// An atom, and how it is proved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ProofNode {
    /// What is proved.
    pub atom: Atom,
    /// The clause that proves it.
    pub clause: usize,
    /// The values of that clause's variables.
    pub substitution: Substitution,
    /// The node for each atom of its body.
    pub children: Vec<usize>,
    /// The node for each of its types.
    pub types: Vec<usize>,
}

/// A node of a parse tree. A span is the positions of its first symbol and of the one past its
/// last, from 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ParseNode {
    /// A nonterminal, or a state.
    #[non_exhaustive]
    Rule {
        /// Its name.
        name: String,
        /// The rule that is applied.
        rule: usize,
        /// The part of the word that it derives.
        span: [usize; 2],
        /// The nodes beneath it, from left to right.
        children: Vec<usize>,
    },
    /// A symbol of the word, or all that one of the [leaves](crate::Options::leaves) derives.
    #[non_exhaustive]
    Symbol {
        /// Its text.
        symbol: String,
        /// Where it stands.
        span: [usize; 2],
    },
}

/// A derivation from the goal to the empty clause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Refutation {
    /// The number of its steps.
    pub length: usize,
    /// Its steps.
    pub steps: Vec<Resolution>,
}

/// A step of a refutation, which resolves the leftmost atom of its goal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Resolution {
    /// The goal before the step.
    pub goal: Vec<Atom>,
    /// The clause that is used.
    pub clause: usize,
    /// That clause's head, with its variables renamed.
    pub head: Atom,
    /// Its body, likewise.
    pub body: Vec<Atom>,
    /// What makes the head equal to the atom.
    pub unifier: Substitution,
}

/// Kiwata and Arikawa's normalized proof figure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Figure {
    /// The number of lines on its longest branch.
    pub length: usize,
    /// The line for each atom of the goal.
    pub roots: Vec<usize>,
    /// Each comes after its premises.
    pub lines: Vec<Line>,
}

/// A clause of a figure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Line {
    /// Its head.
    pub head: Atom,
    /// Its body.
    pub body: Vec<Atom>,
    /// Why it holds.
    #[serde(flatten)]
    pub justification: Justification,
}

/// The rule of inference that gives a line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "rule", rename_all = "UPPERCASE")]
#[non_exhaustive]
pub enum Justification {
    /// It is a clause of the program.
    #[serde(rename = "axiom")]
    Axiom {
        /// That clause.
        clause: usize,
    },
    /// It is an instance of an earlier line.
    Sub {
        /// That line.
        premises: [usize; 1],
        /// What is put in.
        substitution: Substitution,
    },
    /// It is an earlier line without its last body atom, which another line proves.
    Mp {
        /// The clause, and the fact.
        premises: [usize; 2],
    },
}

/// The derivation tree of a depth-first prover, with its failed branches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Search {
    /// The number of nodes, listed or not.
    pub node_count: u64,
    /// The edges of the longest branch.
    pub height: usize,
    /// The branches that end in the empty goal.
    pub refutations: u64,
    /// The nodes that the prover visits before it says yes, if it gets there.
    pub first_refutation: Option<u64>,
    /// Whether a branch is infinite, and is cut where it repeats itself.
    pub loops: bool,
    /// Whether the walk stopped early, so that the counts may be too low.
    pub cut: bool,
    /// The first nodes.
    pub nodes: Vec<SearchNode>,
}

/// A goal of a derivation tree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SearchNode {
    /// Its atoms.
    pub goal: Vec<Atom>,
    /// How it comes about, unless it is the root.
    #[serde(flatten)]
    pub step: Option<SearchStep>,
    /// How the branch goes on.
    pub mark: Mark,
}

/// An edge of a derivation tree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SearchStep {
    /// The node above.
    pub parent: usize,
    /// The clause that is used.
    pub clause: usize,
    /// The values of its variables.
    pub unifier: Substitution,
}

/// A derivation of a grammar. That of a context-free one is leftmost.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    /// The start comes first, and the word last.
    pub steps: Vec<SententialForm>,
}

/// A form of a derivation, and how it comes from the one before it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SententialForm {
    /// Its symbols and nonterminals.
    pub form: Vec<Item>,
    /// The rule that is applied, unless it is the first.
    pub rule: Option<usize>,
    /// The number of items before the place where it is applied.
    pub position: Option<usize>,
}

/// What an automaton does on a word.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// The start comes first.
    pub steps: Vec<RunStep>,
}

/// Where an automaton is. A position is the number of symbols that it has read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum RunStep {
    /// Of a finite automaton.
    #[non_exhaustive]
    States {
        /// How far it has read.
        position: usize,
        /// The last symbol that it has read.
        symbol: Option<String>,
        /// All that it can be in, after any empty moves. The run ends where there is none.
        states: Vec<String>,
    },
    /// Of a pushdown automaton.
    #[non_exhaustive]
    Configuration {
        /// How far it has read.
        position: usize,
        /// Its state.
        state: String,
        /// Its stack, top first.
        stack: Vec<String>,
        /// The number of the move that led here, unless this is the start.
        transition: Option<usize>,
    },
}
