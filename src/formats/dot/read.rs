//! From a graph to the automaton that it is a picture of.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::graph::{Arrow, Graph, Key};
use super::label::{self, Entry};
use super::lexer::{Id, Lexer};
use super::marks::{Marks, marks, unmarked_start};
use super::parser::FileParser;
use super::shown::shown;
use crate::Result;
use crate::base::diagnostic::{Severity, Span};
use crate::base::setting::Setting;
use crate::base::text::{only_char, shortened};
use crate::formats::input::{Input, Read};
use crate::formats::states::NamedStates;
use crate::formats::word::Split;
use crate::ir::{Label, Language, StateId, Terminal};

pub fn read(input: &mut Input) -> Result<Read> {
    let mut graph = Graph::default();
    let parsed = FileParser::new().parse(&mut graph, Lexer::new(input));
    input.check()?;
    parsed.unwrap_or_else(|error| input.report_syntax_error(error));
    input.check()?;
    let arrows = arrows(&graph, input)?;
    let marks = marks(&graph, &arrows);
    let mut states = NamedStates::default();
    let ids = add_states(&graph, &marks, &mut states, input);
    add_moves(&graph, &arrows, &ids, &mut states, input)?;
    input.check()?;
    if !marks.iter().any(|marks| marks.is_final && !marks.is_decoration) {
        let warning =
            input.report(Severity::Warning, None, "no state is final, so no word is accepted");
        warning.help("a final state has `shape=doublecircle`");
    }
    let initials = initials(&graph, &arrows, &marks, input)?;
    let initials = initials.into_iter().filter_map(|node| ids[node]).collect_vec();
    // The option `start` may give a node's own name as well as its label.
    let by_node = (input.options.start.as_deref())
        .filter(|start| states.find(start).is_none())
        .and_then(|start| ids[graph.nodes.get_index_of(start)?]);
    let nfa = states.finish(&initials, input.context)?;
    let start = by_node.map(|state| nfa.state_name(state).into_owned());
    Ok(Read { start, ..Language::Automaton(nfa).into() })
}

fn arrows<'g>(graph: &'g Graph, input: &mut Input) -> Result<Vec<Arrow<'g>>> {
    let mut meter = input.context.pass("reading");
    let mut arrows = Vec::with_capacity(graph.bundles.len());
    for bundle in graph.bundles.iter().filter(|it| !graph.has_style(it.attributes, &["invis"])) {
        let labels = [Key::Label, Key::OuterLabel].map(|key| graph.value(bundle.attributes, key));
        let label = labels.into_iter().flatten().find(|label| !label.text.trim().is_empty());
        let (sources, targets) = (graph.members(&bundle.sources), graph.members(&bundle.targets));
        let count = sources.len().saturating_mul(targets.len()).saturating_add(arrows.len());
        meter.memory(count.saturating_mul(2 * size_of::<Arrow>()))?;
        let direction = graph.text(bundle.attributes, Key::Direction);
        for (&source, &target) in sources.iter().cartesian_product(targets) {
            if direction != "back" {
                arrows.push(Arrow { source, target, label, bundle });
            }
            if matches!(direction, "back" | "both") {
                arrows.push(Arrow { source: target, target: source, label, bundle });
            }
        }
    }
    let mut repeated =
        arrows.iter().filter(|_| graph.is_strict).duplicates_by(|it| (it.source, it.target));
    if let Some(arrow) = repeated.next() {
        let message = "a `strict` graph shows one edge between two nodes, and efsc reads them all";
        input.warning(arrow.bundle.span.clone(), message);
    }
    drop(repeated);
    Ok(arrows)
}

/// Adds a state, named by its label, for each node that is no decoration, and lists them by node.
fn add_states(
    graph: &Graph,
    marks: &[Marks],
    states: &mut NamedStates,
    input: &mut Input,
) -> Vec<Option<StateId>> {
    let ids = graph.nodes.iter().zip(marks).map(|((name, node), marks)| {
        let label = graph.value(node.attributes, Key::Label).filter(|_| !marks.is_decoration);
        let text = label.map(|label| shown(label, name)).filter(|text| !text.trim().is_empty());
        let is_record = graph.text(node.attributes, Key::Shape).ends_with("record");
        if is_record && !input.has_errors() && text.as_ref().is_some_and(|text| text.contains('|'))
        {
            let message = "this state has an output, as in a Moore machine, which is a transducer";
            input.error(node.span.clone(), message);
        }
        let state =
            (!marks.is_decoration).then(|| states.fresh(text.as_deref().unwrap_or(name)))?;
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

fn add_moves(
    graph: &Graph,
    arrows: &[Arrow],
    ids: &[Option<StateId>],
    states: &mut NamedStates,
    input: &mut Input,
) -> Result<()> {
    let mut meter = input.context.pass("reading");
    let mut known: FxHashMap<&str, Vec<Path>> = FxHashMap::default();
    let mut words = Vec::new();
    for arrow in arrows {
        let (Some(source), Some(target)) = (ids[arrow.source], ids[arrow.target]) else { continue };
        let Some(label) = arrow.label else {
            if !graph.has_style(arrow.bundle.attributes, &["dashed", "dotted"]) {
                let error = input.error(arrow.bundle.span.clone(), "this edge has no label");
                error.help("an empty move has `label=\"ε\"`, and an arrow to the start comes from `__start0`");
            }
            states.builder.add_move(source, Label::EMPTY, target);
            continue;
        };
        let paths =
            known.entry(&label.text).or_insert_with(|| paths(label, &mut words, states, input));
        for path in paths {
            states.add_path(source, path, target);
            meter.states(states.builder.state_count())?;
        }
    }
    let is_symbol = |letter: char| states.alphabet.contains(Terminal::from_char(letter).first);
    if let Some((word, span)) = words.into_iter().find(|(word, _)| word.chars().all(is_symbol)) {
        let option = input.context.name_of(Setting::Chars);
        let note = input.note(span, format!("`{}` is read as one symbol", shortened(&word)));
        note.help(format!("with {option} it is its characters in turn"));
    }
    Ok(())
}

/// The terminals that one entry of an edge's label reads in turn.
type Path = Vec<Terminal>;

/// A path for each entry of `label`. Entries that may have meant several symbols go into `words`.
fn paths(
    label: &Id,
    words: &mut Vec<(String, Span)>,
    states: &mut NamedStates,
    input: &mut Input,
) -> Vec<Path> {
    let (text, split, alphabet) = (shown(label, ""), input.options.split, &mut states.alphabet);
    let entries = label::entries(&text, &label.span, input);
    if entries.is_empty() {
        input.error(label.span.clone(), "this label has no symbol");
    }
    let path = |entry| match entry {
        Entry::Empty => Vec::new(),
        Entry::Range(first, last) => vec![alphabet.add_range(first, last)],
        Entry::Word(word) if split == Some(Split::Chars) => {
            word.chars().map(|letter| alphabet.add_range(letter, letter)).collect()
        }
        Entry::Word(word) => {
            if split.is_none() && only_char(&word).is_none() {
                words.push((word.to_string(), label.span.clone()));
            }
            vec![Terminal::single(alphabet.add_text(&word))]
        }
        Entry::Quoted(text) => vec![Terminal::single(alphabet.add_text(&text))],
    };
    entries.into_iter().map(path).collect()
}
