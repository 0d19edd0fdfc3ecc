//! A graph as Graphviz understands it, with only the attributes that matter to an automaton.

use std::borrow::Cow;
use std::ops::Range;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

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
}

const KEYS: [&str; 6] = ["label", "xlabel", "shape", "style", "peripheries", "dir"];

/// For each [`Key`], the position of its value in the graph's `values`.
#[derive(Clone, Copy, Default)]
pub struct Attributes([Option<u32>; KEYS.len()]);

impl Attributes {
    fn over(self, defaults: Self) -> Self {
        Self(std::array::from_fn(|key| self.0[key].or(defaults.0[key])))
    }
}

/// The nodes at one end of an edge, as a stretch of the graph's `mentions`.
pub type NodeList = Range<usize>;

pub struct Node {
    pub attributes: Attributes,
    /// Where it is first named.
    pub span: Span,
}

/// An edge from each of some nodes to each of some others.
pub struct EdgeBundle {
    pub sources: NodeList,
    pub targets: NodeList,
    pub attributes: Attributes,
    pub span: Span,
}

/// One visible edge between two nodes, in the direction that it is drawn in.
pub struct Arrow<'g> {
    pub source: usize,
    pub target: usize,
    pub label: Option<&'g Id<'g>>,
    pub bundle: &'g EdgeBundle,
}

#[derive(Clone, Copy, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

#[derive(Default)]
pub struct Graph<'a> {
    pub nodes: IndexMap<Cow<'a, str>, Node, FxBuildHasher>,
    pub bundles: Vec<EdgeBundle>,
    pub is_strict: bool,
    /// The position in `nodes` of each name that the file has, in its order.
    mentions: Vec<usize>,
    values: Vec<Id<'a>>,
    defaults: Defaults,
    /// The defaults to go back to at each `}`.
    outer: Vec<Defaults>,
}

impl<'a> Graph<'a> {
    pub fn open(&mut self) -> usize {
        self.outer.push(self.defaults);
        self.mentions.len()
    }

    pub fn close(&mut self, first: usize) -> NodeList {
        self.defaults = self.outer.pop().unwrap_or_default();
        first..self.mentions.len()
    }

    pub fn set_node_defaults(&mut self, attributes: Attributes) {
        self.defaults.node = attributes.over(self.defaults.node);
    }

    pub fn set_edge_defaults(&mut self, attributes: Attributes) {
        self.defaults.edge = attributes.over(self.defaults.edge);
    }

    /// A node takes the defaults that hold where it is first named, and no later ones.
    pub fn mention(&mut self, name: Id<'a>) -> NodeList {
        let entry = self.nodes.entry(name.text);
        self.mentions.push(entry.index());
        entry.or_insert(Node { attributes: self.defaults.node, span: name.span });
        self.mentions.len() - 1..self.mentions.len()
    }

    pub fn describe(&mut self, nodes: NodeList, attributes: Attributes) {
        for &node in &self.mentions[nodes] {
            self.nodes[node].attributes = attributes.over(self.nodes[node].attributes);
        }
    }

    pub fn connect(&mut self, first: NodeList, rest: Vec<NodeList>, own: Attributes, span: Span) {
        let attributes = own.over(self.defaults.edge);
        for (sources, targets) in std::iter::once(first).chain(rest).tuple_windows() {
            self.bundles.push(EdgeBundle { sources, targets, attributes, span: span.clone() });
        }
    }

    pub fn with(&mut self, mut attributes: Attributes, key: &str, value: Id<'a>) -> Attributes {
        if let Some(key) = KEYS.iter().position(|&known| known == key) {
            attributes.0[key] = Some(self.values.len() as u32);
            self.values.push(value);
        }
        attributes
    }

    pub fn members(&self, members: &NodeList) -> &[usize] {
        &self.mentions[members.clone()]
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
