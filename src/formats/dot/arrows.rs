//! The edges that Graphviz draws, one by one.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::graph::{Attributes, Graph, Key};
use super::lexer::Id;
use super::style::Labels;
use crate::Result;
use crate::base::diagnostic::Span;
use crate::formats::input::Input;

/// One edge between two nodes.
#[derive(Clone, Copy)]
pub struct Arrow<'g> {
    pub source: usize,
    pub target: usize,
    pub label: Option<&'g Id<'g>>,
    pub attributes: Attributes,
    pub span: &'g Span,
}

/// The visible edges, each in the direction that it is drawn in.
pub fn arrows<'g>(graph: &'g Graph, labels: Labels, input: &mut Input) -> Result<Vec<Arrow<'g>>> {
    // Where a label is taken as it stands, a space is a symbol too.
    let is_label = |label: &&Id| match labels {
        Labels::Lists => !label.text.trim().is_empty(),
        _ => !label.text.is_empty(),
    };
    let mut arrows = Vec::with_capacity(graph.bundles.len());
    for edge in edges(graph, input)? {
        if graph.has_style(edge.attributes, &["invis"]) {
            continue;
        }
        let texts = [Key::Label, Key::OuterLabel].map(|key| graph.value(edge.attributes, key));
        let arrow = Arrow { label: texts.into_iter().flatten().find(is_label), ..edge };
        let direction = graph.text(edge.attributes, Key::Direction);
        if direction != "back" {
            arrows.push(arrow);
        }
        if matches!(direction, "back" | "both") {
            arrows.push(Arrow { source: edge.target, target: edge.source, ..arrow });
        }
    }
    let mut repeated =
        arrows.iter().filter(|_| graph.is_strict).duplicates_by(|it| (it.source, it.target));
    if let Some(arrow) = repeated.next() {
        let message = "a `strict` graph shows one edge between two nodes, and efsc reads them all";
        input.warning(arrow.span.clone(), message);
    }
    drop(repeated);
    Ok(arrows)
}

/// The edges of every bundle, still without their labels.
fn edges<'g>(graph: &'g Graph, input: &Input) -> Result<Vec<Arrow<'g>>> {
    let mut meter = input.context.pass("reading");
    let mut edges: Vec<Arrow> = Vec::with_capacity(graph.bundles.len());
    let (mut keyed, mut count) = (FxHashMap::<_, usize>::default(), 0usize);
    for bundle in &graph.bundles {
        let (sources, targets) = (graph.members(&bundle.sources), graph.members(&bundle.targets));
        if targets.is_empty() {
            continue;
        }
        count = sources.len().saturating_mul(targets.len()).saturating_add(count);
        // An edge is held here, and once or twice among the arrows.
        meter.memory(count.saturating_mul(3 * size_of::<Arrow>()))?;
        let key = graph.value(bundle.own, Key::Identity).map(|key| &key.text);
        for (&source, &target) in sources.iter().cartesian_product(targets) {
            match key.map(|key| keyed.entry((source, target, key))) {
                Some(Entry::Occupied(earlier)) => {
                    let attributes = &mut edges[*earlier.get()].attributes;
                    *attributes = bundle.own.over(*attributes);
                    continue;
                }
                Some(Entry::Vacant(place)) => _ = place.insert(edges.len()),
                None => {}
            }
            let attributes = bundle.own.over(bundle.defaults);
            edges.push(Arrow { source, target, label: None, attributes, span: &bundle.span });
        }
    }
    Ok(edges)
}
