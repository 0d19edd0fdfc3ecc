//! From US programs to automata (Matsushita and Runciman, section 4).

mod basis;
mod compact;
mod compounds;
mod expand;
mod forecast;
mod names;
mod subsumption;
mod suffixes;

use self::basis::{Basis, basis, functor_classes};
use self::compact::expand_compactly;
use self::expand::{Interleaving, expand};
use self::forecast::is_hopeless;
use self::names::NamedBasis;
use self::subsumption::Subsumption;
use self::suffixes::read_backwards;
use super::classify::Classified;
use super::minimise::minimal_dfa_of;
use super::subsets::{MOST_STATES_IN_BITS, determinise};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::interner::ListInterner;
use crate::ir::{ClassNfa, Dfa, Nfa, StateId, SymbolClasses, UsProgram};
use crate::passes::form::Method;

/// Beyond this many states nobody reads an automaton, and a faster construction may replace it.
pub const MOST_STATES_SHOWN: usize = 10_000;

/// Whether the paper's automaton is small enough to be read.
pub fn is_small(program: &UsProgram, context: &Context) -> Result<bool> {
    Ok(context.within(MOST_STATES_SHOWN, |context| paper_automaton(program, context))?.is_some())
}

/// The automaton with empty moves. Without a method it is the paper's if that fits the limits.
pub fn enfa(program: &UsProgram, method: Option<Method>, context: &Context) -> Result<Nfa> {
    match method {
        Some(Method::Classic) => paper_automaton(program, context),
        Some(_) => compact_automaton(program, context),
        None => {
            if let Some(paper) = paper_automaton_if_it_fits(program, context)? {
                return Ok(paper);
            }
            let compact = compact_automaton(program, &context.without_steps())?;
            let note = "the paper's automaton would pass the limits, so this is the compact one";
            context.note(note);
            Ok(compact)
        }
    }
}

/// The paper's automaton, with its names, and with the states that the start does not reach.
pub fn paper_automaton(program: &UsProgram, context: &Context) -> Result<Nfa> {
    whole_expansion(&NamedBasis::new(program, |_| true, context)?, context)
}

fn whole_expansion(named: &NamedBasis, context: &Context) -> Result<Nfa> {
    let (automaton, components) = expand(&named.basis, Interleaving::Every, context)?;
    named.whole(&automaton, &components, context)
}

fn paper_automaton_if_it_fits(program: &UsProgram, context: &Context) -> Result<Option<Nfa>> {
    let attempt = NamedBasis::new(program, |_| true, context).and_then(|named| {
        let has_hope = !is_hopeless(&named.basis, context)?;
        has_hope.then(|| whole_expansion(&named, context)).transpose()
    });
    Ok(catch_limit(attempt)?.unwrap_or(None))
}

/// The paper's automaton without its needless states.
fn compact_automaton(program: &UsProgram, context: &Context) -> Result<Nfa> {
    let needed = program.dependencies().reachable([program.start]);
    let named = NamedBasis::new(program, |predicate| needed[predicate.index()], context)?;
    let (automaton, components) = compact_expansion(&named.basis, named.classes.len(), context)?;
    named.useful_part(&automaton, &components, context)
}

/// Subsumption needs the program read backwards, which can be exponentially dearer than keeping
/// every component, so the two take turns. Without conjunctions no state has a second component.
fn compact_expansion(
    basis: &Basis,
    class_count: usize,
    context: &Context,
) -> Result<(ClassNfa, ListInterner<StateId>)> {
    let with_all_components = |context: &Context| expand(basis, Interleaving::Least, context);
    for budget in budgets(context).take_while(|_| basis.has_conjunctions()) {
        let subsumption = |context: &Context| Subsumption::new(basis, class_count, context);
        if let Some(subsumption) = context.within(budget, subsumption)? {
            return expand_compactly(basis, subsumption, context);
        }
        if let Some(expansion) = context.within(budget, with_all_components)? {
            return Ok(expansion);
        }
    }
    with_all_components(context)
}

/// An automaton like the paper's, without its names and its needless states; or the minimal DFA
/// where that is found sooner. Either can be exponentially larger than the other.
pub fn lean_automaton(program: &UsProgram, context: &Context) -> Result<Classified<ClassNfa>> {
    let classes = functor_classes(program);
    let basis = needed_basis(program, &classes, context)?;
    let expanded = |context: &Context| Ok(expand(&basis, Interleaving::Least, context)?.0);
    for budget in budgets(context).take_while(|_| basis.has_conjunctions()) {
        if let Some(automaton) = context.within(budget, expanded)? {
            return Ok(Classified { automaton, classes });
        }
        if let Some(dfa) = context.within(budget, |context| minimal_dfa(program, context))? {
            return Ok(Classified { automaton: dfa.automaton.into(), classes });
        }
    }
    Ok(Classified { automaton: expanded(context)?, classes })
}

/// Numbers of states that grow up to the limit, for constructions that take turns.
fn budgets(context: &Context) -> impl Iterator<Item = usize> {
    // The first turn takes milliseconds, and most programs need no other. With so steep a growth
    // the turns that fail cost a small part of the last one.
    const FIRST: usize = 1 << 12;
    const GROWTH: usize = 16;
    let limit = context.limits.max_states;
    std::iter::successors(Some(FIRST), move |&last| {
        (last < limit).then(|| last.saturating_mul(GROWTH))
    })
}

fn needed_basis(program: &UsProgram, classes: &SymbolClasses, context: &Context) -> Result<Basis> {
    let needed = program.dependencies().reachable([program.start]);
    basis(program, classes, |predicate| needed[predicate.index()], context)
}

/// The minimal DFA. Reading words forwards or backwards can each be exponentially dearer than the
/// other, so with conjunctions the two take turns, under budgets that grow.
pub fn minimal_dfa(program: &UsProgram, context: &Context) -> Result<Classified<Dfa>> {
    let classes = functor_classes(program);
    let basis = needed_basis(program, &classes, context)?;
    let forwards = |context: &Context| {
        minimal_dfa_of(&expand(&basis, Interleaving::Least, context)?.0, context)
    };
    if !basis.has_conjunctions() {
        return Ok(Classified { automaton: forwards(context)?, classes });
    }
    // The subsets of an automaton whose mirror image is a DFA are all distinct (Brzozowski), so
    // the way backwards builds no state that is not in the result.
    let mirror = |context: &Context| {
        let suffixes = minimal_dfa_of(&read_backwards(&basis, classes.len(), context)?.0, context)?;
        Ok(suffixes.reversed())
    };
    let mut mirrored: Option<ClassNfa> = None;
    for budget in budgets(context) {
        if mirrored.is_none() {
            mirrored = context.within(budget, mirror)?;
        }
        let mut found = match &mirrored {
            Some(nfa) if nfa.state_count() <= MOST_STATES_IN_BITS => {
                Some(determinise(nfa, context)?)
            }
            Some(nfa) => context.within(budget, |context| determinise(nfa, context))?,
            None => None,
        };
        if found.is_none() && budget < context.limits.max_states {
            found = context.within(budget, forwards)?;
        }
        if let Some(automaton) = found {
            return Ok(Classified { automaton, classes });
        }
    }
    Ok(Classified { automaton: forwards(context)?, classes })
}
