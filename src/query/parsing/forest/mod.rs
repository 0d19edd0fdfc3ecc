//! The shared packed parse forest of a word. It is read off the chart node by node and never
//! stored, so it takes quadratic memory at worst although it can have cubic size.

mod count;
mod node_map;
mod trees;

use smallvec::SmallVec;

use super::earley::{Chart, Completion, Items};
use super::grammar::{DotId, Grammar, Next};
use crate::ir::NameId;
pub use count::Count;
use node_map::NodeMap;

/// A *constituent* (a nonterminal) or a *prefix* of a rule's right side, with the part of the word
/// that it derives. Every node that a forest hands out is in some parse tree of the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    dot: DotId,
    pub start: u32,
    pub end: u32,
}

/// One way to derive a node. Terminals are left out.
///
/// - A constituent has one packing for each rule that derives it: `prefix` is the right side, and
///   `last` is `None`.
/// - A prefix has one for each place where its last nonterminal can begin: `last` is that
///   constituent, and `prefix` is what comes before. A prefix without nonterminals has no packing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Packing {
    pub prefix: Node,
    pub last: Option<Node>,
}

/// A forest has a cycle where the word has infinitely many trees.
pub struct Forest<'a> {
    grammar: &'a Grammar,
    chart: Chart,
    length: u32,
    /// What Leo's shortcut left out of the chart, for the paths that have been walked: for a
    /// constituent, the dot before its last child and where that child begins.
    skipped: NodeMap<SmallVec<[(DotId, u32); 2]>>,
}

impl<'a> Forest<'a> {
    pub(super) fn new(grammar: &'a Grammar, chart: Chart, length: u32) -> Self {
        Self { grammar, chart, length, skipped: NodeMap::new(length) }
    }

    /// The constituent of the start symbol and the whole word.
    pub fn root(&self) -> Node {
        self.constituent(self.grammar.start, 0, self.length)
    }

    /// The position in the grammar of the rule that `prefix` is a prefix of.
    pub fn rule(&self, prefix: Node) -> usize {
        self.grammar.rule_at(prefix.dot).1 as usize
    }

    /// Appends the packings of `node`: by rule, or by where the last nonterminal begins.
    pub fn packings(&mut self, node: Node, packings: &mut Vec<Packing>) {
        let first = packings.len();
        let constituent = self.constituent(self.grammar[node.dot].left, node.start, node.end);
        if node == constituent {
            self.walk_paths_to(node);
            self.push_rules(node, packings);
        } else if let Next::Nonterminal(last) = self.grammar.previous(node.dot) {
            self.push_splits(node, last, packings);
        }
        let Some(skipped) = self.skipped.get(constituent) else { return };
        let mut all: SmallVec<[Packing; 4]> = packings.drain(first..).collect();
        for &(dot, middle) in skipped {
            if node == constituent {
                all.push(self.by_rule(self.grammar.rule_at(dot).0, node));
            } else if let (true, Next::Nonterminal(last)) =
                (dot.advanced() == node.dot, self.grammar[dot].next)
            {
                all.push(self.by_split(node, last, middle));
            }
        }
        all.sort_unstable();
        all.dedup();
        packings.extend_from_slice(&all);
    }

    fn bytes(&self) -> usize {
        self.chart.bytes() + self.skipped.bytes()
    }

    fn constituent(&self, name: NameId, start: u32, end: u32) -> Node {
        Node { dot: self.grammar.done(name), start, end }
    }

    /// The prefix before `dot`, less the terminals that it ends in.
    fn prefix(&self, mut dot: DotId, start: u32, mut end: u32) -> Node {
        while let Next::Terminal(_) = self.grammar.previous(dot) {
            (dot, end) = (dot.retreated(), end - 1);
        }
        Node { dot, start, end }
    }

