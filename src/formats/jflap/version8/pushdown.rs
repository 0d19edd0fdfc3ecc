//! JFLAP 8's pushdown automata, which list their stack symbols and name the one at the bottom.

use roxmltree::Node;

use super::automaton::{ends, finish, read_states, terminals_read};
use super::members;
use super::symbols::Symbols;
use crate::Result;
use crate::formats::input::Input;
use crate::formats::jflap::habits::Lambdas;
use crate::formats::jflap::xml;
use crate::formats::pushdown::Assembly;
use crate::ir::parts::Acceptance;
use crate::ir::{Pda, StackMove};

pub fn read(structure: Node, input: &mut Input) -> Result<Box<Pda>> {
    let (mut states, symbols) = read_states(structure, input)?;
    let mut stack_symbols = Symbols::default();
    stack_symbols.declare(structure, "stack_alph", input);
    let bottom = members(structure, "BOS_symbol", "value", input).first().map(|&it| xml::text(it));
    input.check()?;
    let Some(bottom) = bottom.as_deref().map(str::trim).filter(|it| !it.is_empty()) else {
        let message = "this pushdown automaton has no symbol for the bottom of its stack";
        return Err(input.fail(Some(xml::tag_span(structure)), message));
    };
    let mut assembly = Assembly::new(bottom, Acceptance::FinalState);
    let mut lambdas = Lambdas::of_pushdown();
    for transition in members(structure, "transition_set", "transition", input) {
        let ends = ends(transition, &states, input);
        let read = terminals_read(transition, &symbols, &mut states, &mut lambdas, input);
        let [pop, push] = ["pop", "push"].map(|tag| {
            let field = xml::required(transition, tag, input)?;
            let text = xml::text(field);
            let mut pieces = stack_symbols.cut(&text);
            pieces.retain(|piece| !lambdas.is_empty_word(piece, field, input));
            Some(assembly.stack_string(pieces))
        });
        if let ([Some(source), Some(target)], Some(pop), Some(push)) = (ends, pop, push) {
            let step = StackMove { source, read, pop, push, target };
            assembly.add_move(step, Some(xml::tag_span(transition)));
        }
    }
    assembly.finish(finish(states, structure, input)?, input)
}
