//! A parse tree, as a flat list of its rules.

use super::grammar::Grammar;

/// The nodes are in postorder: each follows its subtrees, and the root is the last. A node has a
/// child for each nonterminal of its rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree {
    pub nodes: Vec<TreeNode>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TreeNode {
    /// The rule's position in the grammar.
    pub rule: u32,
    /// The node derives the word from `start` up to `end`.
    pub start: u32,
    pub end: u32,
    /// The place at which the node's subtree begins.
    pub first: u32,
}

/// What [`Tree::prune`] does with a node.
pub enum Fate {
    /// It stays, with this number for its rule.
    Stays(u32),
    /// Likewise, but without its children.
    BecomesLeaf(u32),
    /// Its children go to its parent.
    Goes,
}

impl Tree {
    /// From nodes in postorder whose `first` is yet to be set.
    pub(super) fn link(mut nodes: Vec<TreeNode>, grammar: &Grammar) -> Self {
        for place in 0..nodes.len() {
            let children = 0..grammar.arity(nodes[place].rule);
            let first = children.fold(place as u32, |first, _| nodes[first as usize - 1].first);
            nodes[place].first = first;
        }
        Self { nodes }
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The number of nodes in the subtree at `place`.
    #[inline]
    pub fn size(&self, place: usize) -> usize {
        place + 1 - self.nodes[place].first as usize
    }

    /// The places of a node's children, from right to left.
    #[inline]
    pub fn children(&self, place: usize) -> impl Iterator<Item = usize> {
        let first = self.nodes[place].first as usize;
        let before = move |place: usize| (place > first).then(|| place - 1);
        std::iter::successors(before(place), move |&child| before(self.nodes[child].first as usize))
    }

    /// Leaves nodes out. `fate` is told a node's rule, and whether it is the root.
    pub fn prune(&mut self, fate: impl Fn(u32, bool) -> Fate) {
        // Where each subtree begins now. A place is never overwritten before it has been read.
        let mut firsts: Vec<u32> = Vec::with_capacity(self.nodes.len());
        let (root, mut kept) = (self.root(), 0);
        for place in 0..=root {
            let node = self.nodes[place];
            firsts.push(kept);
            let first = firsts[node.first as usize];
            let rule = match fate(node.rule, place == root) {
                Fate::Goes => continue,
                Fate::Stays(rule) => rule,
                Fate::BecomesLeaf(rule) => {
                    kept = first;
                    rule
                }
            };
            self.nodes[kept as usize] = TreeNode { rule, first, ..node };
            kept += 1;
        }
        self.nodes.truncate(kept as usize);
        self.nodes.shrink_to_fit();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes)
    }
}
