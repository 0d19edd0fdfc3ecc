//! SVG without Graphviz: `layout-rs` places the nodes and edges, and [`Canvas`] draws them.

mod canvas;
mod labels;

use canvas::Canvas;
use labels::Labels;
use layout::gv::parser::ast::{ArrowKind, AttrStmtTarget, EdgeStmt, Graph, NodeId, NodeStmt, Stmt};
use layout::gv::{DotParser, GraphBuilder};

use super::drawing::tooltip_text;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::{Error, Result};

/// In nodes and edges. The layout takes seconds at this size, and grows steeply past it.
const LARGEST_PICTURE: usize = 400;
/// From this size on, the layout does not look for an order with fewer crossings.
const LARGE_PICTURE: usize = 120;

/// Lays out DOT that efsc wrote.
pub fn svg(dot: &str, context: &Context) -> Result<String> {
    // Its lexer takes no name that starts with an underscore.
    let dot = dot.replace("\n  __start0", "\n  start");
    let mut graph = DotParser::new(&dot).process().map_err(Error::refused)?;
    let top = take_top(&mut graph);
    let mut adapter = Adapter::default();
    adapter.adapt(&mut graph);
    if adapter.size > LARGEST_PICTURE {
        return Err(Error::refused(format!(
            "the picture has {} nodes and edges, and without Graphviz {LARGEST_PICTURE} is the most\n\
             install it (`apt install graphviz`, `brew install graphviz`), or use {}",
            adapter.size,
            context.name_of(Setting::WriteAs("dot"))
        )));
    }
    top.inspect(|top| hang_from(top, &mut graph));
    let mut canvas = Canvas::new(adapter.labels);
    // The layout panics on a graph without nodes.
    if adapter.size > 0 {
        let mut builder = GraphBuilder::new();
        builder.visit_graph(&graph);
        builder.get().do_it(false, adapter.size > LARGE_PICTURE, false, &mut canvas);
    }
    Ok(canvas.finish())
}

/// Removes the subgraph that puts a node at the top, since `layout-rs` knows no ranks.
fn take_top(graph: &mut Graph) -> Option<NodeId> {
    let is_top = |it: &Stmt| matches!(it, Stmt::SubGraph(part) if part.name == "top");
    let position = graph.list.list.iter().position(is_top)?;
    let Stmt::SubGraph(top) = graph.list.list.remove(position) else { return None };
    top.list
        .list
        .into_iter()
        .find_map(|it| if let Stmt::Node(node) = it { Some(node.id) } else { None })
}

/// Starts with an unseen edge from `top` to each node that points at it. The layout turns back the
/// last edge of a cycle, and so has no node above `top`.
fn hang_from(top: &NodeId, graph: &mut Graph) {
    let statements = &mut graph.list.list;
    let unseen = statements.iter().filter_map(|statement| {
        let Stmt::Edge(edge) = statement else { return None };
        let leads_up = edge.from.name != top.name && edge.to.first()?.0.name == top.name;
        let mut unseen = EdgeStmt::new(top.clone());
        unseen.insert(edge.from.clone(), ArrowKind::Line);
        unseen.list.list.push(attribute("penwidth", "0"));
        leads_up.then_some(Stmt::Edge(unseen))
    });
    let unseen = Vec::from_iter(unseen);
    let first_edge = statements.iter().take_while(|it| !matches!(it, Stmt::Edge(_))).count();
    statements.splice(first_edge..first_edge, unseen);
}

/// Restates DOT in the few attributes that `layout-rs` knows.
#[derive(Default)]
struct Adapter {
    labels: Labels,
    hides_arrowheads: bool,
    size: usize,
}

impl Adapter {
    fn adapt(&mut self, graph: &mut Graph) {
        for statement in &mut graph.list.list {
            if let Some(caption) = caption(statement, &graph.name) {
                *statement = Stmt::Node(caption);
            }
            let attributes = match statement {
                Stmt::SubGraph(cluster) => {
                    self.adapt(cluster);
                    continue;
                }
                Stmt::Attribute(defaults) => {
                    self.hides_arrowheads |=
                        value(&defaults.list.list, "arrowhead") == Some("none");
                    &mut defaults.list.list
                }
                Stmt::Node(node) => {
                    self.size += 1;
                    &mut node.list.list
                }
                Stmt::Edge(edge) => {
                    self.size += 1;
                    for (_, kind) in edge.to.iter_mut().filter(|_| self.hides_arrowheads) {
                        *kind = ArrowKind::Line;
                    }
                    &mut edge.list.list
                }
            };
            // It takes `width` for the width of the outline.
            attributes.retain(|(name, _)| name != "width" && name != "fontsize");
            if value(attributes, "shape") == Some("none") {
                attributes.extend([attribute("shape", "box"), attribute("width", "0")]);
            }
            if value(attributes, "peripheries") == Some("2") {
                // Its own double shape is always round. The canvas doubles a thick outline instead.
                attributes.push(attribute("width", "2"));
            }
            let tooltip = value(attributes, "labeltooltip").map(tooltip_text);
            for (_, label) in attributes.iter_mut().filter(|(name, _)| name == "label") {
                *label = self.labels.stand_in(label, tooltip.clone());
            }
        }
    }
}

/// The label of a graph or a cluster, as a node without an outline.
fn caption(statement: &Stmt, cluster: &str) -> Option<NodeStmt> {
    let Stmt::Attribute(setting) = statement else { return None };
    let text = value(&setting.list.list, "label")?;
    let mut node = NodeStmt::new(NodeId::new(cluster, &None));
    node.list.list = vec![attribute("label", text), attribute("shape", "none")];
    matches!(setting.target, AttrStmtTarget::Graph).then_some(node)
}

fn value<'a>(attributes: &'a [(String, String)], wanted: &str) -> Option<&'a str> {
    attributes.iter().find(|(name, _)| name == wanted).map(|(_, value)| value.as_str())
}

fn attribute(name: &str, value: &str) -> (String, String) {
    (name.to_owned(), value.to_owned())
}
