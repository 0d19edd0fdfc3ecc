//! Flat adjacency lists, and directed graphs over any kind of id.

use fixedbitset::FixedBitSet;
use petgraph::graph::{DiGraph, NodeIndex};

use super::id::Id;

/// Values grouped by a small key in one flat vector. Each group keeps the order given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// A counting sort of `(key, value)` pairs whose keys are below `key_count`.
    pub fn new(key_count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; key_count + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let total = starts[key_count + 1] as usize;
        let mut values = pairs.clone().next().map_or(Vec::new(), |(_, any)| vec![any; total]);
        pairs.for_each(|(key, value)| {
            values[starts[key + 1] as usize] = value;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, values }
    }

    /// Group `k` is `values[starts[k]..starts[k + 1]]`.
    pub fn from_parts(starts: Vec<u32>, values: Vec<T>) -> Self {
        debug_assert_eq!(starts.last().map(|&end| end as usize), Some(values.len()));
        Self { starts, values }
    }

    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }

    pub fn key_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// All groups, one after another.
    pub fn values(&self) -> &[T] {
        &self.values
    }
}

/// A directed graph whose nodes are the ids below some count.
#[derive(Clone, Debug)]
pub struct Graph<N> {
    uses: Groups<N>,
}

/// The strongly connected components of a [`Graph`].
#[derive(Clone, Debug)]
pub struct Components<N> {
    /// Each component comes after all that it uses. Members are sorted.
    pub members: Vec<Vec<N>>,
    index_of: Vec<u32>,
}

impl<N: Id> Components<N> {
    /// The position in `members` of the component that holds `node`.
    pub fn of(&self, node: N) -> usize {
        self.index_of[node.index()] as usize
    }
}

impl<N: Id> Graph<N> {
    /// The graph of `(user, used)` pairs. Repeated pairs count once.
    pub fn new(node_count: usize, edges: impl IntoIterator<Item = (N, N)>) -> Self {
        let mut edges: Vec<(N, N)> = edges.into_iter().collect();
        edges.sort_unstable();
        edges.dedup();
        Self {
            uses: Groups::new(node_count, edges.iter().map(|&(user, used)| (user.index(), used))),
        }
    }

    pub fn uses(&self, node: N) -> &[N] {
        self.uses.get(node.index())
    }

    /// The nodes that the roots use, directly or not, and the roots themselves.
    pub fn reachable(&self, roots: impl IntoIterator<Item = N>) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.uses.key_count());
        let mut pending: Vec<N> = roots.into_iter().collect();
        while let Some(node) = pending.pop() {
            if !reached.put(node.index()) {
                pending.extend(self.uses(node));
            }
        }
        reached
    }

    /// A shortest path, both ends included.
    pub fn path(&self, from: N, to: N) -> Option<Vec<N>> {
        let mut parent: Vec<Option<N>> = vec![None; self.uses.key_count()];
        let mut queue = std::collections::VecDeque::from([from]);
        while let Some(node) = queue.pop_front() {
            if node == to {
                let mut path: Vec<N> =
                    std::iter::successors(Some(to), |node| parent[node.index()]).collect();
                path.reverse();
                return Some(path);
            }
            for &next in self.uses(node) {
                if next != from && parent[next.index()].is_none() {
                    parent[next.index()] = Some(node);
                    queue.push_back(next);
                }
            }
        }
        None
    }

    pub fn components(&self) -> Components<N> {
        let node_count = self.uses.key_count();
        let mut graph = DiGraph::<(), ()>::with_capacity(node_count, self.uses.values().len());
        for _ in 0..node_count {
            graph.add_node(());
        }
        for user in 0..node_count {
            for used in self.uses.get(user) {
                graph.add_edge(NodeIndex::new(user), NodeIndex::new(used.index()), ());
            }
        }
        // Kosaraju's algorithm, because petgraph's Tarjan recurses on the depth of the graph.
        let mut members: Vec<Vec<N>> = (petgraph::algo::kosaraju_scc(&graph).into_iter())
            .map(|nodes| nodes.into_iter().map(|node| N::new(node.index())).collect())
            .collect();
        let mut index_of = vec![0; node_count];
        for (index, component) in members.iter_mut().enumerate() {
            component.sort_unstable();
            component.iter().for_each(|node| index_of[node.index()] = index as u32);
        }
        Components { members, index_of }
    }
}

/// The least set of nodes closed under Horn rules, each a head and the nodes that it needs.
pub fn horn_closure<N: Id, Body: Iterator<Item = N>>(
    node_count: usize,
    rules: impl Iterator<Item = (N, Body)>,
) -> FixedBitSet {
    let mut heads_and_missing: Vec<(N, usize)> = Vec::new();
    let mut needs: Vec<(usize, u32)> = Vec::new();
    for (head, body) in rules {
        let (rule, before) = (heads_and_missing.len() as u32, needs.len());
        needs.extend(body.map(|node| (node.index(), rule)));
        heads_and_missing.push((head, needs.len() - before));
    }
    let waiting = Groups::new(node_count, needs.iter().copied());
    let facts = heads_and_missing.iter().filter(|(_, missing)| *missing == 0);
    let mut pending: Vec<N> = facts.map(|&(head, _)| head).collect();
    let mut closure = FixedBitSet::with_capacity(node_count);
    while let Some(node) = pending.pop() {
        if closure.put(node.index()) {
            continue;
        }
        for &rule in waiting.get(node.index()) {
            let (head, missing) = &mut heads_and_missing[rule as usize];
            *missing -= 1;
            if *missing == 0 {
                pending.push(*head);
            }
        }
    }
    closure
}
