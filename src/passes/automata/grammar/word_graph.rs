//! The smallest graph whose paths spell a list of words, built from the sorted list without a trie
//! in between (Daciuk, Mihov, Watson and Watson, 2000).

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::{NumberTable, hash_words};
use crate::ir::{Groups, Item};

/// The number of a letter, and the node that it leads to.
type Edge = (u32, u32);

/// Letter 0 reads nothing, and node 0 is the end of every word.
const ENDS_HERE: Edge = (0, 0);

/// The words lead from the last node to node 0.
pub struct WordGraph {
    letters: IndexSet<Option<Item>, FxBuildHasher>,
    nodes: Groups<Edge>,
}

impl WordGraph {
    /// No word may be empty.
    pub fn new<'a>(words: impl Iterator<Item = &'a [Item]>, meter: &mut Meter) -> Result<Self> {
        let (mut letters, mut spelled) = (IndexSet::from_iter([None]), Groups::default());
        for word in words {
            spelled.push_group(word.iter().map(|&item| letters.insert_full(Some(item)).0 as u32));
            meter.work(word.len())?;
        }
        let sorted = (0..spelled.key_count()).map(|word| spelled.get(word)).sorted_unstable();

        let mut builder = Builder { path: vec![0], ..Builder::default() };
        builder.nodes.push_group([]);
        let mut previous: &[u32] = &[];
        for word in sorted.dedup() {
            let shared = std::iter::zip(previous, word).take_while(|(a, b)| a == b).count();
            builder.close(&previous[shared..]);
            builder.path.resize(word.len() + 1, builder.open.len());
            builder.open.push(ENDS_HERE);
            previous = word;
            meter.work(word.len())?;
            meter.memory(spelled.bytes() + builder.nodes.bytes() + builder.register.bytes())?;
        }
        builder.close(previous);
        builder.nodes.push_group(builder.open);
        Ok(Self { letters, nodes: builder.nodes })
    }

    pub fn node_count(&self) -> usize {
        self.nodes.key_count()
    }

    /// What each edge from `node` reads, if anything, and where it leads.
    pub fn edges(&self, node: usize) -> impl Iterator<Item = (Option<Item>, usize)> {
        let edges = self.nodes.get(node).iter();
        edges.map(|&(letter, next)| (self.letters[letter as usize], next as usize))
    }
}

#[derive(Default)]
struct Builder {
    /// The nodes that no later word can change. No two have the same edges.
    nodes: Groups<Edge>,
    register: NumberTable,
    /// The edges of the nodes along the latest word, and where those of each node begin.
    open: Vec<Edge>,
    path: Vec<usize>,
}

impl Builder {
    /// Finishes the nodes along the end of the latest word.
    fn close(&mut self, end: &[u32]) {
        for &letter in end.iter().rev() {
            let first = self.path.pop().expect("each letter of the word leads to an open node");
            let node = self.number(first);
            self.open.truncate(first);
            self.open.push((letter, node));
        }
    }

    /// The node whose edges are the open ones from `first` on.
    fn number(&mut self, first: usize) -> u32 {
        let Self { nodes, register, .. } = self;
        let edges = &self.open[first..];
        if edges == [ENDS_HERE] {
            return 0;
        }
        let hash = hash_words(edges.iter().map(|&(a, b)| u64::from(a) << 32 | u64::from(b)));
        let fresh = nodes.key_count() as u32;
        let node = register.find_or_insert(hash, fresh, |known| nodes.get(known as usize) == edges);
        if node == fresh {
            nodes.push_group(edges.iter().copied());
        }
        node
    }
}
