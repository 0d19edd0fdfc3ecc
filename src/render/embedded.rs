//! SVG without Graphviz, laid out by `layout-rs`.

use layout::backends::svg::SVGWriter;
use layout::gv::{DotParser, GraphBuilder};

use crate::{Error, Result};

/// Lays out DOT that efsc wrote.
pub fn svg(dot: &str) -> Result<String> {
    let graph = DotParser::new(dot).process().map_err(Error::refused)?;
    let mut builder = GraphBuilder::new();
    builder.visit_graph(&graph);
    let mut writer = SVGWriter::new();
    builder.get().do_it(false, false, false, &mut writer);
    Ok(writer.finalize())
}
