//! Languages that are made of others. Each result is of the weakest kind that is sure to hold it,
//! and its alphabet is that of all its operands.
//!
//! | module | what it does |
//! |---|---|
//! | [`automata`] | every operation on regular languages |
//! | [`grammars`] | union, concatenation, star and reversal of grammars |
//! | [`triples`] | a grammar that meets a regular language, from the [`chart`] of their product |
//! | [`effects`] | EBNF's `A - B` inside a recursion of A |
//! | [`systems`] | what only an EFS holds |

pub mod automata;
pub mod chart;
pub mod effects;
pub mod filter;
mod grammars;
mod operation;
mod systems;
pub mod triples;

use self::filter::Keep;
pub use self::operation::Operation;
use super::automata::{class_nfa, spell_out, to_cfg};
use super::rewriting;
use super::route::as_grammar;
use crate::base::context::Context;
use crate::ir::{Alphabet, Cfg, Efs, Language, Nfa};
use crate::{Error, Result};

/// A language in the weakest kind that its rules show it to have.
pub enum Operand {
    Regular(Nfa),
    /// A grammar that embeds itself.
    Grammar(Cfg),
    System(Efs),
}

impl Operand {
    pub fn of(language: &Language, context: &Context) -> Result<Self> {
        let grammar = match language {
            Language::Automaton(_) | Language::Us(_) => {
                return automaton(language, context).map(Self::Regular);
            }
            _ => as_grammar(language, context),
        };
        match (grammar, language) {
            (Ok(grammar), _) if grammar.self_embedding().is_some() => {
                Ok(Self::Grammar(grammar.trimmed()))
            }
            (Ok(grammar), _) => {
                automaton(&Language::Cfg(grammar.into_owned()), context).map(Self::Regular)
            }
            (Err(_), Language::Efs(efs)) => Ok(Self::System(efs.reachable_part().0)),
            (Err(_), Language::Csg(grammar)) => {
                let is_erasing = grammar.productions.iter().any(|it| it.right.is_empty());
                rewriting::to_efs(grammar, is_erasing, context).map(Self::System)
            }
            (Err(error), _) => Err(error),
        }
    }

    fn alphabet(&self) -> &Alphabet {
        match self {
            Self::Regular(nfa) => &nfa.alphabet,
            Self::Grammar(grammar) => &grammar.alphabet,
            Self::System(efs) => &efs.alphabet,
        }
    }

    /// Its grammar, or else the EFS that it is.
    fn into_grammar(self, context: &Context) -> Result<Result<Cfg, Box<Efs>>> {
        Ok(match self {
            Self::Regular(nfa) => Ok(to_cfg(&Language::Automaton(nfa), context)?),
            Self::Grammar(grammar) => Ok(grammar),
            Self::System(efs) => Err(Box::new(efs)),
        })
    }
}

/// The result of an operation on as many languages as it takes: one, or two.
pub fn combine(
    operation: Operation,
    operands: &[&Language],
    context: &Context,
) -> Result<Language> {
    use {Operand::*, Operation::*};
    check_arities(operation, operands)?;
    let operands = operands.iter().map(|language| Operand::of(language, context));
    let mut operands = operands.collect::<Result<Vec<_>>>()?;
    Ok(match (operation, &operands[..]) {
        (_, [Regular(only)]) => {
            Language::Automaton(automata::combine(operation, &[only], context)?)
        }
        (_, [Regular(first), Regular(second)]) => {
            Language::Automaton(automata::combine(operation, &[first, second], context)?)
        }
        (Intersect, [Grammar(grammar), Regular(nfa)] | [Regular(nfa), Grammar(grammar)]) => {
            Language::Cfg(triples::product(grammar, nfa, Keep::Within, context)?)
        }
        (Minus, [Grammar(grammar), Regular(nfa)]) => {
            Language::Cfg(triples::product(grammar, nfa, Keep::Outside, context)?)
        }
        (Minus, [System(efs), Regular(nfa)]) => {
            let widened =
                automata::renumbered(nfa, &joint_alphabet([&efs.alphabet, &nfa.alphabet]));
            operands[1] = Regular(automata::combine(Complement, &[&widened], context)?);
            Language::Efs(systems::combine(Intersect, operands, context)?)
        }
        // Only the grammar's words within the first count, and those may be regular.
        (Minus, [Regular(nfa), Grammar(grammar)]) => {
            let shared = Language::Cfg(triples::product(grammar, nfa, Keep::Within, context)?);
            let Regular(shared) = Operand::of(&shared, context)? else {
                return Err(no_complement(operation, &operands[1]));
            };
            Language::Automaton(automata::combine(Minus, &[nfa, &shared], context)?)
        }
        (Minus | Complement, [.., last]) => return Err(no_complement(operation, last)),
        _ if operation == Intersect || operands.iter().any(|it| matches!(it, System(_))) => {
            Language::Efs(systems::combine(operation, operands, context)?)
        }
        _ => {
            let parts = operands.into_iter().map(|operand| operand.into_grammar(context));
            let parts = parts.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
            Language::Cfg(grammars::combine(operation, parts, context)?)
        }
    })
}

/// Some automaton of a regular language, of the size of an NFA.
pub fn automaton(language: &Language, context: &Context) -> Result<Nfa> {
    if let Language::Automaton(nfa) = language {
        return Ok(nfa.clone());
    }
    let source = class_nfa(language, context)?;
    spell_out(&source.automaton, &source.classes, language.alphabet(), context)
}

/// The first alphabet, whose symbols keep their numbers, and then what the others add.
pub fn joint_alphabet<'a>(alphabets: impl IntoIterator<Item = &'a Alphabet>) -> Alphabet {
    let mut alphabets = alphabets.into_iter();
    let mut joint = alphabets.next().cloned().unwrap_or_default();
    for own in alphabets {
        own.terminals().into_iter().for_each(|terminal| _ = joint.import(own, terminal));
    }
    joint
}

fn check_arities(operation: Operation, operands: &[&Language]) -> Result<()> {
    let takes_tuples =
        matches!(operation, Operation::Union | Operation::Intersect | Operation::Reverse);
    let wanted = if takes_tuples { operands[0].arity() } else { 1 };
    let Some(odd) = operands.iter().find(|language| language.arity() != wanted) else {
        return Ok(());
    };
    let (start, arity) = (odd.start_name(), odd.arity());
    Err(Error::refused(format!(
        "{operation} needs a start of arity {wanted} here, and `{start}` has arity {arity}"
    )))
}

fn no_complement(operation: Operation, operand: &Operand) -> Error {
    let reason = match operand {
        Operand::Grammar(grammar) => {
            let cycle = grammar.self_embedding().map(|it| it.cycle).unwrap_or_default();
            let written = cycle.into_iter().find(|&name| !grammar.is_helper(name));
            format!(
                "`{}` embeds itself\nthe complement of a context-free language need not be context-free",
                &grammar.names[written.unwrap_or(grammar.start)]
            )
        }
        _ => "its rules are not context-free\nthe complement of such a language may have no rules at all"
            .to_owned(),
    };
    let what = if operation == Operation::Minus { "be subtracted" } else { "be complemented" };
    Error::refused(format!("only a regular language can {what}, and {reason}"))
}
