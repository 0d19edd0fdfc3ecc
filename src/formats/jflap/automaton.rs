//! JFLAP's finite automata.

use std::fmt::Write;

use itertools::Itertools;
use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::xml;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::informal::{is_empty_word, spells_empty_word};
use crate::formats::input::Input;
use crate::formats::layout::Layout;
use crate::formats::lookalikes::typographic_help;
use crate::formats::states::NamedStates;
use crate::formats::word::Split;
use crate::ir::{Nfa, StateId, Terminal};
use crate::{Error, Result};

pub fn read(root: Node, input: &mut Input) -> Result<Nfa> {
    // Before version 6 there was no <automaton>.
    let automaton = xml::child(root, "automaton").unwrap_or(root);
    let mut states = NamedStates::default();
    let mut by_id: FxHashMap<&str, StateId> = FxHashMap::default();
    let mut initials = Vec::new();
    for element in xml::children(automaton, "state") {
        let Some(id) = element.attribute("id").map(str::trim) else {
            input.error(xml::tag_span(element), "this <state> has no id");
            continue;
        };
        let name = element.attribute("name").filter(|name| !name.is_empty());
        let state = states.fresh(&name.map_or_else(|| format!("q{id}"), str::to_owned));
        if by_id.insert(id, state).is_some() {
            input.error(
                xml::tag_span(element),
                format!("another state has the id {}", shortened(id)),
            );
        }
        initials.extend(xml::child(element, "initial").map(|_| state));
        if xml::child(element, "final").is_some() {
            states.builder.set_final(state);
        }
    }
    for transition in xml::children(automaton, "transition") {
        let [source, target] = ["from", "to"].map(|end| {
            let element = xml::required(transition, end, input)?;
            let id = xml::text(element);
            by_id.get(id.trim()).copied().or_else(|| {
                input.error(
                    element.range(),
                    format!("no state has the id {}", shortened(id.trim())),
                );
                None
            })
        });
        let terminals = terminals(transition, &mut states, input);
        if let (Some(source), Some(target)) = (source, target) {
            states.add_path(source, &terminals, target);
        }
    }
    if initials.is_empty() && input.options.start.is_none() {
        let option = input.context.name_of(Setting::Start);
        let error = input.error(xml::tag_span(automaton), "this automaton has no initial state");
        error.help(format!("mark one in JFLAP, or name it with {option}"));
    }
    states.finish(&initials, input.context)
}

/// What a transition reads, one terminal after another.
fn terminals(transition: Node, states: &mut NamedStates, input: &mut Input) -> Vec<Terminal> {
    let foreign = ["pop", "push", "write", "move", "transout"];
    if let Some(element) = foreign.into_iter().find_map(|tag| xml::child(transition, tag)) {
        let message = "this belongs to a pushdown automaton, a transducer or a Turing machine";
        input.error(xml::tag_span(element), message);
    }
    let Some(element) = xml::required(transition, "read", input) else { return Vec::new() };
    let (text, span) = (xml::text(element), element.range());
    let alphabet = &mut states.alphabet;
    let characters = text.chars().collect_vec();
    match characters[..] {
        ['[', first, '-', last, ']'] if first <= last => {
            return vec![alphabet.add_range(first, last)];
        }
        [_, _, ..] if text.contains('[') => {
            let error = input.error(span, "expected a range, such as [a-z], as the whole label");
            error.help = typographic_help(&text);
        }
        _ if input.options.split == Some(Split::Tokens) => {
            let tokens = text.split_whitespace().filter(|token| !spells_empty_word(token));
            return tokens.map(|token| Terminal::single(alphabet.add_text(token))).collect();
        }
        [_, _, ..] if text.contains([',', ' ', '+', '|']) => {
            let message = format!(
                "as in JFLAP, `{}` is read as {} symbols in turn",
                shortened(&text),
                characters.len()
            );
            input.warning(span, message).help("give each symbol a transition of its own");
        }
        _ => {}
    }
    let symbols = characters.into_iter().filter(|&character| !is_empty_word(character));
    symbols.map(|character| alphabet.add_range(character, character)).collect()
}

/// Pixels between states and before the first: room for JFLAP's circles, labels and start arrow.
const SPACING: (usize, usize) = (150, 110);
const MARGIN: usize = 80;

pub fn write(nfa: &Nfa, _: &Context) -> Result<String> {
    let layout = Layout::of(nfa);
    let mut out = String::from("\t<automaton>\n");
    for state in nfa.states() {
        let name = if nfa.names.is_empty() {
            format!("q{}", state.0)
        } else {
            xml::escaped(&nfa.state_name(state))
        };
        let (column, half_rows) = layout.position(state);
        let (x, y) = (MARGIN + column * SPACING.0, MARGIN + half_rows * SPACING.1 / 2);
        let _ = writeln!(out, "\t\t<state id=\"{}\" name=\"{name}\">", state.0);
        let _ = writeln!(out, "\t\t\t<x>{x}.0</x>\n\t\t\t<y>{y}.0</y>");
        out.push_str(if state == nfa.start { "\t\t\t<initial/>\n" } else { "" });
        out.push_str(if nfa.is_final(state) { "\t\t\t<final/>\n" } else { "" });
        out.push_str("\t\t</state>\n");
    }
    for state in nfa.states() {
        for edge in nfa.edges_from(state) {
            let mut labels =
                if edge.has_empty_move { vec!["<read/>".to_owned()] } else { Vec::new() };
            for &terminal in &edge.terminals {
                push_labels(&mut labels, terminal, nfa)?;
            }
            for label in labels {
                let ends = format!("<from>{}</from>\n\t\t\t<to>{}</to>", state.0, edge.target.0);
                let _ = writeln!(
                    out,
                    "\t\t<transition>\n\t\t\t{ends}\n\t\t\t{label}\n\t\t</transition>"
                );
            }
        }
    }
    Ok(xml::document("fa", &(out + "\t</automaton>\n")))
}

/// Of JFLAP's tools only the simulator knows ranges, so up to the 26 letters of `a-z` get a
/// transition each.
const SHORTEST_RANGE: usize = 27;

fn push_labels(labels: &mut Vec<String>, terminal: Terminal, nfa: &Nfa) -> Result<()> {
    let (Some(first), Some(last)) = (terminal.first.as_char(), terminal.last.as_char()) else {
        let token = shortened(&nfa.alphabet.to_text(terminal.first));
        return Err(Error::refused(format!("JFLAP has only characters, and `{token}` is a token")));
    };
    let mut push = |first: char, last: char| -> Result<()> {
        let (first, last) = (xml::check_symbol(first)?, xml::check_symbol(last)?);
        let is_plain = first == last && first != '[' && !is_empty_word(first);
        let label = if is_plain { first.to_string() } else { format!("[{first}-{last}]") };
        labels.push(format!("<read>{}</read>", xml::escaped(&label)));
        Ok(())
    };
    if terminal.symbol_count() < SHORTEST_RANGE {
        (first..=last).try_for_each(|character| push(character, character))
    } else {
        push(first, last)
    }
}
