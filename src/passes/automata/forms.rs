//! The kinds of automaton that a language can be rewritten to, and the passes that lead to each.

use std::borrow::Cow;

use super::classify::{Classified, spell_out};
use super::empty_moves::remove_empty_moves;
use super::grammar::{self, LinearGrammar};
use super::minimise::minimise;
use super::subsets::{Families, determinise, determinise_loosely};
use super::trim::{breadth_first, restrict, useful_states};
use super::us;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{ClassNfa, Dfa, Language, Nfa, StateId};
use crate::passes::form::Method;

/// An automaton that may have empty moves: that of `method` for a US program, and an automaton as
/// it is.
pub fn enfa(language: &Language, method: Option<Method>, context: &Context) -> Result<Nfa> {
    match language {
        Language::Automaton(nfa) => Ok(nfa.clone()),
        Language::Us(program) => us::enfa(program, method, context),
        Language::Efs(_) | Language::Cfg(_) | Language::Csg(_) | Language::Pda(_) => {
            let source = class_nfa(language, &context.without_steps())?;
            tidy(&source, &[], language, context)
        }
    }
}

/// An automaton without empty moves or useless states. States that have names keep them.
pub fn nfa(language: &Language, context: &Context) -> Result<Nfa> {
    let (Classified { automaton, classes }, names) = named_class_nfa(language, context)?;
    let automaton = remove_empty_moves(&automaton, context)?;
    tidy(&Classified { automaton, classes }, &names, language, context)
}

/// The result of the subset construction.
pub fn dfa(language: &Language, context: &Context) -> Result<Nfa> {
    let Classified { automaton: nfa, classes } = class_nfa(language, context)?;
    let automaton = determinise(&nfa, context)?;
    Classified { automaton, classes }.into_nfa(language.alphabet(), context)
}

/// The minimal DFA. Equal languages give equal automata.
pub fn min_dfa(language: &Language, context: &Context) -> Result<Nfa> {
    class_min_dfa(language, context)?.into_nfa(language.alphabet(), context)
}

/// Some automaton of the language, over classes. Its size is that of an NFA.
pub fn class_nfa(language: &Language, context: &Context) -> Result<Classified<ClassNfa>> {
    Ok(named_class_nfa(language, context)?.0)
}

/// The minimal DFA, over classes.
pub fn class_min_dfa(language: &Language, context: &Context) -> Result<Classified<Dfa>> {
    let is_watched = context.on_step.is_some();
    // The way that the paper and the textbooks take is slower, but it is the one to show.
    if let Language::Us(program) = language
        && !(is_watched && us::is_small(program, context)?)
    {
        return us::minimal_dfa(program, context);
    }
    let (Classified { automaton: nfa, classes }, families) = match language {
        Language::Efs(_) | Language::Cfg(_) | Language::Csg(_) if !is_watched => {
            grammar::condensed_automaton(&LinearGrammar::of(language)?, context)?
        }
        _ => (class_nfa(language, context)?, Families::default()),
    };
    let textbook = if is_watched {
        context.within(us::MOST_STATES_SHOWN, |context| determinise(&nfa, context))?
    } else {
        None
    };
    let dfa = match (textbook, language) {
        (Some(dfa), _) => dfa,
        (None, Language::Us(program)) => return us::minimal_dfa(program, context),
        (None, _) => determinise_loosely(&nfa, &families, context)?,
    };
    drop((nfa, families));
    context.try_step("subset construction", || {
        spell_out(&dfa, &classes, language.alphabet(), context).map(Language::Automaton)
    })?;
    Ok(Classified { automaton: minimise(dfa, &mut context.pass("minimisation"))?, classes })
}

/// A name for each state, or none at all.
type StateNames<'a> = Cow<'a, [Box<str>]>;

fn named_class_nfa<'a>(
    language: &'a Language,
    context: &Context,
) -> Result<(Classified<ClassNfa>, StateNames<'a>)> {
    match language {
        Language::Automaton(nfa) => Ok((Classified::of(nfa, context)?, Cow::from(&nfa.names))),
        Language::Us(program) if us::is_small(program, context)? => {
            let nfa = us::paper_automaton(program, context)?;
            let title = "goal states and Expand (sections 4.2 and 4.3)";
            context.step(title, || Language::Automaton(nfa.clone()));
            Ok((Classified::of(&nfa, context)?, Cow::from(nfa.names)))
        }
        Language::Us(program) => Ok((us::lean_automaton(program, context)?, Cow::default())),
        Language::Efs(_) | Language::Cfg(_) | Language::Csg(_) | Language::Pda(_) => {
            let source = grammar::automaton(&LinearGrammar::of(language)?, context)?;
            context.try_step("an automaton, rule by rule", || {
                tidy(&source, &[], language, context).map(Language::Automaton)
            })?;
            Ok((source, Cow::default()))
        }
    }
}

/// The start and the useful states, numbered breadth first, over symbols.
pub fn tidy(
    source: &Classified<ClassNfa>,
    names: &[Box<str>],
    language: &Language,
    context: &Context,
) -> Result<Nfa> {
    let Classified { automaton, classes } = source;
    let useful = useful_states(automaton);
    let mut order: Vec<StateId> = breadth_first(automaton).members().to_vec();
    order.retain(|state| useful[state.index()]);
    let automaton = match order.is_empty() {
        true => Dfa::of_empty_language().into(),
        false => restrict(automaton, &order),
    };
    context.pass("numbering the states").states(automaton.state_count())?;
    let kept = if order.is_empty() { &source.automaton.starts } else { &order };
    let names = kept.iter().filter_map(|state| names.get(state.index()).cloned()).collect();
    Ok(Nfa { names, ..spell_out(&automaton, classes, language.alphabet(), context)? })
}
