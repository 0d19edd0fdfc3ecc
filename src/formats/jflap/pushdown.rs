//! The pushdown automata of JFLAP up to version 7.
//!
//! Its stack starts as `Z`, each character is a symbol, and the first of a string is the top. Unlike
//! its finite automata, these have no ranges. The file does not say how the automaton accepts.

use roxmltree::Node;

use super::automaton::{ends, read_states};
use super::habits::{Lambdas, warn_of_list};
use super::xml;
use crate::Result;
use crate::formats::input::Input;
use crate::formats::pushdown::Assembly;
use crate::formats::word::Split;
use crate::ir::parts::Acceptance;
use crate::ir::{Pda, StackMove, Terminal};

pub const BOTTOM: &str = "Z";

pub fn read(root: Node, input: &mut Input) -> Result<Box<Pda>> {
    let (automaton, mut states, initial) = read_states(root, input);
    let mut assembly = Assembly::new(BOTTOM, Acceptance::FinalState);
    let mut lambdas = Lambdas::of_pushdown();
    for transition in xml::children(automaton, "transition") {
        let ends = ends(transition, &states, input);
        let [read, pop, push] =
            ["read", "pop", "push"].map(|tag| symbols(transition, tag, &mut lambdas, input));
        let read = read.iter().map(|it| Terminal::single(states.named.alphabet.add_text(it)));
        let (read, [pop, push]) = (read.collect(), [pop, push].map(|it| assembly.stack_string(it)));
        if let [Some(source), Some(target)] = ends {
            let step = StackMove { source, read, pop, push, target };
            assembly.add_move(step, Some(xml::tag_span(transition)));
        }
    }
    assembly.finish(states.finish(initial, automaton, input)?, input)
}

/// The symbols in one field of a transition. To JFLAP, a field that is left out is empty.
fn symbols(
    transition: Node,
    tag: &'static str,
    lambdas: &mut Lambdas,
    input: &mut Input,
) -> Vec<String> {
    let field = xml::child(transition, tag).and_then(|_| xml::required(transition, tag, input));
    let Some(field) = field else { return Vec::new() };
    let text = xml::text(field);
    let mut symbols: Vec<&str> = text.split_inclusive(|_| true).collect();
    match tag {
        "read" if input.options.split == Some(Split::Tokens) => {
            symbols = text.split_whitespace().collect();
        }
        "read" => warn_of_list(&text, symbols.len(), field, input),
        _ => {}
    }
    symbols.retain(|symbol| !lambdas.is_empty_word(symbol, field, input));
    symbols.into_iter().map(str::to_owned).collect()
}
