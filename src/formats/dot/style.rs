//! Which tool a graph is from. Each gives the same label another meaning.

use super::graph::{Graph, Key, Node};
use crate::formats::dialect::{Dialect, dialect};

dialect! {
    /// What an edge's label is.
    Labels {
        /// A list of symbols and ranges, as people and efsc write it.
        Lists = "plain",
        /// Symbols, each with a space or a line break after it.
        Foma = "foma",
        /// One symbol.
        Aalpy = "aalpy",
        /// One symbol, perhaps with its copy and a weight.
        Fstdraw = "fstdraw",
        /// The same, where `0` is the empty move.
        OpenFst = "openfst",
    }
}

pub const DIALECTS: &[&[&str]] = &[Labels::NAMES];

/// The name of the graphs that efsc writes.
pub const OWN_NAME: &str = "automaton";
/// Its name for those of them that must be read as AALpy reads them.
pub const NAME_FOR_AALPY: &str = "aalpy";

/// AALpy's own files are not told here, since people write such files with lists too.
pub fn guess(graph: &Graph) -> Labels {
    let are_nodes = |styles: &[&str]| {
        graph.nodes.iter().all(|(name, node)| {
            name.parse::<u32>().is_ok() && styles.contains(&graph.text(node.attributes, Key::Style))
        })
    };
    let mut labels = graph.bundles.iter().map(|bundle| graph.value(bundle.own, Key::Label));
    let ends_as_fomas = |text: &str| text.ends_with(' ') || text.ends_with("\\n");
    if graph.name == NAME_FOR_AALPY && graph.nodes.contains_key("__start0") {
        Labels::Aalpy
    } else if graph.name == "FST" && are_nodes(&["bold", "solid"]) {
        Labels::Fstdraw
    } else if graph.nodes.contains_key("0")
        && are_nodes(&["filled"])
        && labels.all(|label| label.is_some_and(|label| ends_as_fomas(&label.text)))
    {
        Labels::Foma
    } else {
        Labels::Lists
    }
}

pub fn is_efscs_own(graph: &Graph) -> bool {
    // efsc writes the width 0, and Graphviz lays that out as one point, which is 0.014 inches.
    let has_no_width = |node: &Node| {
        graph.text(node.attributes, Key::Width).parse().is_ok_and(|inches: f64| inches < 0.02)
    };
    graph.name == OWN_NAME && graph.nodes.get("__start0").is_some_and(has_no_width)
}

/// Whether the arrow from `__start0` has a label of its own. AALpy gives it an empty one.
pub fn labels_the_pointer(graph: &Graph) -> bool {
    let Some(start) = graph.nodes.get_index_of("__start0") else { return false };
    let pointer = graph.bundles.iter().find(|it| graph.members(&it.sources) == [start]);
    pointer.is_some_and(|it| graph.value(it.own, Key::Label).is_some())
}

/// AALpy labels every node, and gives a shape to the final states alone.
pub fn looks_like_aalpys(graph: &Graph) -> bool {
    let all = |test: &dyn Fn(&Node) -> bool| graph.nodes.values().all(test);
    let shape = |node: &Node| graph.text(node.attributes, Key::Shape);
    graph.nodes.contains_key("__start0")
        && all(&|node| graph.value(node.attributes, Key::Label).is_some())
        && (labels_the_pointer(graph)
            || (graph.name != OWN_NAME
                && all(&|node| matches!(shape(node), "" | "none" | "doublecircle"))))
}
