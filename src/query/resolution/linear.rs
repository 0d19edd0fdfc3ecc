//! US programs that are automata in all but notation.

use crate::ir::{Label, Nfa, NfaBuilder, StateId, Tail, UsProgram};

/// The automaton that a US program is already, if no body has a functor or a second atom.
pub fn automaton_of(program: &UsProgram) -> Option<Nfa> {
    let mut nfa = NfaBuilder::default();
    program.names.ids().for_each(|_| _ = nfa.add_state());
    let [end, anything] = [nfa.add_state(), nfa.add_state()];
    nfa.set_final(end);
    nfa.set_final(anything);
    for terminal in program.alphabet.terminals() {
        nfa.add_move(anything, terminal, anything);
    }
    for clause in &program.clauses {
        let target = match (&clause.body[..], clause.tail) {
            ([], Tail::Zero) => end,
            ([], Tail::Variable) => anything,
            ([atom], _) if atom.functors.is_empty() => StateId(atom.predicate.0),
            _ => return None,
        };
        let mut state = StateId(clause.head.predicate.0);
        let (last, others) = match clause.head.functors.split_last() {
            Some((&last, others)) => (last.into(), others),
            None => (Label::EMPTY, &[][..]),
        };
        for &functor in others {
            let next = nfa.add_state();
            nfa.add_move(std::mem::replace(&mut state, next), functor, next);
        }
        nfa.add_move(state, last, target);
    }
    Some(nfa.build(program.alphabet.clone(), StateId(program.start.0)))
}
