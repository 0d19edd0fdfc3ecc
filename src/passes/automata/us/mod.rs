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
    let classes = functor_classes(program);
    let basis = basis(program, &classes, |_| true, context)?;
    context.pass("building the basis").states(basis.automaton.state_count())?;
    let basis_names = basis_names(program);
    let named = |automaton: &ClassNfa, name: &dyn Fn(StateId) -> String| {
        let mut order = breadth_first(automaton);
        automaton.states().for_each(|state| order.insert(state));
        let order = order.members();
        let names = order.iter().map(|&state| format!("{{{}}}", name(state)).into()).collect();
        let nfa = spell_out(&restrict(automaton, order), &classes, &program.alphabet, context)?;
        Ok(Nfa { names, ..nfa })
    };
    show_step("the basis A⁰ (section 4.1)", context, || {
        named(&basis.automaton, &|state| basis_names[state.index()].clone())
    })?;
    let (automaton, components) = expand(&basis, Interleaving::Every, context)?;
    named(&automaton, &|state| {
        components.get(state).iter().map(|component| &basis_names[component.index()]).join(", ")
    })
}

/// An automaton like the paper's, without its names and its needless states.
pub fn lean_automaton(program: &UsProgram, context: &Context) -> Result<Classified<ClassNfa>> {
    let classes = functor_classes(program);
    let basis = needed_basis(program, &classes, context)?;
    Ok(Classified { automaton: expand(&basis, Interleaving::Least, context)?.0, classes })
}

fn needed_basis(program: &UsProgram, classes: &SymbolClasses, context: &Context) -> Result<Basis> {
    let needed = program.dependencies().reachable([program.start]);
    basis(program, classes, |predicate| needed[predicate.index()], context)
}

/// The minimal DFA. Reading words forwards or backwards can each be exponentially dearer than the
/// other, so with conjunctions the two take turns, under budgets that grow.
pub fn minimal_dfa(program: &UsProgram, context: &Context) -> Result<Classified<Dfa>> {
    const FIRST_BUDGET: usize = 1 << 12;
    const GROWTH: usize = 16;
    let classes = functor_classes(program);
    let basis = needed_basis(program, &classes, context)?;
    let forwards = |context: &Context| {
        minimal_dfa_of(&expand(&basis, Interleaving::Least, context)?.0, context)
    };
    if basis.implications.iter().all(|implication| implication.body.len() == 1) {
        return Ok(Classified { automaton: forwards(context)?, classes });
    }
    // The subsets of an automaton whose mirror image is a DFA are all distinct (Brzozowski), so
    // the way backwards builds no state that is not in the result.
    let mirror = |context: &Context| {
        let suffixes = minimal_dfa_of(&suffix_automaton(&basis, classes.len(), context)?, context)?;
        Ok(ClassNfa::from(suffixes).reversed())
    };
    let mut mirrored: Option<ClassNfa> = None;
    let mut budget = FIRST_BUDGET;
    let automaton = loop {
        if mirrored.is_none() {
            mirrored = within(budget, context, mirror)?;
        }
        if let Some(nfa) = &mirrored {
            if nfa.state_count() <= MOST_STATES_IN_BITS {
                break determinise(nfa, context)?;
            }
            if let Some(dfa) = within(budget, context, |context| determinise(nfa, context))? {
                break dfa;
            }
        }
        if budget >= context.limits.max_states {
            break forwards(context)?;
        }
        if let Some(dfa) = within(budget, context, forwards)? {
            break dfa;
        }
        budget = budget.saturating_mul(GROWTH);
    };
    Ok(Classified { automaton, classes })
}
