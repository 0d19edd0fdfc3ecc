//! A pushdown automaton from JSON.

use super::automaton::{state, states};
use super::value::{Object, Value};
use crate::formats::input::Input;
use crate::formats::pushdown::Assembly;
use crate::formats::states::NamedStates;
use crate::ir::parts::Acceptance;
use crate::ir::{Alphabet, StackMove, StateId};

/// The states, the start, and the rest.
pub fn read(
    object: &mut Object,
    alphabet: Alphabet,
    input: &mut Input,
) -> Option<(NamedStates, StateId, Assembly)> {
    let mut states = states(object, alphabet, input)?;
    let bottom = object.required("bottom", input)?.name(input)?;
    let acceptance = match object.optional("acceptance", input) {
        None => Acceptance::FinalState,
        Some(value) => match &*value.string(input)? {
            "final-state" => Acceptance::FinalState,
            "empty-stack" => Acceptance::EmptyStack,
            _ => value.expected("\"final-state\" or \"empty-stack\"", input)?,
        },
    };
    let mut assembly = Assembly::new(&bottom, acceptance);
    for value in object.required("transitions", input)?.array(input)? {
        transition(value, &mut states, &mut assembly, input);
    }
    let start = state(object.required("start", input)?, &states, input)?;
    Some((states, start, assembly))
}

fn transition(
    value: Value,
    states: &mut NamedStates,
    assembly: &mut Assembly,
    input: &mut Input,
) -> Option<()> {
    let mut object = value.object(input)?;
    let source = state(object.required("from", input)?, states, input)?;
    let target = state(object.required("to", input)?, states, input)?;
    let read = object.required("read", input)?.array(input)?;
    let read = read.map(|it| it.terminal(&mut states.alphabet, input)).collect::<Option<_>>()?;
    let [pop, push] = ["pop", "push"].map(|field| {
        let names = object.required(field, input)?.array(input)?.map(|it| it.name(input));
        Some(assembly.stack_string(names.collect::<Option<Vec<_>>>()?))
    });
    let step = StackMove { source, read, pop: pop?, push: push?, target };
    assembly.add_move(step, Some(value.span()));
    object.finish(input);
    Some(())
}
