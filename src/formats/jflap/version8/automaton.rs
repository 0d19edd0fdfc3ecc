//! JFLAP 8's finite automata.

use roxmltree::Node;

use super::members;
use super::symbols::{Symbols, terminals};
use crate::Result;
use crate::formats::input::Input;
use crate::formats::jflap::habits::{Lambdas, warn_of_list};
use crate::formats::jflap::states::States;
use crate::formats::jflap::xml;
use crate::ir::{Nfa, StateId, Terminal};

pub fn read(structure: Node, input: &mut Input) -> Result<Nfa> {
    let (mut states, symbols) = read_states(structure, input)?;
    let mut lambdas = Lambdas::default();
    for transition in members(structure, "transition_set", "fsa_trans", input) {
        let [source, target] = ends(transition, &states, input);
        let path = terminals_read(transition, &symbols, &mut states, &mut lambdas, input);
        if let (Some(source), Some(target)) = (source, target) {
            states.named.add_path(source, &path, target);
        }
    }
    finish(states, structure, input)
}

/// The states, and the symbols of the input.
pub fn read_states(structure: Node, input: &mut Input) -> Result<(States, Symbols)> {
    let (mut states, mut symbols) = (States::default(), Symbols::default());
    for symbol in symbols.declare(structure, "input_alph", input) {
        terminals(&symbol, &mut states.named.alphabet, input);
    }
    for state in members(structure, "state_set", "state", input) {
        let Some(id) = xml::required(state, "id", input) else { continue };
        let name = xml::child(state, "name").map(xml::text);
        states.add(xml::text(id).trim(), name.as_deref(), state, input);
    }
    // Without its states, each transition would be another error.
    input.check()?;
    for state in members(structure, "final_states", "state", input) {
        if let Some(state) = find(state, &states, input) {
            states.named.builder.set_final(state);
        }
    }
    Ok((states, symbols))
}

/// The source and the target of a transition. None after an error.
pub fn ends(transition: Node, states: &States, input: &mut Input) -> [Option<StateId>; 2] {
    ["from", "to"].map(|end| find(xml::required(transition, end, input)?, states, input))
}

pub fn terminals_read(
    transition: Node,
    symbols: &Symbols,
    states: &mut States,
    lambdas: &mut Lambdas,
    input: &mut Input,
) -> Vec<Terminal> {
    let Some(label) = xml::required(transition, "input", input) else { return Vec::new() };
    let text = xml::text(label);
    let mut pieces = symbols.cut(&text);
    warn_of_list(&text, pieces.len(), label, input);
    pieces.retain(|piece| !lambdas.is_empty_word(piece, label, input));
    pieces.into_iter().flat_map(|it| terminals(it, &mut states.named.alphabet, input)).collect()
}

/// Gives the states their start.
pub fn finish(states: States, structure: Node, input: &mut Input) -> Result<Nfa> {
    let starts = members(structure, "start_state", "state", input);
    if let Some(&second) = starts.get(1) {
        let message = "JFLAP has one initial state, and takes the first";
        input.warning(xml::tag_span(second), message);
    }
    let start = starts.first().and_then(|&state| find(state, &states, input));
    input.check()?;
    states.finish(start, structure, input)
}

/// The state with the `<id>` that `element` holds. None after an error.
fn find(element: Node, states: &States, input: &mut Input) -> Option<StateId> {
    states.find(xml::required(element, "id", input)?, input)
}
