//! A language in any of its notations.

use super::{Alphabet, Cfg, Csg, Efs, Names, Nfa, Pda, UsProgram};

#[derive(Clone, Debug)]
pub enum Language {
    Efs(Efs),
    Us(UsProgram),
    Cfg(Cfg),
    Automaton(Nfa),
    Csg(Csg),
    Pda(Box<Pda>),
}

/// The notation that a language is held in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// An elementary formal system.
    Efs,
    /// A unary string logic program.
    Us,
    /// A context-free grammar.
    Cfg,
    /// A finite automaton.
    Automaton,
    /// A grammar of type 0 or 1, whose rules can have any left side.
    Csg,
    /// A pushdown automaton.
    Pda,
}

impl Kind {
    /// Its name, which is the value of `kind` in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Efs => "efs",
            Kind::Us => "us",
            Kind::Cfg => "cfg",
            Kind::Automaton => "automaton",
            Kind::Csg => "csg",
            Kind::Pda => "pda",
        }
    }

    /// The kind as a sentence names it.
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Kind::Efs => "an EFS",
            Kind::Us => "a US program",
            Kind::Cfg => "a grammar",
            Kind::Automaton => "an automaton",
            Kind::Csg => "a grammar of type 0 or 1",
            Kind::Pda => "a pushdown automaton",
        }
    }
}

impl Language {
    pub fn kind(&self) -> Kind {
        match self {
            Language::Efs(_) => Kind::Efs,
            Language::Us(_) => Kind::Us,
            Language::Cfg(_) => Kind::Cfg,
            Language::Automaton(_) => Kind::Automaton,
            Language::Csg(_) => Kind::Csg,
            Language::Pda(_) => Kind::Pda,
        }
    }

    pub fn alphabet(&self) -> &Alphabet {
        match self {
            Language::Efs(efs) => &efs.alphabet,
            Language::Us(program) => &program.alphabet,
            Language::Cfg(grammar) => &grammar.alphabet,
            Language::Automaton(nfa) => &nfa.alphabet,
            Language::Csg(grammar) => &grammar.alphabet,
            Language::Pda(pda) => pda.alphabet(),
        }
    }

    pub fn alphabet_mut(&mut self) -> &mut Alphabet {
        match self {
            Language::Efs(efs) => &mut efs.alphabet,
            Language::Us(program) => &mut program.alphabet,
            Language::Cfg(grammar) => &mut grammar.alphabet,
            Language::Automaton(nfa) => &mut nfa.alphabet,
            Language::Csg(grammar) => &mut grammar.alphabet,
            Language::Pda(pda) => pda.alphabet_mut(),
        }
    }

    /// The predicates or nonterminals. An automaton has none.
    pub fn names(&self) -> Option<&Names> {
        match self {
            Language::Efs(efs) => Some(&efs.names),
            Language::Us(program) => Some(&program.names),
            Language::Cfg(grammar) => Some(&grammar.names),
            Language::Csg(grammar) => Some(&grammar.names),
            Language::Automaton(_) | Language::Pda(_) => None,
        }
    }

    /// The context-free grammar that it is, or that it has if it is a pushdown automaton.
    pub fn grammar(&self) -> Option<&Cfg> {
        match self {
            Language::Cfg(grammar) => Some(grammar),
            Language::Pda(pda) => Some(pda.grammar()),
            _ => None,
        }
    }

    /// The number of the start's arguments.
    pub fn arity(&self) -> usize {
        if let Language::Efs(efs) = self { efs.arities()[efs.start.index()] } else { 1 }
    }

    pub fn start_name(&self) -> String {
        match self {
            Language::Efs(efs) => efs.names[efs.start].to_owned(),
            Language::Us(program) => program.names[program.start].to_owned(),
            Language::Cfg(grammar) => grammar.names[grammar.start].to_owned(),
            Language::Automaton(nfa) => nfa.state_name(nfa.start).into_owned(),
            Language::Csg(grammar) => grammar.names[grammar.start].to_owned(),
            Language::Pda(pda) => pda.machine().state_name(pda.machine().start).to_owned(),
        }
    }
}
