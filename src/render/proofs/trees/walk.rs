//! Goes through trees in preorder, and holds no more of them than the nodes that are yet to come
//! beside one branch.

use smallvec::SmallVec;

/// Trees whose nodes are made on demand.
pub trait Branching {
    type Node;

    /// Appends the children of `node`, from left to right.
    fn children(&self, node: &Self::Node, children: &mut Vec<Self::Node>);

    /// The number of nodes in the subtree of `node`.
    fn size(&self, node: &Self::Node) -> usize;
}

/// A node, and where it stands. Places count the nodes in preorder, from 0.
pub struct Visit<Node> {
    pub node: Node,
    pub parent: Option<usize>,
    pub depth: usize,
    /// Whether no sibling follows it.
    pub is_last: bool,
    /// The places of its children.
    pub children: SmallVec<[usize; 4]>,
}

/// The places of trees that follow each other from the place `first` on.
pub fn places<T: Branching>(
    trees: &T,
    roots: &[T::Node],
    first: usize,
) -> impl Iterator<Item = usize> {
    roots.iter().scan(first, |next, root| Some(std::mem::replace(next, *next + trees.size(root))))
}

pub fn preorder<T: Branching>(
    trees: &T,
    roots: Vec<T::Node>,
) -> impl Iterator<Item = Visit<T::Node>> {
    let mut pending: Vec<_> = roots.into_iter().rev().map(|root| (root, None, 0, true)).collect();
    let (mut below, mut place) = (Vec::new(), 0);
    std::iter::from_fn(move || {
        let (node, parent, depth, is_last) = pending.pop()?;
        trees.children(&node, &mut below);
        let children = places(trees, &below, place + 1).collect();
        let from_last = below.drain(..).rev().enumerate();
        pending.extend(from_last.map(|(at, child)| (child, Some(place), depth + 1, at == 0)));
        place += 1;
        Some(Visit { node, parent, depth, is_last, children })
    })
}
