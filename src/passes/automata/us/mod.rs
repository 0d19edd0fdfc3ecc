//! From US programs to automata (Matsushita and Runciman, section 4).

mod basis;
mod expand;
mod suffixes;

use itertools::Itertools;

use self::basis::{Basis, basis, basis_names, functor_classes};
use self::expand::{Interleaving, expand};
use self::suffixes::suffix_automaton;
use super::budget::within;
use super::classify::{Classified, spell_out};
use super::subsets::{MOST_STATES_IN_BITS, determinise};
use super::trim::{breadth_first, restrict};
use super::{minimal_dfa_of, show_step};
use crate::Result;
use crate::context::Context;
use crate::ir::{ClassNfa, Dfa, Nfa, StateId, SymbolClasses, UsProgram};

/// Beyond this many states nobody reads an automaton, and a faster construction may replace it.
pub const MOST_STATES_SHOWN: usize = 10_000;

/// Whether the paper's automaton is small enough to be read.
pub fn is_small(program: &UsProgram, context: &Context) -> Result<bool> {
    Ok(within(MOST_STATES_SHOWN, context, |context| paper_automaton(program, context))?.is_some())
}

/// The paper's automaton, with its names, and with the states that the start does not reach.
pub fn paper_automaton(program: &UsProgram, context: &Context) -> Result<Nfa> {
    named_automaton(program, Interleaving::Every, context)
}

/// The paper's automaton without its needless states.
pub fn compact_automaton(program: &UsProgram, context: &Context) -> Result<Nfa> {
    named_automaton(program, Interleaving::Least, context)
}

fn named_automaton(program: &UsProgram, orders: Interleaving, context: &Context) -> Result<Nfa> {
    let classes = functor_classes(program);
    let basis = basis(program, &classes, |_| true, context)?;
    context.pass("building the basis").states(basis.automaton.state_count())?;
    let basis_names = basis_names(program);
    let named = |automaton: &ClassNfa, name: &dyn Fn(StateId) -> String| {
        let mut order = breadth_first(automaton);
        if orders == Interleaving::Every {
            automaton.states().for_each(|state| order.insert(state));
        }
        let order = order.members();
        let names = order.iter().map(|&state| format!("{{{}}}", name(state)).into()).collect();
        let nfa = spell_out(&restrict(automaton, order), &classes, &program.alphabet, context)?;
        Ok(Nfa { names, ..nfa })
    };
    show_step("the basis A⁰ (section 4.1)", context, || {
        named(&basis.automaton, &|state| basis_names[state.index()].clone())
    })?;
    let (automaton, components) = expand(&basis, orders, context)?;
    named(&automaton, &|state| {
        components.get(state).iter().map(|component| &basis_names[component.index()]).join(", ")
    })
}

/// An automaton like the paper's, without its names and its needless states; or the minimal DFA
/// where that is found sooner. Either can be exponentially larger than the other.
pub fn lean_automaton(program: &UsProgram, context: &Context) -> Result<Classified<ClassNfa>> {
    let classes = functor_classes(program);
    let basis = needed_basis(program, &classes, context)?;
    let expanded = |context: &Context| Ok(expand(&basis, Interleaving::Least, context)?.0);
    for budget in budgets(context).take_while(|_| basis.has_conjunctions()) {
        if let Some(automaton) = within(budget, context, expanded)? {
            return Ok(Classified { automaton, classes });
        }
        if let Some(dfa) = within(budget, context, |context| minimal_dfa(program, context))? {
            return Ok(Classified { automaton: dfa.automaton.into(), classes });
        }
    }
    Ok(Classified { automaton: expanded(context)?, classes })
}

/// Numbers of states that grow up to the limit, for constructions that take turns.
fn budgets(context: &Context) -> impl Iterator<Item = usize> {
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
        let suffixes = minimal_dfa_of(&suffix_automaton(&basis, classes.len(), context)?, context)?;
        Ok(ClassNfa::from(suffixes).reversed())
    };
    let mut mirrored: Option<ClassNfa> = None;
    for budget in budgets(context) {
        if mirrored.is_none() {
            mirrored = within(budget, context, mirror)?;
        }
        let mut found = match &mirrored {
            Some(nfa) if nfa.state_count() <= MOST_STATES_IN_BITS => {
                Some(determinise(nfa, context)?)
            }
            Some(nfa) => within(budget, context, |context| determinise(nfa, context))?,
            None => None,
        };
        if found.is_none() && budget < context.limits.max_states {
            found = within(budget, context, forwards)?;
        }
        if let Some(automaton) = found {
            return Ok(Classified { automaton, classes });
        }
    }
    Ok(Classified { automaton: forwards(context)?, classes })
}