    /// Whether `node` is a prefix without nonterminals.
    fn is_leaf(&self, node: Node) -> bool {
        !matches!(self.grammar.previous(node.dot), Next::Nonterminal(_))
            && self.grammar[node.dot].next != Next::Done
    }

    /// The constituent of a prefix that has just one nonterminal.
    #[inline]
    fn only_constituent(&self, prefix: Node) -> Option<Node> {
        let Next::Nonterminal(last) = self.grammar.previous(prefix.dot) else { return None };
        let before = self.prefix(prefix.dot.retreated(), prefix.start, prefix.end);
        let terminals = prefix.end - before.end;
        self.is_leaf(before).then(|| self.constituent(last, prefix.start + terminals, prefix.end))
    }

    fn by_rule(&self, rule_end: DotId, constituent: Node) -> Packing {
        Packing { prefix: self.prefix(rule_end, constituent.start, constituent.end), last: None }
    }

    fn by_split(&self, prefix: Node, last: NameId, middle: u32) -> Packing {
        Packing {
            prefix: self.prefix(prefix.dot.retreated(), prefix.start, middle),
            last: Some(self.constituent(last, middle, prefix.end)),
        }
    }

    fn push_rules(&self, node: Node, packings: &mut Vec<Packing>) {
        let (grammar, Node { start, end, .. }) = (self.grammar, node);
        let name = grammar[node.dot].left;
        if start == end {
            let rules = grammar.rule_ends(name).filter(|&dot| grammar[dot].nullable_before);
            return packings.extend(rules.map(|dot| self.by_rule(dot, node)));
        }
        let first = Items::one(grammar.dots_of(name).start, start);
        let kept = self.chart.kept_between(end, first, first.at(node.dot.retreated()));
        let rules = (kept.iter())
            .filter(|items| items.has_origin(start) && grammar[items.dot].next == Next::End);
        packings.extend(rules.map(|items| self.by_rule(items.dot, node)));
    }

    fn push_splits(&self, node: Node, last: NameId, packings: &mut Vec<Packing>) {
        let (grammar, Node { start, end, .. }) = (self.grammar, node);
        let before = node.dot.retreated();
        if start == end || grammar[before].spent {
            return packings.push(self.by_split(node, last, end));
        }
        if let Some(only) = self.only_constituent(node) {
            return packings.push(self.by_split(node, last, only.start));
        }
        let done = grammar.done(last);
        let completed =
            self.chart.kept_between(end, Items::one(done, start), Items::one(done, end));
        let middles = completed.iter().flat_map(|items| items.origins()).filter(|&middle| {
            match middle.cmp(&start) {
                std::cmp::Ordering::Less => false,
                std::cmp::Ordering::Equal => grammar[before].nullable_before,
                std::cmp::Ordering::Greater => {
                    self.chart.is_waiting(grammar, middle, before, start)
                }
            }
        });
        packings.extend(middles.map(|middle| self.by_split(node, last, middle)));
        if grammar.is_nullable(last) {
            let item = Items::one(before, start);
            if self.chart.kept_between(end, item, item).iter().any(|kept| kept.has_origin(start)) {
                packings.push(self.by_split(node, last, end));
            }
        }
    }

    /// Restores the steps of the reduction paths that end in `node`. A constituent on such a path
    /// has no parent but the next one, so it is never asked for before this has been done.
    fn walk_paths_to(&mut self, node: Node) {
        let to = Completion { name: self.grammar[node.dot].left, origin: node.start };
        let jumps = self.chart.jumps_to(node.end, to);
        if jumps.is_empty() || self.skipped.get(node).is_some() {
            return;
        }
        for jump in jumps {
            let mut child = jump.from;
            while let Some(link) = self.chart.link(self.grammar, child) {
                let parent = self.constituent(link.completes.name, link.completes.origin, node.end);
                let steps = self.skipped.get_or_default(parent);
                steps.push((link.dot, child.origin));
                if steps.len() > 1 {
                    break;
                }
                child = link.completes;
            }
        }
    }
}
