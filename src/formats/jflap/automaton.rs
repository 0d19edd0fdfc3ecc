//! The finite automata of JFLAP up to version 7.

use itertools::Itertools;
use roxmltree::Node;

use super::habits::{Lambdas, warn_of_list};
use super::states::States;
use super::xml;
use crate::Result;
use crate::base::setting::Setting;
use crate::formats::input::Input;
use crate::formats::lookalikes::typographic_help;
use crate::formats::word::Split;
use crate::ir::{Alphabet, Nfa, StateId, Terminal};

pub fn read(root: Node, input: &mut Input) -> Result<Nfa> {
    let (automaton, mut states, initial) = read_states(root, input);
    let mut lambdas = Lambdas::default();
    for transition in xml::children(automaton, "transition") {
        let [source, target] = ends(transition, &states, input);
        let terminals = terminals(transition, &mut states.named.alphabet, &mut lambdas, input);
        if let (Some(source), Some(target)) = (source, target) {
            states.named.add_path(source, &terminals, target);
        }
    }
    states.finish(initial, automaton, input)
}

/// The source and the target of a transition. None after an error.
pub fn ends(transition: Node, states: &States, input: &mut Input) -> [Option<StateId>; 2] {
    ["from", "to"].map(|end| states.find(xml::required(transition, end, input)?, input))
}

/// The element that holds the automaton, its states, and the initial one.
pub fn read_states<'a, 'i>(
    root: Node<'a, 'i>,
    input: &mut Input,
) -> (Node<'a, 'i>, States, Option<StateId>) {
    // Before version 6 there was no <automaton>.
    let automaton = xml::child(root, "automaton").unwrap_or(root);
    let (mut states, mut initials) = (States::default(), Vec::new());
    for element in xml::children(automaton, "state") {
        let Some(id) = element.attribute("id").map(str::trim) else {
            input.error(xml::tag_span(element), "this <state> has no id");
            continue;
        };
        let state = states.add(id, element.attribute("name"), element, input);
        initials.extend(xml::child(element, "initial").map(|mark| (id, state, mark)));
        if xml::child(element, "final").is_some() {
            states.named.builder.set_final(state);
        }
    }
    // JFLAP goes through the states in the order of their ids, and each mark replaces the last.
    let initial = initials.iter().max_by_key(|(id, ..)| id.parse::<i32>().ok());
    if let Some(&(_, _, mark)) =
        initial.filter(|_| initials.len() > 1 && input.options.start.is_none())
    {
        let option = input.context.name_of(Setting::Start);
        let message = "several states are initial; as in JFLAP, only the last by its id counts";
        input.warning(mark.range(), message).help(format!("{option} chooses another"));
    }
    (automaton, states, initial.map(|initial| initial.1))
}

/// What a transition reads, one terminal after another.
fn terminals(
    transition: Node,
    alphabet: &mut Alphabet,
    lambdas: &mut Lambdas,
    input: &mut Input,
) -> Vec<Terminal> {
    let foreign = ["pop", "push", "write", "move", "transout"];
    if let Some(element) = foreign.into_iter().find_map(|tag| xml::child(transition, tag)) {
        let message = "this belongs to a pushdown automaton, a transducer or a Turing machine";
        input.error(xml::tag_span(element), message);
    }
    let Some(label) = xml::required(transition, "read", input) else { return Vec::new() };
    let text = xml::text(label);
    let mut symbols = text.split_inclusive(|_| true).collect_vec();
    match text.chars().collect_vec()[..] {
        ['[', first, '-', last, ']'] if first <= last => {
            return vec![alphabet.add_range(first, last)];
        }
        [_, _, ..] if text.contains('[') => {
            let message = "expected a range, such as [a-z], as the whole label";
            input.error(label.range(), message).help = typographic_help(&text);
        }
        _ if input.options.split == Some(Split::Tokens) => {
            symbols = text.split_whitespace().collect();
        }
        _ => warn_of_list(&text, symbols.len(), label, input),
    }
    symbols.retain(|symbol| !lambdas.is_empty_word(symbol, label, input));
    symbols.into_iter().map(|symbol| Terminal::single(alphabet.add_text(symbol))).collect()
}
