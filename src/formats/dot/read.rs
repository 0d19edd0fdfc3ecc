//! From a graph to the automaton that it is a picture of.

use itertools::Itertools;

use super::arrows::{Arrow, arrows};
use super::graph::{Graph, Key};
use super::lexer::Lexer;
use super::marks::{Marks, marks, unmarked_start};
use super::moves::add_moves;
use super::parser::FileParser;
use super::shown::{Owner, shown};
use super::style::{self, Labels};
use crate::Result;
use crate::base::diagnostic::Severity;
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::att::warn_of_zero;
use crate::formats::input::{Input, Read};
use crate::formats::states::NamedStates;
use crate::ir::{Language, StateId};

pub fn read(input: &mut Input) -> Result<Read> {
    let graph = parse(input)?;
    let labels = input.unusual_dialect(|_| style::guess(&graph));
    automaton(&graph, labels, input)
}

pub fn read_as_aalpy(input: &mut Input) -> Result<Read> {
    let graph = parse(input)?;
    let labels = input.unusual_dialect(|_| Labels::Aalpy);
    automaton(&graph, labels, input)
}

fn parse<'a>(input: &mut Input<'a>) -> Result<Graph<'a>> {
    let mut graph = Graph::default();
    let parsed = FileParser::new().parse(&mut graph, Lexer::new(input));
    input.check()?;
    parsed.unwrap_or_else(|error| input.report_syntax_error(error));
    input.check()?;
    if graph.name == super::pushdown::GRAPH_NAME {
        let message =
            "this is the picture of a pushdown automaton; efsc reads those from JFLAP and JSON";
        return Err(input.fail(None, message));
    }
    Ok(graph)
}

fn automaton(graph: &Graph, labels: Labels, input: &mut Input) -> Result<Read> {
    let arrows = arrows(graph, labels, input)?;
    let marks = marks(graph, &arrows);
    let has_final = marks.iter().any(|marks| marks.is_final && !marks.is_decoration);
    let mut states = NamedStates::default();
    let ids = add_states(graph, &marks, has_final, &mut states, input);
    input.check()?;
    if !has_final && labels == Labels::Aalpy {
        refuse_outputs(&arrows, input)?;
    }
    let zero = add_moves(graph, &arrows, labels, &ids, &mut states, input)?;
    input.check()?;
    if !has_final {
        let warning =
            input.report(Severity::Warning, None, "no state is final, so no word is accepted");
        warning.help("a final state has `shape=doublecircle`");
    }
    let initials = match graph.nodes.get_index_of("0") {
        Some(zero) if labels == Labels::Foma => vec![zero],
        _ => initials(graph, &arrows, &marks, input)?,
    };
    let initials = initials.into_iter().filter_map(|node| ids[node]).collect_vec();
    // The option `start` may give a node's own name as well as its label.
    let by_node = (input.options.start.as_deref())
        .filter(|start| states.find(start).is_none())
        .and_then(|start| ids[graph.nodes.get_index_of(start)?]);
    let nfa = states.finish(&initials, input.context)?;
    if let Some(zero) = zero
        && labels == Labels::Fstdraw
        && input.options.chosen::<Labels>().is_none()
    {
        warn_of_zero(&nfa, zero, "fstdraw", input);
    }
    let start = by_node.map(|state| nfa.state_name(state).into_owned());
    Ok(Read { start, ..Language::Automaton(nfa).into() })
}

/// Whether `text` has something on both sides of one of `signs`.
fn is_pair(text: &str, signs: &[char]) -> bool {
    text.split_once(signs).is_some_and(|(a, b)| !a.trim().is_empty() && !b.trim().is_empty())
}

/// AALpy saves its other machines in the same way, with an output or a probability in each label.
fn refuse_outputs(arrows: &[Arrow], input: &mut Input) -> Result<()> {
    let mut labels = arrows.iter().filter_map(|arrow| arrow.label);
    match labels.clone().next() {
        Some(first) if labels.all(|label| is_pair(&label.text, &['/', ':'])) => {
            let message = "no state is final and each edge has an output or a probability: this is \
                a transducer, such as a Mealy machine, or a Markov decision process";
            Err(input.fail(Some(first.span.clone()), message))
        }
        _ => Ok(()),
    }
}

/// Adds a state, named by its label, for each node that is no decoration, and lists them by node.
fn add_states(
    graph: &Graph,
    marks: &[Marks],
    has_final: bool,
    states: &mut NamedStates,
    input: &mut Input,
) -> Vec<Option<StateId>> {
    // Beside final states `q/1` is a name or a weight, and efsc's own states may have any name.
    let may_have_outputs = !has_final && !style::is_efscs_own(graph);
    let ids = graph.nodes.iter().zip(marks).map(|((name, node), marks)| {
        if marks.is_decoration {
            return None;
        }
        let label = graph.value(node.attributes, Key::Label);
        let text = label.map(|label| shown(label, &graph.name, Owner::Node(name)));
        let text = text.as_deref().filter(|text| !text.trim().is_empty()).unwrap_or(name);
        let is_record = graph.text(node.attributes, Key::Shape).ends_with("record");
        let has_output =
            (is_record && text.contains('|')) || (may_have_outputs && is_pair(text, &['/', '|']));
        if has_output && !input.has_errors() {
            let message = "this state has an output, as in a Moore machine, which is a transducer";
            input.error(label.map_or(&node.span, |label| &label.span).clone(), message);
        }
        let state = states.fresh(text);
        if marks.is_final {
            states.builder.set_final(state);
        }
        Some(state)
    });
    ids.collect()
}

fn initials(
    graph: &Graph,
    arrows: &[Arrow],
    marks: &[Marks],
    input: &mut Input,
) -> Result<Vec<usize>> {
    let marked = marks.iter().positions(|it| it.is_initial && !it.is_decoration).collect_vec();
    if !marked.is_empty() {
        return Ok(marked);
    }
    let Some((start, is_marked)) = unmarked_start(graph, arrows, marks) else {
        return Err(input.fail(None, "the graph has no state"));
    };
    if let Some((name, node)) = graph.nodes.get_index(start)
        && !is_marked
        && input.options.start.is_none()
    {
        let message = format!("no start is marked, so `{}` is taken", shortened(name));
        let option = input.context.name_of(Setting::Start);
        let warning = input.warning(node.span.clone(), message);
        warning.help(format!("mark one with an edge from `__start0`, or name it with {option}"));
    }
    Ok(vec![start])
}
