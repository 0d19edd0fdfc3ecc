//! The smallest graph whose paths spell a list of words, built from the sorted list without a trie
//! in between (Daciuk, Mihov, Watson and Watson, 2000).

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::{NumberTable, hash_words};
use crate::ir::{Groups, Item};

/// What an edge reads, if anything, and the node that it leads to.
pub type Edge = (Option<Item>, u32);

/// The edges of each node. The words, of which none is empty, lead from the last node to node 0.
pub fn word_graph(mut words: Vec<&[Item]>, meter: &mut Meter) -> Result<Groups<Edge>> {
    words.sort_unstable();
    words.dedup();
    let mut graph = Graph::default();
    graph.nodes.push_group([]);
    graph.path.push(0);
    let mut previous: &[Item] = &[];
    for word in words {
        let shared = std::iter::zip(previous, word).take_while(|(a, b)| a == b).count();
        graph.close(&previous[shared..]);
        graph.path.resize(word.len() + 1, graph.open.len());
        graph.open.push(ENDS_HERE);
        previous = word;
        meter.work(word.len())?;
        meter.memory(graph.nodes.bytes() + graph.register.bytes())?;
    }
    graph.close(previous);
    graph.nodes.push_group(graph.open);
    Ok(graph.nodes)
}

const ENDS_HERE: Edge = (None, 0);

#[derive(Default)]
struct Graph {
    /// The nodes that no later word can change. No two have the same edges.
    nodes: Groups<Edge>,
    register: NumberTable,
    /// The edges of the nodes along the latest word, and where those of each node begin.
    open: Vec<Edge>,
    path: Vec<usize>,
}

impl Graph {
    /// Finishes the nodes along the end of the latest word.
    fn close(&mut self, end: &[Item]) {
        for &item in end.iter().rev() {
            let first = self.path.pop().expect("each item of the word leads to an open node");
            let node = self.number(first);
            self.open.truncate(first);
            self.open.push((Some(item), node));
        }
    }

    /// The node whose edges are the open ones from `first` on.
    fn number(&mut self, first: usize) -> u32 {
        let Self { nodes, register, .. } = self;
        let edges = &self.open[first..];
        if edges == [ENDS_HERE] {
            return 0;
        }
        let (hash, fresh) = (hash_words([FxBuildHasher.hash_one(edges)]), nodes.key_count() as u32);
        let node = register.find_or_insert(hash, fresh, |known| nodes.get(known as usize) == edges);
        if node == fresh {
            nodes.push_group(edges.iter().copied());
        }
        node
    }
}
