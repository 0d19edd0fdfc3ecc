//! The basis A⁰ of a US program: a chain of states for each clause head (section 4.1).

use crate::Result;
use crate::base::context::Context;
use crate::ir::{
    ClassId, ClassNfa, ClassNfaBuilder, NameId, StateId, SymbolClasses, Tail, Terminal, UsProgram,
};

/// A body atom `q(h(X))`.
pub struct Literal {
    pub predicate: StateId,
    pub functors: Vec<ClassId>,
}

/// A clause that has a body: `bottom` accepts whatever all its literals hold of.
pub struct Implication {
    pub bottom: StateId,
    pub body: Vec<Literal>,
}

pub struct Basis {
    /// The predicate states, numbered as the predicates are, and then the derived states.
    pub automaton: ClassNfa,
    pub implications: Vec<Implication>,
}

impl Basis {
    pub fn has_conjunctions(&self) -> bool {
        self.implications.iter().any(|implication| implication.body.len() > 1)
    }

    /// Whether `state` can neither read nor accept, so that it has to take an empty move.
    pub fn is_idle(&self, state: StateId) -> bool {
        self.automaton.transitions_from(state).is_empty() && !self.automaton.is_final(state)
    }
}

/// A class for each functor, and one for the symbols of the alphabet that no clause mentions.
pub fn functor_classes(program: &UsProgram) -> SymbolClasses {
    let atoms = program.clauses.iter().flat_map(|clause| clause.body.iter().chain([&clause.head]));
    let functors = atoms.flat_map(|atom| &atom.functors).copied().map(Terminal::single);
    let terminals = functors.clone().chain(program.alphabet.terminals());
    SymbolClasses::new(&program.alphabet, terminals, functors.map(Some))
}

fn predicate_state(predicate: NameId) -> StateId {
    StateId(predicate.0)
}

/// The basis of the clauses whose predicate `is_wanted`.
pub fn basis(
    program: &UsProgram,
    classes: &SymbolClasses,
    is_wanted: impl Fn(NameId) -> bool,
    context: &Context,
) -> Result<Basis> {
    let mut meter = context.pass("building the basis");
    let class_of = |&functor| classes.class_of(functor).expect("every functor has a class");
    let mut states = ClassNfaBuilder::default();
    states.add_states(program.names.len());
    let (mut finals, mut implications) = (Vec::new(), Vec::new());
    for clause in program.clauses.iter().filter(|clause| is_wanted(clause.head.predicate)) {
        let mut bottom = predicate_state(clause.head.predicate);
        for functor in &clause.head.functors {
            let derived = states.add_state();
            states.add_transition(bottom, class_of(functor), derived);
            bottom = derived;
        }
        if clause.body.is_empty() {
            finals.push(bottom);
            if clause.tail == Tail::Variable {
                let every_class = (0..classes.len()).map(ClassId::new);
                every_class.for_each(|class| states.add_transition(bottom, class, bottom));
            }
        } else {
            let body = clause.body.iter().map(|atom| Literal {
                predicate: predicate_state(atom.predicate),
                functors: atom.functors.iter().map(class_of).collect(),
            });
            implications.push(Implication { bottom, body: body.collect() });
        }
        meter.memory(states.bytes())?;
    }
    let automaton = states.build(vec![predicate_state(program.start)], finals);
    Ok(Basis { automaton, implications })
}
