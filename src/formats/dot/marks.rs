//! How pictures mark the start and the final states, for which DOT has no words.

use super::arrows::Arrow;
use super::graph::{Attributes, Graph, Key};
use super::label::is_empty_move;

#[derive(Clone, Copy, Default)]
pub struct Marks {
    /// The node is no state: it is only there for an arrow to start or end at, or as a caption.
    pub is_decoration: bool,
    pub is_initial: bool,
    pub is_final: bool,
}

/// The marks of each node.
pub fn marks(graph: &Graph, arrows: &[Arrow]) -> Vec<Marks> {
    let mut incidences = vec![Incidence::default(); graph.nodes.len()];
    for arrow in arrows {
        let text = arrow.label.map_or("", |label| label.text.trim());
        let is_from_nowhere = is_hidden(graph, graph.nodes[arrow.source].attributes);
        let is_pointer = arrow.label.is_none()
            || is_start_word(text)
            || (is_from_nowhere && is_empty_move(text));
        incidences[arrow.source].has_outgoing = true;
        incidences[arrow.source].has_transition |= !is_pointer;
        incidences[arrow.target].has_incoming = true;
        incidences[arrow.target].has_transition |= arrow.label.is_some();
    }
    let nodes = graph.nodes.iter().zip(incidences);
    let mut marks: Vec<Marks> = nodes
        .map(|((name, node), incidence)| {
            let is_final = is_double(graph, node.attributes);
            let is_hidden = is_hidden(graph, node.attributes);
            let label = graph.value(node.attributes, Key::Label);
            let is_blank = label.is_some_and(|label| label.text.trim().is_empty());
            let is_named_start = !is_final && (name.is_empty() || is_blank || is_start_word(name));
            let is_passed =
                incidence.has_transition || (incidence.has_incoming && incidence.has_outgoing);
            Marks {
                is_decoration: name.starts_with("__start")
                    || (!is_passed
                        && (is_hidden || (is_named_start && incidence.is_bare_source()))),
                is_initial: graph.has_style(node.attributes, &["initial"]),
                is_final,
            }
        })
        .collect();
    for &Arrow { source, target, .. } in arrows {
        marks[target].is_initial |= marks[source].is_decoration;
        marks[source].is_final |= marks[target].is_decoration;
    }
    marks
}

#[derive(Clone, Copy, Default)]
struct Incidence {
    has_incoming: bool,
    has_outgoing: bool,
    /// Some arrow at the node reads something.
    has_transition: bool,
}

impl Incidence {
    fn is_bare_source(self) -> bool {
        self.has_outgoing && !self.has_incoming
    }
}

fn is_start_word(text: &str) -> bool {
    let word = text.trim_matches(|c: char| !c.is_alphabetic());
    ["start", "init", "initial"].iter().any(|known| word.eq_ignore_ascii_case(known))
}

fn is_double(graph: &Graph, attributes: Attributes) -> bool {
    let shape = graph.text(attributes, Key::Shape).to_ascii_lowercase();
    let peripheries = graph.text(attributes, Key::Peripheries).parse::<u32>();
    peripheries.map_or(shape.starts_with("double"), |count| count > 1)
        || graph.has_style(attributes, &["accepting"])
}

fn is_hidden(graph: &Graph, attributes: Attributes) -> bool {
    let shape = graph.text(attributes, Key::Shape).to_ascii_lowercase();
    matches!(&*shape, "none" | "point" | "plaintext" | "plain")
        || graph.has_style(attributes, &["invis", "invisible"])
        || graph.text(attributes, Key::Peripheries) == "0"
}

/// The likeliest start where no arrow points at one: OpenFst's bold state, the state numbered 0,
/// or the source of the first edge. True if it is marked, and so no guess.
pub fn unmarked_start(graph: &Graph, arrows: &[Arrow], marks: &[Marks]) -> Option<(usize, bool)> {
    let states = || (0..graph.nodes.len()).filter(|&node| !marks[node].is_decoration);
    let bold = states().filter(|&node| graph.has_style(graph.nodes[node].attributes, &["bold"]));
    if let [only] = bold.take(2).collect::<Vec<_>>()[..] {
        return Some((only, true));
    }
    let names = graph.nodes.keys().zip(marks).map(|(name, marks)| {
        let is_zero = name.trim_start_matches(|c: char| !c.is_ascii_digit()) == "0";
        !marks.is_decoration && (is_zero || is_start_word(name))
    });
    let numbered = { names }.position(|fits| fits);
    let first = arrows.iter().map(|arrow| arrow.source).find(|&node| !marks[node].is_decoration);
    Some((numbered.or(first).or_else(|| states().next())?, false))
}
