//! Automata as the textbooks build them, with their names for states and each step explained.

mod elimination;
mod expression;
mod machine;
mod refinement;
mod source;
mod subsets;
mod thompson;

use self::machine::Machine;
use super::forms;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Language, Nfa};
use crate::passes::form::Method;
use crate::passes::lesson::{Lesson, Listing};

/// Thompson's automaton of an expression. For a US program the textbook is the paper.
pub fn enfa(language: &Language, context: &Context) -> Result<Nfa> {
    match language {
        Language::Us(_) => return forms::enfa(language, Some(Method::Classic), context),
        Language::Automaton(_) => context.explain(|| {
            let explanation = "The source is an automaton already, so there is nothing to build.";
            Lesson::new("the automaton", explanation, language.clone()).with_listing(Listing::Whole)
        }),
        _ => {}
    }
    source::automaton(language, context)
}

/// Each state is named by its set. The empty set is a state only if the DFA is to be complete.
pub fn dfa(language: &Language, is_complete: bool, context: &Context) -> Result<Nfa> {
    let nfa = Machine::of(&source::automaton(language, context)?, context)?;
    subsets::determinise(&nfa, is_complete, context)?.to_nfa(context)
}

/// Each state is named by the states that it merges.
pub fn min_dfa(language: &Language, is_complete: bool, context: &Context) -> Result<Nfa> {
    let mut machine = Machine::of(&source::automaton(language, context)?, context)?;
    if !machine.automaton.is_deterministic() {
        machine =
            subsets::lettered(subsets::determinise(&machine, is_complete, context)?, context)?;
    }
    refinement::minimise(machine, is_complete, context)?.to_nfa(context)
}

/// The pattern that is left when the states are eliminated in the order of their names.
pub fn regex(language: &Language, context: &Context) -> Result<String> {
    elimination::regex(&Machine::of(&source::automaton(language, context)?, context)?, context)
}
