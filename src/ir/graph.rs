//! Flat adjacency lists, and the graph of which name uses which.

use fixedbitset::FixedBitSet;
use petgraph::graph::{DiGraph, NodeIndex};

use super::NameId;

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

/// A directed graph over names.
#[derive(Clone, Debug)]
pub struct Dependencies {
    uses: Groups<NameId>,
}

/// The strongly connected components of a [`Dependencies`] graph.
#[derive(Clone, Debug)]
pub struct Components {
    /// Each component comes after all that it uses. Members are sorted.
    pub members: Vec<Vec<NameId>>,
    index_of: Vec<u32>,
}

impl Components {
    /// The position in `members` of the component that holds `name`.
    pub fn of(&self, name: NameId) -> usize {
        self.index_of[name.index()] as usize
    }
}

impl Dependencies {
    /// The graph of `(user, used)` pairs. Repeated pairs count once.
    pub fn new(name_count: usize, edges: impl IntoIterator<Item = (NameId, NameId)>) -> Self {
        let mut edges: Vec<(NameId, NameId)> = edges.into_iter().collect();
        edges.sort_unstable();
        edges.dedup();
        Self {
            uses: Groups::new(name_count, edges.iter().map(|&(user, used)| (user.index(), used))),
        }
    }

    pub fn uses(&self, name: NameId) -> &[NameId] {
        self.uses.get(name.index())
    }

    /// The names that the roots use, directly or not, and the roots themselves.
    pub fn reachable(&self, roots: impl IntoIterator<Item = NameId>) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.uses.key_count());
        let mut pending: Vec<NameId> = roots.into_iter().collect();
        while let Some(name) = pending.pop() {
            if !reached.put(name.index()) {
                pending.extend(self.uses(name));
            }
        }
        reached
    }

    /// A shortest path, both ends included.
    pub fn path(&self, from: NameId, to: NameId) -> Option<Vec<NameId>> {
        let mut parent: Vec<Option<NameId>> = vec![None; self.uses.key_count()];
        let mut queue = std::collections::VecDeque::from([from]);
        while let Some(name) = queue.pop_front() {
            if name == to {
                let mut path: Vec<NameId> =
                    std::iter::successors(Some(to), |name| parent[name.index()]).collect();
                path.reverse();
                return Some(path);
            }
            for &next in self.uses(name) {
                if next != from && parent[next.index()].is_none() {
                    parent[next.index()] = Some(name);
                    queue.push_back(next);
                }
            }
        }
        None
    }

    pub fn components(&self) -> Components {
        let name_count = self.uses.key_count();
        let mut graph = DiGraph::<(), ()>::with_capacity(name_count, self.uses.values().len());
        for _ in 0..name_count {
            graph.add_node(());
        }
        for user in 0..name_count {
            for used in self.uses.get(user) {
                graph.add_edge(NodeIndex::new(user), NodeIndex::new(used.index()), ());
            }
        }
        // Kosaraju's algorithm, because petgraph's Tarjan recurses on the depth of the graph.
        let mut members: Vec<Vec<NameId>> = (petgraph::algo::kosaraju_scc(&graph).into_iter())
            .map(|nodes| nodes.into_iter().map(|node| NameId::new(node.index())).collect())
            .collect();
        let mut index_of = vec![0; name_count];
        for (index, component) in members.iter_mut().enumerate() {
            component.sort_unstable();
            component.iter().for_each(|name| index_of[name.index()] = index as u32);
        }
        Components { members, index_of }
    }
}

/// The least set of names closed under Horn rules, each a head and the names that it needs.
pub(super) fn horn_closure<Body: Iterator<Item = NameId>>(
    name_count: usize,
    rules: impl Iterator<Item = (NameId, Body)>,
) -> FixedBitSet {
    let mut heads_and_missing: Vec<(NameId, usize)> = Vec::new();
    let mut needs: Vec<(usize, u32)> = Vec::new();
    for (head, body) in rules {
        let (rule, before) = (heads_and_missing.len() as u32, needs.len());
        needs.extend(body.map(|name| (name.index(), rule)));
        heads_and_missing.push((head, needs.len() - before));
    }
    let waiting = Groups::new(name_count, needs.iter().copied());
    let facts = heads_and_missing.iter().filter(|(_, missing)| *missing == 0);
    let mut pending: Vec<NameId> = facts.map(|&(head, _)| head).collect();
    let mut closure = FixedBitSet::with_capacity(name_count);
    while let Some(name) = pending.pop() {
        if closure.put(name.index()) {
            continue;
        }
        for &rule in waiting.get(name.index()) {
            let (head, missing) = &mut heads_and_missing[rule as usize];
            *missing -= 1;
            if *missing == 0 {
                pending.push(*head);
            }
        }
    }
    closure
}
