//! An automaton from JSON.

use std::borrow::Cow;

use super::value::{Object, Value};
use crate::base::text::shortened;
use crate::formats::input::Input;
use crate::formats::states::NamedStates;
use crate::ir::{Alphabet, Label, StateId};

/// The states with their moves, and the start.
pub fn read(
    object: &mut Object,
    alphabet: Alphabet,
    input: &mut Input,
) -> Option<(NamedStates, StateId)> {
    let mut states = states(object, alphabet, input)?;
    for value in object.required("transitions", input)?.array(input)? {
        transition(value, &mut states, input);
    }
    let start = state(object.required("start", input)?, &states, input)?;
    Some((states, start))
}

/// The states, without moves.
pub fn states(object: &mut Object, alphabet: Alphabet, input: &mut Input) -> Option<NamedStates> {
    let mut states = NamedStates::default();
    states.alphabet = alphabet;
    for value in object.required("states", input)?.array(input)? {
        states.state(&name(value, input)?);
    }
    for value in object.required("finals", input)?.array(input)? {
        if let Some(state) = state(value, &states, input) {
            states.builder.set_final(state);
        }
    }
    Some(states)
}

fn transition(value: Value, states: &mut NamedStates, input: &mut Input) -> Option<()> {
    let mut object = value.object(input)?;
    let source = state(object.required("from", input)?, states, input)?;
    let target = state(object.required("to", input)?, states, input)?;
    let label = match object.required("symbol", input)? {
        empty if empty.source() == "null" => Label::EMPTY,
        symbol => symbol.terminal(&mut states.alphabet, input)?.into(),
    };
    states.builder.add_move(source, label, target);
    object.finish(input);
    Some(())
}

/// A program that numbers its states need not quote them.
fn name<'a>(value: Value<'a>, input: &mut Input) -> Option<Cow<'a, str>> {
    let is_number = value.source().bytes().all(|byte| byte.is_ascii_digit());
    if is_number { Some(value.source().into()) } else { value.string(input) }
}

pub fn state(value: Value, states: &NamedStates, input: &mut Input) -> Option<StateId> {
    let name = name(value, input)?;
    states.find(&name).or_else(|| {
        input.error(value.span(), format!("`{}` is not among the `states`", shortened(&name)));
        None
    })
}
