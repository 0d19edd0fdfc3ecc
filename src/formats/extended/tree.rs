//! Rules whose right sides are expressions.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::diagnostic::Span;
use crate::base::id::define_id;
use crate::ir::{NameId, Names};

define_id! {
    /// An expression of a [`Tree`]. Equal expressions have equal ids.
    NodeId
}

/// How often an expression is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    pub min: u64,
    pub max: Option<u64>,
}

impl Count {
    pub const OPTIONAL: Count = Count::at_most(1);
    pub const STAR: Count = Count { min: 0, max: None };
    pub const PLUS: Count = Count { min: 1, max: None };

    pub const fn exactly(times: u64) -> Self {
        Self { min: times, max: Some(times) }
    }

    pub const fn at_most(times: u64) -> Self {
        Self { min: 0, max: Some(times) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Name(NameId),
    /// A string, which is its characters or one token.
    Text(Box<str>),
    /// A string whose ASCII letters match in either case.
    Caseless(Box<str>),
    /// Any one of some strings of characters, which have `|` between them.
    Words(Box<str>),
    /// Any one character of these ranges, which are sorted and disjoint.
    Class(Box<[(char, char)]>),
    Sequence(Box<[NodeId]>),
    Choice(Box<[NodeId]>),
    Repeat(NodeId, Count),
    Difference(NodeId, NodeId),
    /// The empty word, where no symbol follows.
    EndOfInput,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: NameId,
    pub body: NodeId,
    pub span: Span,
}

/// The expressions are kept in one flat table, so no depth of nesting costs any stack.
#[derive(Debug, Default)]
pub struct Tree {
    nodes: IndexSet<Node, FxBuildHasher>,
    pub names: Names,
    /// Several definitions of one name are alternatives.
    pub definitions: Vec<Definition>,
}

impl Tree {
    pub fn add(&mut self, node: Node) -> NodeId {
        NodeId::new(self.nodes.insert_full(node).0)
    }

    pub fn empty_word(&mut self) -> NodeId {
        self.sequence(Vec::new())
    }

    pub fn name(&mut self, name: &str) -> NodeId {
        let name = self.names.intern(name);
        self.add(Node::Name(name))
    }

    pub fn text(&mut self, text: &str) -> NodeId {
        if text.is_empty() { self.empty_word() } else { self.add(Node::Text(text.into())) }
    }

    pub fn range(&mut self, first: char, last: char) -> NodeId {
        self.add(Node::Class([(first, last)].into()))
    }

    pub fn class(&mut self, class: &regex_syntax::hir::ClassUnicode) -> NodeId {
        self.add(Node::Class(class.iter().map(|range| (range.start(), range.end())).collect()))
    }

    pub fn sequence(&mut self, parts: Vec<NodeId>) -> NodeId {
        if let [only] = parts[..] { only } else { self.add(Node::Sequence(parts.into())) }
    }

    pub fn choice(&mut self, parts: Vec<NodeId>) -> NodeId {
        if let [only] = parts[..] { only } else { self.add(Node::Choice(parts.into())) }
    }

    pub fn repeat(&mut self, item: NodeId, count: Count) -> NodeId {
        if count == Count::exactly(1) { item } else { self.add(Node::Repeat(item, count)) }
    }

    /// `count` items, with `separator` between them.
    pub fn list(&mut self, item: NodeId, count: Count, separator: NodeId) -> NodeId {
        if count.max == Some(0) {
            return self.empty_word();
        }
        let further = Count { min: count.min.saturating_sub(1), max: count.max.map(|max| max - 1) };
        let next = self.sequence(vec![separator, item]);
        let rest = self.repeat(next, further);
        let list = self.sequence(vec![item, rest]);
        if count.min == 0 { self.repeat(list, Count::OPTIONAL) } else { list }
    }

    /// `item - exception`. ISO EBNF writes "one or more" as `{item} -`, with an empty exception.
    pub fn difference(&mut self, item: NodeId, exception: NodeId) -> NodeId {
        let empty_word = self.empty_word();
        match self[item] {
            Node::Repeat(repeated, Count::STAR) if exception == empty_word => {
                self.repeat(repeated, Count::PLUS)
            }
            _ => self.add(Node::Difference(item, exception)),
        }
    }

    /// `a | b` for `a+ | b*`: under a star they have the same words, each with one parse.
    pub fn without_outer_repetition(&mut self, node: NodeId) -> NodeId {
        let (mut rest, mut parts) = (vec![node], Vec::new());
        while let Some(node) = rest.pop() {
            match &self[node] {
                Node::Choice(choices) => rest.extend(choices.iter().rev()),
                &Node::Repeat(item, Count::STAR | Count::PLUS) => rest.push(item),
                _ => parts.push(node),
            }
        }
        self.choice(parts)
    }

    /// The character that an expression is, if it is one.
    pub fn as_char(&self, node: NodeId) -> Option<char> {
        match &self[node] {
            Node::Text(text) => text.parse().ok(),
            Node::Class(ranges) => match ranges[..] {
                [(first, last)] if first == last => Some(first),
                _ => None,
            },
            _ => None,
        }
    }

    /// The names that have no definition, as they were first met.
    pub fn undefined_names(&self) -> Vec<NameId> {
        let mut is_defined = vec![false; self.names.len()];
        self.definitions.iter().for_each(|definition| is_defined[definition.name.index()] = true);
        self.names.ids().filter(|name| !is_defined[name.index()]).collect()
    }
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}
