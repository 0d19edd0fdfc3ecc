//! An automaton as a file that JFLAP's simulator runs as the same language.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::xml;
use crate::base::context::{Context, Meter};
use crate::base::text::shortened;
use crate::formats::informal::is_empty_word;
use crate::formats::layout::Layout;
use crate::ir::{Alphabet, Label, Nfa, StateId, Terminal};
use crate::{Error, Result};

/// Pixels between states and before the first: room for JFLAP's circles, labels and start arrow.
const SPACING: (usize, usize) = (150, 110);
const MARGIN: usize = 80;

/// Of JFLAP's tools only the simulator knows ranges, so up to the 26 letters of `a-z` get a
/// transition each.
const SHORTEST_RANGE: usize = 27;

/// JFLAP's ranges are of UTF-16 units. One may not cross the surrogates, and the characters of the
/// last block, which take two units, can only be listed.
const BLOCKS: [(char, char); 3] =
    [('\0', '\u{D7FF}'), ('\u{E000}', '\u{FFFF}'), ('\u{10000}', char::MAX)];

pub fn write(nfa: &Nfa, context: &Context) -> Result<String> {
    let mut out = String::from("\t<automaton>\n");
    push_states(&mut out, nfa);
    let meter = &mut context.pass("spelling out ranges");
    for state in nfa.states() {
        let mut push = |target: StateId, label: &str, meter: &mut Meter| {
            push_transition(&mut out, state, target, &[("read", label)]);
            meter.memory(out.len().saturating_mul(2))
        };
        // After a range the simulator takes no empty moves, so the range also leads where they do.
        let mut ranges: BTreeMap<String, Vec<StateId>> = BTreeMap::new();
        for edge in nfa.edges_from(state) {
            if edge.has_empty_move {
                push(edge.target, "", meter)?;
            }
            for &terminal in &edge.terminals {
                for label in labels(terminal, nfa)? {
                    push(edge.target, &label, meter)?;
                    if label.starts_with('[') {
                        ranges.entry(label).or_default().push(edge.target);
                    }
                }
            }
        }
        for (label, targets) in ranges {
            for target in beyond_empty_moves(targets, nfa, meter)? {
                push(target, &label, meter)?;
            }
        }
    }
    Ok(xml::document("fa", &(out + "\t</automaton>\n")))
}

/// `fields` are the tags and the texts of its label.
pub fn push_transition(
    out: &mut String,
    source: StateId,
    target: StateId,
    fields: &[(&str, &str)],
) {
    let _ = writeln!(out, "\t\t<transition>\n\t\t\t<from>{}</from>", source.0);
    let _ = writeln!(out, "\t\t\t<to>{}</to>", target.0);
    for (tag, text) in fields {
        let _ = match *text {
            "" => writeln!(out, "\t\t\t<{tag}/>"),
            text => writeln!(out, "\t\t\t<{tag}>{}</{tag}>", xml::escaped(text)),
        };
    }
    out.push_str("\t\t</transition>\n");
}

pub fn push_states(out: &mut String, nfa: &Nfa) {
    let layout = Layout::of(nfa);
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
}

/// The other states that empty moves reach from these, and that are final or read a symbol.
fn beyond_empty_moves(
    mut rest: Vec<StateId>,
    nfa: &Nfa,
    meter: &mut Meter,
) -> Result<Vec<StateId>> {
    let (mut seen, mut found) = (FxHashSet::from_iter(rest.clone()), Vec::new());
    while let Some(state) = rest.pop() {
        meter.work(nfa.moves_from(state).len())?;
        for step in nfa.moves_from(state) {
            if step.label == Label::EMPTY && seen.insert(step.target) {
                rest.push(step.target);
                found.push(step.target);
            }
        }
    }
    let reads = |state| nfa.moves_from(state).iter().any(|step| step.label != Label::EMPTY);
    found.retain(|&state| nfa.is_final(state) || reads(state));
    found.sort_unstable();
    Ok(found)
}

/// Refuses a token.
pub fn characters(terminal: Terminal, alphabet: &Alphabet) -> Result<RangeInclusive<char>> {
    let (Some(first), Some(last)) = (terminal.first.as_char(), terminal.last.as_char()) else {
        let token = shortened(&alphabet.to_text(terminal.first));
        return Err(Error::refused(format!("JFLAP has only characters, and `{token}` is a token")));
    };
    Ok(first..=last)
}

fn labels(terminal: Terminal, nfa: &Nfa) -> Result<Vec<String>> {
    let (first, last) = characters(terminal, &nfa.alphabet)?.into_inner();
    let label = |first: char, last: char| -> Result<String> {
        let (first, last) = (xml::check_symbol(first)?, xml::check_symbol(last)?);
        let is_plain = first == last && first != '[' && !is_empty_word(first);
        Ok(if is_plain { first.to_string() } else { format!("[{first}-{last}]") })
    };
    let mut labels = Vec::new();
    for (first, last) in BLOCKS.map(|block| (first.max(block.0), last.min(block.1))) {
        if first.len_utf16() == 1 && (first..=last).size_hint().0 >= SHORTEST_RANGE {
            labels.push(label(first, last)?);
        } else {
            for character in first..=last {
                labels.push(label(character, character)?);
            }
        }
    }
    Ok(labels)
}
