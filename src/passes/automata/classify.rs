//! From moves that read symbols to transitions that read classes, and back.

use crate::Result;
use crate::base::context::Context;
use crate::ir::{
    Alphabet, ClassId, ClassNfa, Dfa, Groups, Move, Nfa, StateId, SymbolClasses, Transition,
};

/// The same states over `classes`, which must tell apart all symbols that `nfa` does.
pub fn classify(nfa: &Nfa, classes: &SymbolClasses, context: &Context) -> Result<ClassNfa> {
    let mut meter = context.pass("splitting the alphabet");
    let mut transitions = Groups::with_capacity(nfa.state_count(), nfa.moves.values().len());
    let mut row: Vec<Transition> = Vec::new();
    for state in nfa.states() {
        for &Move { label, target } in nfa.moves_from(state) {
            let read = label.terminal().map_or(&[ClassId::EMPTY][..], |read| classes.meeting(read));
            row.extend(read.iter().map(|&class| Transition { class, target }));
            meter.memory((transitions.values().len() + row.len()) * size_of::<Transition>())?;
        }
        row.sort_unstable();
        row.dedup();
        transitions.push_group(row.iter().copied());
        row.clear();
    }
    Ok(ClassNfa { starts: vec![nfa.start], transitions, finals: nfa.finals.clone() })
}

/// The same states over symbols, and one more at the end unless there is exactly one start.
pub fn spell_out(
    automaton: &ClassNfa,
    classes: &SymbolClasses,
    alphabet: &Alphabet,
    context: &Context,
) -> Result<Nfa> {
    let mut meter = context.pass("spelling out the moves");
    let move_count = automaton.transitions.values().len();
    let (mut moves, mut row) =
        (Groups::with_capacity(automaton.state_count() + 1, move_count), vec![]);
    let mut add_state = |transitions: &[Transition]| {
        classes.append_moves(transitions, &mut row);
        moves.push_group(row.iter().copied());
        row.clear();
        meter.memory(size_of_val(moves.values()))
    };
    automaton.states().try_for_each(|state| add_state(automaton.transitions_from(state)))?;
    let mut finals = automaton.finals.clone();
    let start = if let [start] = automaton.starts[..] {
        start
    } else {
        let entries = automaton.starts.iter();
        let entries = entries.map(|&target| Transition { class: ClassId::EMPTY, target });
        add_state(&entries.collect::<Vec<_>>())?;
        finals.grow(automaton.state_count() + 1);
        StateId::new(automaton.state_count())
    };
    Ok(Nfa { alphabet: alphabet.clone(), start, moves, finals, names: Vec::new() })
}

/// An automaton together with the symbols that its classes stand for.
pub struct Classified<Automaton> {
    pub automaton: Automaton,
    pub classes: SymbolClasses,
}

impl Classified<ClassNfa> {
    pub fn of(nfa: &Nfa, context: &Context) -> Result<Self> {
        let classes = SymbolClasses::of_automata(&nfa.alphabet, &[nfa]);
        Ok(Self { automaton: classify(nfa, &classes, context)?, classes })
    }
}

impl Classified<Dfa> {
    pub fn into_nfa(self, alphabet: &Alphabet, context: &Context) -> Result<Nfa> {
        spell_out(&self.automaton, &self.classes, alphabet, context)
    }
}
