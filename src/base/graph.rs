//! Flat adjacency lists, and directed graphs over any kind of id.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use petgraph::graph::{DiGraph, NodeIndex};

use super::id::Id;

/// Values grouped by a small key in one flat vector. Each group keeps the order given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy> Default for Groups<T> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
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

    /// [`Groups::new`] for a key for each value. Values that are in order already are not copied.
    pub fn of_values(key_count: usize, keys: &[impl Id], mut values: Vec<T>) -> Self {
        if !keys.is_sorted() {
            return Self::new(
                key_count,
                keys.iter().map(|key| key.index()).zip(values.iter().copied()),
            );
        }
        let mut starts = vec![0u32; key_count + 1];
        keys.iter().for_each(|key| starts[key.index() + 1] += 1);
        for key in 1..starts.len() {
            starts[key] += starts[key - 1];
        }
        values.shrink_to_fit();
        Self { starts, values }
    }

    /// No groups yet. They are added in the order of their keys.
    pub fn with_capacity(key_count: usize, value_count: usize) -> Self {
        let mut starts = Vec::with_capacity(key_count + 1);
        starts.push(0);
        Self { starts, values: Vec::with_capacity(value_count) }
    }

    /// Adds a value to the group that the next [`Groups::push_group`] ends.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.values.push(value);
    }

    #[inline]
    pub fn push_group(&mut self, values: impl IntoIterator<Item = T>) {
        self.values.extend(values);
        self.starts.push(self.values.len().try_into().expect("positions have 32 bits"));
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.starts.as_slice()) + size_of_val(self.values.as_slice())
    }

    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }

    pub fn sort_each(&mut self)
    where
        T: Ord,
    {
        for bounds in self.starts.windows(2) {
            self.values[bounds[0] as usize..bounds[1] as usize].sort_unstable();
        }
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
        reachable(self.uses.key_count(), roots, |node| self.uses(node).iter().copied())
    }

    /// A shortest path, both ends included. Messages quote it, so ties go to the lower ids, which
    /// petgraph's searches do not promise.
    pub fn path(&self, from: N, to: N) -> Option<Vec<N>> {
        let mut parent: Vec<Option<N>> = vec![None; self.uses.key_count()];
        let mut queue = VecDeque::from([from]);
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

/// The roots and all that they lead to, in a graph that is held in some other form.
pub fn reachable<N: Id, Next: Iterator<Item = N>>(
    node_count: usize,
    roots: impl IntoIterator<Item = N>,
    next: impl Fn(N) -> Next,
) -> FixedBitSet {
    let mut reached = FixedBitSet::with_capacity(node_count);
    let mut pending: Vec<N> = roots.into_iter().filter(|root| !reached.put(root.index())).collect();
    while let Some(node) = pending.pop() {
        pending.extend(next(node).filter(|target| !reached.put(target.index())));
    }
    reached
}

/// The least set of nodes closed under Horn rules, each a head and the nodes that it needs.
pub fn horn_closure<N: Id, Body: Iterator<Item = N>>(
    node_count: usize,
    rules: impl Iterator<Item = (N, Body)>,
) -> FixedBitSet {
    derive_breadth_first(node_count, rules, |_, _| {})
}

/// [`horn_closure`], which also visits each of its nodes with the position of the rule that gives
/// it the lowest derivation. A node is visited after all that this rule needs.
pub fn derive_breadth_first<N: Id, Body: Iterator<Item = N>>(
    node_count: usize,
    rules: impl Iterator<Item = (N, Body)>,
    mut visit: impl FnMut(N, usize),
) -> FixedBitSet {
    let mut heads_and_missing: Vec<(N, usize)> = Vec::new();
    let mut needs: Vec<(usize, u32)> = Vec::new();
    let mut ready = VecDeque::new();
    for ((head, body), rule) in rules.zip(0u32..) {
        let before = needs.len();
        needs.extend(body.map(|node| (node.index(), rule)));
        heads_and_missing.push((head, needs.len() - before));
        if needs.len() == before {
            ready.push_back(rule);
        }
    }
    let waiting = Groups::new(node_count, needs.iter().copied());
    let mut closure = FixedBitSet::with_capacity(node_count);
    while let Some(rule) = ready.pop_front() {
        let head = heads_and_missing[rule as usize].0;
        if closure.put(head.index()) {
            continue;
        }
        visit(head, rule as usize);
        for &user in waiting.get(head.index()) {
            let missing = &mut heads_and_missing[user as usize].1;
            *missing -= 1;
            if *missing == 0 {
                ready.push_back(user);
            }
        }
    }
    closure
}
