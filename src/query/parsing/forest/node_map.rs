//! A map from nodes that keeps neighbours in the word close in memory.

use rustc_hash::FxHashMap;

use super::Node;

/// How many positions of the word share a table. So many have some hundreds of nodes in most
/// grammars, which fit in the first-level cache.
const STRETCH: usize = 128;

/// A walk over a forest moves little from one node to the next. With one small table for each
/// stretch of the word, it stays in the cache however long the word is.
pub struct NodeMap<T> {
    tables: Vec<FxHashMap<Node, T>>,
    len: usize,
}

impl<T> NodeMap<T> {
    pub fn new(word_length: u32) -> Self {
        let tables = (0..=word_length as usize / STRETCH).map(|_| FxHashMap::default());
        Self { tables: tables.collect(), len: 0 }
    }

    #[inline]
    pub fn get(&self, node: Node) -> Option<&T> {
        self.tables[table_of(node)].get(&node)
    }

    #[inline]
    pub fn get_or_default(&mut self, node: Node) -> &mut T
    where
        T: Default,
    {
        self.tables[table_of(node)].entry(node).or_insert_with(|| {
            self.len += 1;
            T::default()
        })
    }

    /// Tables are between half full and full.
    pub fn bytes(&self) -> usize {
        self.len * size_of::<(Node, T)>() * 3 / 2
    }
}

#[inline]
fn table_of(node: Node) -> usize {
    node.start.midpoint(node.end) as usize / STRETCH
}
