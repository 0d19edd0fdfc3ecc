//! The two trees of an ambiguous word, drawn so that the place where they part stands out.
//!
//! What both trees derive alike is folded into its text, and so is a long chain of only children.

use super::proofs::data::{ParseNode, Tree};
use super::proofs::{Look, Outline, Row};
use crate::base::text::visible;
use crate::formats::cfg::terminal_text;
use crate::formats::word::WordStyle;
use crate::ir::{Cfg, NameId, Terminal};
use crate::query::ambiguity::{Node, Step, Witness};

/// The text beside a node is cut in the middle beyond so many symbols, to fit on its line.
const LONGEST_TEXT: usize = 16;
/// A chain of only children is drawn in full up to this length. C's expressions have one of 17.
const LONGEST_CHAIN: usize = 3;

pub struct Trees<'a> {
    pub witness: &'a Witness,
    pub grammar: &'a Cfg,
    pub style: WordStyle<'a>,
}

impl Trees<'_> {
    /// One of the trees, for text or for a picture, where the text of a node is a leaf beneath it.
    pub fn outline(&self, tree: usize, is_picture: bool) -> Outline {
        let (nodes, parting) = (&self.witness.trees[tree], self.witness.parting[tree]);
        let mut outline = Outline::default();
        // Where one rule splits a text in two ways, its parts are what the trees differ in.
        let [first, second] = self.witness.parting_rules();
        let parts = if first == second { &nodes[parting].children[..] } else { &[] };
        // Each node has its parent's row, and whether it is the parting or beneath it.
        let mut pending = vec![(nodes.len() - 1, None, false)];
        while let Some((place, parent, is_beneath)) = pending.pop() {
            let (mut node, is_parting) = (&nodes[place], place == parting);
            let name = match node.step {
                Step::Apply(rule) => self.grammar.rules[rule].left,
                Step::Read(symbol) => {
                    let label = terminal_text(Terminal::single(symbol), &self.grammar.alphabet);
                    outline.push(Row { parent, label, look: Look::Leaf, ..Row::default() });
                    continue;
                }
            };
            let is_beneath = is_beneath || is_parting;
            // A helper is the reader's, and is shown only where the trees differ in it.
            let differs = (is_beneath && !node.is_shared) || parts.contains(&place);
            if self.grammar.is_helper(name) && parent.is_some() && !differs {
                pending
                    .extend(node.children.iter().rev().map(|&child| (child, parent, is_beneath)));
                continue;
            }
            let mut row = Row { parent, label: self.name(name), ..Row::default() };
            if is_parting {
                (row.remark, row.look) =
                    (if is_picture { "" } else { "the trees part here" }, Look::Failure);
            } else if node.is_shared {
                row.look = Look::Aside;
            } else if let Some((last, name)) = self.end_of_chain(nodes, place, parting) {
                row.label += &format!(" … {}", self.name(name));
                node = last;
            }
            let is_folded = node.is_shared && !is_parting;
            if !is_picture && (is_beneath || is_folded) {
                row.edge = self.text(node);
            }
            let parent = Some(outline.push(row));
            if is_picture && (is_folded || node.children.is_empty()) {
                outline.push(Row {
                    parent,
                    label: self.text(node),
                    look: Look::Leaf,
                    ..Row::default()
                });
            } else if !is_folded {
                pending
                    .extend(node.children.iter().rev().map(|&child| (child, parent, is_beneath)));
            }
        }
        outline
    }

    /// One of the trees in full, and the position of the parting in it. `number` gives a rule's
    /// number, and the children of a rule without one go to its parent.
    pub fn data(
        &self,
        tree: usize,
        number: impl Fn(usize) -> Option<usize>,
    ) -> (Tree<ParseNode>, usize) {
        let source = &self.witness.trees[tree];
        let (mut nodes, mut parting, mut pending) = (Vec::new(), 0, vec![(source.len() - 1, None)]);
        while let Some((place, mut parent)) = pending.pop() {
            let Node { step, span, children, .. } = &source[place];
            let (span, position) = ([span.start, span.end], nodes.len());
            let node = match *step {
                Step::Read(it) => Some(ParseNode::Symbol { symbol: self.style.exact(&[it]), span }),
                Step::Apply(at) => number(at).map(|rule| {
                    let name = self.grammar.names[self.grammar.rules[at].left].to_owned();
                    ParseNode::Rule { name, rule, span, children: Vec::new() }
                }),
            };
            if let Some(node) = node {
                nodes.push(node);
                if let Some(ParseNode::Rule { children, .. }) =
                    parent.map(|it: usize| &mut nodes[it])
                {
                    children.push(position);
                }
                parent = Some(position);
            }
            if place == self.witness.parting[tree] {
                parting = position;
            }
            pending.extend(children.iter().rev().map(|&child| (child, parent)));
        }
        (Tree { roots: vec![0], nodes }, parting)
    }

    /// The last node of a long chain of only children that begins at `first`, and its nonterminal.
    fn end_of_chain<'n>(
        &self,
        nodes: &'n [Node],
        first: usize,
        parting: usize,
    ) -> Option<(&'n Node, NameId)> {
        let chain = std::iter::successors(Some(&nodes[first]), |node| match node.children[..] {
            [only] if only != parting && !nodes[only].is_shared => Some(&nodes[only]),
            _ => None,
        });
        let last = chain.skip(LONGEST_CHAIN).last()?;
        let Step::Apply(rule) = last.step else { return None };
        Some((last, self.grammar.rules[rule].left))
    }

    fn name(&self, name: NameId) -> String {
        visible(&self.grammar.names[name]).into_owned()
    }

    fn text(&self, node: &Node) -> String {
        let (word, half) = (&self.witness.word[node.span.clone()], LONGEST_TEXT / 2);
        if word.len() <= LONGEST_TEXT {
            return self.style.printed(word);
        }
        let [start, end] =
            [&word[..half], &word[word.len() - half..]].map(|it| self.style.printed(it));
        format!("{start} … {end}")
    }
}
