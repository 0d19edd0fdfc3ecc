//! The paper's names for states, such as `{[p,f], [q²,f]}`.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::basis::{Basis, basis, functor_classes};
use crate::Result;
use crate::base::context::Context;
use crate::base::interner::ListInterner;
use crate::ir::{Alphabet, ClassNfa, Language, NameId, Nfa, StateId, SymbolClasses, UsProgram};
use crate::passes::automata::classify::spell_out;
use crate::passes::automata::trim::{breadth_first, restrict, useful_states};

/// A basis, with what it takes to print the automata that are built on it.
pub struct NamedBasis<'a> {
    pub basis: Basis,
    pub classes: SymbolClasses,
    alphabet: &'a Alphabet,
    names: Vec<String>,
}

impl<'a> NamedBasis<'a> {
    /// The basis of the clauses whose predicate `is_wanted`. It is shown as a step.
    pub fn new(
        program: &'a UsProgram,
        is_wanted: impl Fn(NameId) -> bool,
        context: &Context,
    ) -> Result<Self> {
        let classes = functor_classes(program);
        let basis = basis(program, &classes, &is_wanted, context)?;
        context.pass("building the basis").states(basis.automaton.state_count())?;
        let names = basis_names(program, is_wanted);
        let named = Self { basis, classes, alphabet: &program.alphabet, names };
        context.try_step("the basis A⁰ (section 4.1)", || {
            let automaton = &named.basis.automaton;
            let mut singletons = ListInterner::new(automaton.state_count());
            automaton.states().for_each(|state| _ = singletons.intern(&[state]));
            named.whole(automaton, &singletons, context).map(Language::Automaton)
        })?;
        Ok(named)
    }

    /// All of `automaton`, with the states that the start reaches first.
    pub fn whole(
        &self,
        automaton: &ClassNfa,
        components: &ListInterner<StateId>,
        context: &Context,
    ) -> Result<Nfa> {
        let mut order = breadth_first(automaton);
        automaton.states().for_each(|state| order.insert(state));
        self.part(automaton, order.members(), components, context)
    }

    /// The start of `automaton`, and the states that an accepted word passes through.
    pub fn useful_part(
        &self,
        automaton: &ClassNfa,
        components: &ListInterner<StateId>,
        context: &Context,
    ) -> Result<Nfa> {
        let useful = useful_states(automaton);
        let mut order = breadth_first(automaton).members().to_vec();
        order.retain(|state| useful[state.index()] || automaton.starts.contains(state));
        self.part(automaton, &order, components, context)
    }

    fn part(
        &self,
        automaton: &ClassNfa,
        kept: &[StateId],
        components: &ListInterner<StateId>,
        context: &Context,
    ) -> Result<Nfa> {
        let name = |&state: &StateId| {
            let mut parts = components.get(state).iter().map(|it| &self.names[it.index()]);
            format!("{{{}}}", parts.join(", ")).into()
        };
        let nfa = spell_out(&restrict(automaton, kept), &self.classes, self.alphabet, context)?;
        Ok(Nfa { names: kept.iter().map(name).collect(), ..nfa })
    }
}

/// The paper's names for the states of the basis, such as `[p]` and `[p²,a,b]`. A superscript
/// is the clause's place among those of its predicate, and shows where two names would be equal.
fn basis_names(program: &UsProgram, is_wanted: impl Fn(NameId) -> bool) -> Vec<String> {
    let heads = program.clauses.iter().map(|clause| &clause.head);
    let heads = heads.filter(|head| is_wanted(head.predicate));
    let mut beginnings = FxHashMap::<_, usize>::default();
    for head in heads.clone() {
        *beginnings.entry((head.predicate, head.functors.first())).or_default() += 1;
    }
    let mut clause_counts = vec![0usize; program.names.len()];
    let mut names = program.names.iter().map(|name| format!("[{name}]")).collect_vec();
    for head in heads {
        clause_counts[head.predicate.index()] += 1;
        let mut name = program.names[head.predicate].to_owned();
        if beginnings[&(head.predicate, head.functors.first())] > 1 {
            name.extend(superscript(clause_counts[head.predicate.index()]));
        }
        let stem = name.len();
        for (depth, &functor) in head.functors.iter().enumerate() {
            // Naming every functor would make the names of a long head quadratic in all.
            if depth >= MOST_FUNCTORS_NAMED {
                name.truncate(stem);
                name.push_str(&format!(",…{depth}…"));
            }
            name.push(',');
            name.push_str(program.alphabet.text(functor, &mut [0; 4]));
            names.push(format!("[{name}]"));
        }
    }
    names
}

/// A name with more functors than this is longer than a line, and nobody reads it.
const MOST_FUNCTORS_NAMED: usize = 32;

fn superscript(number: usize) -> impl Iterator<Item = char> {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().into_bytes().into_iter().map(|digit| DIGITS[usize::from(digit - b'0')])
}
