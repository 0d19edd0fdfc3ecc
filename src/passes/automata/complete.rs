//! Giving a partial DFA its dead state.

use super::classify::{classify, spell_out};
use super::trim::{breadth_first, restrict};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{ClassId, ClassNfaBuilder, Nfa, StateId, SymbolClasses};

/// The DFA with a move for every state and every symbol of its alphabet, numbered breadth first.
/// It has a dead state only if it needs one.
pub fn complete(dfa: Nfa, context: &Context) -> Result<Nfa> {
    let mut meter = context.pass("adding the dead state");
    let read = dfa.moves.values().iter().filter_map(|step| step.label.terminal());
    let edges = dfa.states().flat_map(|state| dfa.edges_from(state)).map(|edge| edge.terminals);
    let classes = SymbolClasses::new(&dfa.alphabet, read.chain(dfa.alphabet.terminals()), edges);
    let partial = classify(&dfa, &classes, context)?;

    let mut total = ClassNfaBuilder::default();
    total.add_states(partial.state_count());
    // The one state of the empty language is dead already.
    let dead = if partial.finals.is_clear() { dfa.start } else { total.add_state() };
    for state in (0..total.state_count()).map(StateId::new) {
        let given = if state == dead { &[] } else { partial.transitions_from(state) };
        let mut given = given.iter().peekable();
        for class in (0..classes.len()).map(ClassId::new) {
            let target = given.next_if(|step| step.class == class).map_or(dead, |step| step.target);
            total.add_transition(state, class, target);
        }
        meter.memory(total.bytes())?;
    }
    let total = total.build(vec![dfa.start], partial.finals.ones().map(StateId::new));
    let total = restrict(&total, breadth_first(&total).members());
    meter.states(total.state_count())?;
    spell_out(&total, &classes, &dfa.alphabet, context)
}
