//! Formulas over bits as reduced, ordered binary decision diagrams (Bryant 1986).

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Result;
use crate::base::context::Meter;

/// The operations recurse once for each bit, and so many frames fit any stack.
pub const MOST_BITS: usize = 1000;
/// About what a node or a remembered result takes in its hash table.
const BYTES_PER_ENTRY: usize = 32;

/// A formula. Equal formulas are the same node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(u32);

impl Node {
    pub const FALSE: Node = Node(u32::MAX - 1);
    pub const TRUE: Node = Node(u32::MAX);

    fn is_constant(self) -> bool {
        self == Node::FALSE || self == Node::TRUE
    }
}

#[derive(Debug, Default)]
pub struct Diagrams {
    /// The bit that each node tests, and what remains if it is 0 and 1. Those come earlier here.
    nodes: IndexSet<(u32, [Node; 2]), FxBuildHasher>,
    choices: FxHashMap<[Node; 3], Node>,
}

impl Diagrams {
    pub fn bit(&mut self, bit: u32) -> Node {
        self.node(bit, [Node::FALSE, Node::TRUE])
    }

    fn node(&mut self, bit: u32, branches: [Node; 2]) -> Node {
        if branches[0] == branches[1] {
            return branches[0];
        }
        Node(self.nodes.insert_full((bit, branches)).0 as u32)
    }

    /// The least bit that the formula depends on.
    pub fn first_bit(&self, node: Node) -> Option<u32> {
        (!node.is_constant()).then(|| self.nodes[node.0 as usize].0)
    }

    /// What remains of a formula that depends on no bit before `bit`, once that has a value.
    pub fn given(&self, node: Node, bit: u32, value: bool) -> Node {
        match self.first_bit(node) {
            Some(first) if first == bit => self.nodes[node.0 as usize].1[usize::from(value)],
            _ => node,
        }
    }

    /// "If `test` then `yes` else `no`", of which "and", "or" and "not" are cases.
    pub fn choice(&mut self, test: Node, yes: Node, no: Node, meter: &mut Meter) -> Result<Node> {
        let parts = [test, yes, no];
        if test.is_constant() || yes == no {
            return Ok(if test == Node::TRUE { yes } else { no });
        } else if (yes, no) == (Node::TRUE, Node::FALSE) {
            return Ok(test);
        } else if let Some(&known) = self.choices.get(&parts) {
            return Ok(known);
        }
        let bit = parts.iter().filter_map(|&part| self.first_bit(part)).min().unwrap_or_default();
        let mut branches = [Node::FALSE; 2];
        for value in [false, true] {
            let [test, yes, no] = parts.map(|part| self.given(part, bit, value));
            branches[usize::from(value)] = self.choice(test, yes, no, meter)?;
        }
        let node = self.node(bit, branches);
        self.choices.insert(parts, node);
        meter.memory((self.nodes.len() + self.choices.len()).saturating_mul(BYTES_PER_ENTRY))?;
        Ok(node)
    }

    /// Copies `formulas` from `other`, whose bits have the rising numbers `bits` here.
    pub fn import(&mut self, other: &Diagrams, formulas: &[Node], bits: &[u32]) -> Vec<Node> {
        let mut copies = Vec::with_capacity(other.nodes.len());
        let copy = |copies: &[Node], node: Node| *copies.get(node.0 as usize).unwrap_or(&node);
        for &(bit, branches) in &other.nodes {
            copies.push(self.node(bits[bit as usize], branches.map(|it| copy(&copies, it))));
        }
        formulas.iter().map(|&formula| copy(&copies, formula)).collect()
    }
}
