//! A graph as Graphviz understands it, with only the attributes that matter to an automaton.

use std::borrow::Cow;
use std::ops::Range;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::lexer::Id;
use crate::base::diagnostic::Span;

#[derive(Clone, Copy)]
pub enum Key {
    Label,
    OuterLabel,
    Shape,
    Style,
    Peripheries,
    Direction,
    Width,
    /// Edges between the same nodes are one edge if they have the same.
    Identity,
}

const KEYS: [&str; 8] = ["label", "xlabel", "shape", "style", "peripheries", "dir", "width", "key"];

/// For each [`Key`], the position of its value in the graph's `values`.
#[derive(Clone, Copy, Default)]
pub struct Attributes([Option<u32>; KEYS.len()]);

impl Attributes {
    pub fn over(self, defaults: Self) -> Self {
        Self(std::array::from_fn(|key| self.0[key].or(defaults.0[key])))
    }
}

/// A stretch of the graph's `mentions`.
pub type Mentions = Range<usize>;

/// The nodes at one end of an edge, as the file gives them.
pub enum End {
    Nodes(Mentions),
    Subgraph(usize),
}

/// The nodes at one end of an edge, once its statement is over.
#[derive(Clone)]
pub enum NodeList {
    Nodes(Mentions),
    /// So many of a subgraph's members: those that join it later get no edge.
    Members {
        subgraph: usize,
        count: usize,
    },
}

pub struct Node {
    pub attributes: Attributes,
    /// Where it is first named.
    pub span: Span,
}

/// An edge from each of some nodes to each of some others.
pub struct EdgeBundle {
    pub sources: NodeList,
    pub targets: NodeList,
    pub own: Attributes,
    pub defaults: Attributes,
    pub span: Span,
}

#[derive(Clone, Copy, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

/// A pair of braces, or all those with one name within the same subgraph.
#[derive(Default)]
struct Subgraph {
    /// The defaults that it sets itself, which hold again when it is opened again.
    defaults: Defaults,
    members: Vec<usize>,
    /// What is still to be added to `members`, which only an edge needs.
    unlisted: Vec<Mentions>,
}

#[derive(Default)]
pub struct Graph<'a> {
    pub name: Cow<'a, str>,
    pub nodes: IndexMap<Cow<'a, str>, Node, FxBuildHasher>,
    pub bundles: Vec<EdgeBundle>,
    pub is_strict: bool,
    /// The position in `nodes` of each name that the file has, in its order.
    mentions: Vec<usize>,
    values: Vec<Id<'a>>,
    defaults: Defaults,
    subgraphs: Vec<Subgraph>,
    /// The named subgraphs, by their parents and names.
    named: FxHashMap<(usize, Cow<'a, str>), usize>,
    /// Each subgraph with each of its `members`.
    memberships: FxHashSet<(usize, usize)>,
    /// The subgraphs that are open, each with the defaults to go back to at its `}`.
    open: Vec<(usize, Defaults)>,
}

impl<'a> Graph<'a> {
    /// Enters a subgraph, and returns where its mentions start.
    pub fn open(&mut self, name: Option<Id<'a>>) -> usize {
        let fresh = self.subgraphs.len();
        let subgraph = match name.zip(self.open.last()) {
            Some((name, &(parent, _))) => *self.named.entry((parent, name.text)).or_insert(fresh),
            None => fresh,
        };
        if subgraph == fresh {
            self.subgraphs.push(Subgraph::default());
        }
        self.open.push((subgraph, self.defaults));
        let Defaults { node, edge } = self.subgraphs[subgraph].defaults;
        self.set_defaults(node, edge);
        self.mentions.len()
    }

    pub fn close(&mut self, first: usize) -> End {
        let (subgraph, outer) = self.open.pop().expect("the grammar pairs the braces");
        self.defaults = outer;
        self.subgraphs[subgraph].unlisted.push(first..self.mentions.len());
        End::Subgraph(subgraph)
    }

    pub fn set_defaults(&mut self, node: Attributes, edge: Attributes) {
        let &(subgraph, _) = self.open.last().expect("statements stand in braces");
        for defaults in [&mut self.defaults, &mut self.subgraphs[subgraph].defaults] {
            *defaults = Defaults { node: node.over(defaults.node), edge: edge.over(defaults.edge) };
        }
    }

    /// A node takes the defaults that hold where it is first named, and no later ones.
    pub fn mention(&mut self, name: Id<'a>) -> Mentions {
        let entry = self.nodes.entry(name.text);
        self.mentions.push(entry.index());
        entry.or_insert(Node { attributes: self.defaults.node, span: name.span });
        self.mentions.len() - 1..self.mentions.len()
    }

    pub fn describe(&mut self, nodes: Mentions, attributes: Attributes) {
        for &node in &self.mentions[nodes] {
            self.nodes[node].attributes = attributes.over(self.nodes[node].attributes);
        }
    }

    pub fn connect(&mut self, first: End, rest: Vec<End>, own: Attributes, span: Span) {
        let defaults = self.defaults.edge;
        let ends = std::iter::once(first).chain(rest).map(|end| self.list(end)).collect_vec();
        for (sources, targets) in ends.into_iter().tuple_windows() {
            self.bundles.push(EdgeBundle { sources, targets, own, defaults, span: span.clone() });
        }
    }

    fn list(&mut self, end: End) -> NodeList {
        let subgraph = match end {
            End::Nodes(mentions) => return NodeList::Nodes(mentions),
            End::Subgraph(subgraph) => subgraph,
        };
        let Subgraph { members, unlisted, .. } = &mut self.subgraphs[subgraph];
        let mentioned = unlisted.drain(..).flat_map(|stretch| &self.mentions[stretch]);
        members.extend(mentioned.filter(|&&node| self.memberships.insert((subgraph, node))));
        NodeList::Members { subgraph, count: members.len() }
    }

    pub fn with(&mut self, mut attributes: Attributes, key: &str, value: Id<'a>) -> Attributes {
        if let Some(key) = KEYS.iter().position(|&known| known == key) {
            attributes.0[key] = Some(self.values.len() as u32);
            self.values.push(value);
        }
        attributes
    }

    pub fn members(&self, list: &NodeList) -> &[usize] {
        match list {
            NodeList::Nodes(mentions) => &self.mentions[mentions.clone()],
            NodeList::Members { subgraph, count } => &self.subgraphs[*subgraph].members[..*count],
        }
    }

    pub fn node_name(&self, node: usize) -> &str {
        self.nodes.get_index(node).map_or("", |(name, _)| name)
    }

    pub fn value(&self, attributes: Attributes, key: Key) -> Option<&Id<'a>> {
        attributes.0[key as usize].map(|position| &self.values[position as usize])
    }

    /// An attribute's text, which is empty if it is not set.
    pub fn text(&self, attributes: Attributes, key: Key) -> &str {
        self.value(attributes, key).map_or("", |value| value.text.trim())
    }

    pub fn has_style(&self, attributes: Attributes, wanted: &[&str]) -> bool {
        self.text(attributes, Key::Style).split(',').any(|style| wanted.contains(&style.trim()))
    }
}
