//! The operations on regular languages.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::filter::{Filter, Keep};
use super::{Operation, joint_alphabet};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{
    Alphabet, ClassId, ClassNfa, ClassNfaBuilder, Groups, Label, Move, Nfa, StateId, SymbolClasses,
    Terminal,
};
use crate::passes::automata::{
    classify, minimal_dfa_of, minimal_if_small, remove_empty_moves, spell_out, trim,
};

/// Trying for a DFA costs several times as much as the operation. Up to this many states that is
/// still a few milliseconds, and nobody reads a larger result.
const MOST_STATES_DETERMINISED: usize = 10_000;
/// A large difference is worth a try with DFAs of up to this many states, which takes under a second.
const MOST_STATES_OF_DIFFERENCE: usize = 100_000;

/// The result has no useless state, and is the minimal DFA where that is small.
pub fn combine(operation: Operation, operands: &[&Nfa], context: &Context) -> Result<Nfa> {
    let alphabet = joint_alphabet(operands.iter().map(|nfa| &nfa.alphabet));
    let (classes, mut parts) = over_shared_classes(operands, &alphabet, Vec::new(), context)?;
    let result = match operation {
        Operation::Union | Operation::Concat | Operation::Star => joined(operation, &parts),
        Operation::Reverse => parts[0].reversed(),
        Operation::Complement => {
            let dfa = minimal_dfa_of(&parts[0], context)?;
            product(&every_word(&classes), Filter::new(&dfa, Keep::Outside), context)?
        }
        Operation::Intersect => {
            let second = for_filter(parts.remove(1), context)?;
            product(&reduced(&parts[0], context)?, Filter::new(&second, Keep::Within), context)?
        }
        Operation::Minus => {
            let second = for_filter(parts.remove(1), context)?;
            difference(&reduced(&parts[0], context)?, &second, context)?
        }
    };
    let result = reduced(&result, context)?;
    context.pass("combining the automata").states(result.state_count())?;
    spell_out(&result, &classes, &alphabet, context)
}

/// The automata over classes that cover `alphabet`, and that also keep each of `others` apart.
pub fn over_shared_classes(
    automata: &[&Nfa],
    alphabet: &Alphabet,
    others: Vec<Terminal>,
    context: &Context,
) -> Result<(SymbolClasses, Vec<ClassNfa>)> {
    let automata = automata.iter().map(|nfa| renumbered(nfa, alphabet)).collect_vec();
    let moves = automata.iter().flat_map(|nfa| nfa.moves.values());
    let read = moves.filter_map(|step| step.label.terminal());
    let edges = automata.iter().flat_map(|nfa| nfa.states().flat_map(|it| nfa.edges_from(it)));
    let sets = others.iter().map(|&it| vec![it]).chain(edges.map(|edge| edge.terminals));
    let terminals = read.chain(alphabet.terminals()).chain(others.iter().copied());
    let classes = SymbolClasses::new(alphabet, terminals, sets);
    let parts = automata.iter().map(|nfa| classify(nfa, &classes, context)).try_collect()?;
    Ok((classes, parts))
}

/// The same automaton over an alphabet that has all of its symbols.
pub fn renumbered(nfa: &Nfa, alphabet: &Alphabet) -> Nfa {
    let relabel = |label: Label| match label.terminal() {
        Some(read) if read.first.token_index().is_some() => {
            alphabet.symbol(nfa.alphabet.text(read.first, &mut [0; 4])).into()
        }
        _ => label,
    };
    let mut moves = Groups::with_capacity(nfa.state_count(), nfa.moves.values().len());
    for state in nfa.states() {
        let own = nfa.moves_from(state).iter();
        moves.push_group(own.map(|step| Move { label: relabel(step.label), ..*step }));
    }
    let (alphabet, finals) = (alphabet.clone(), nfa.finals.clone());
    Nfa { alphabet, start: nfa.start, moves, finals, names: Vec::new() }
}

/// An automaton with one start, as a [`Filter`] needs it.
pub fn for_filter(nfa: ClassNfa, context: &Context) -> Result<ClassNfa> {
    let nfa = reduced(&nfa, context)?;
    if nfa.has_empty_moves() { remove_empty_moves(&nfa, context) } else { Ok(nfa) }
}

/// The useful states, or the minimal DFA if that comes cheaply. There is always a start.
fn reduced(nfa: &ClassNfa, context: &Context) -> Result<ClassNfa> {
    let nfa = trim(nfa);
    if nfa.is_deterministic() {
        minimal_dfa_of(&nfa, context).map(ClassNfa::from)
    } else if nfa.state_count() <= MOST_STATES_DETERMINISED {
        minimal_if_small(nfa.into_owned(), context)
    } else {
        Ok(nfa.into_owned())
    }
}

/// The product has a subset of `second` beside each single state of `first`. That can be a hundred
/// times larger than with the DFA of `first`, whose product can then be minimised too.
fn difference(first: &ClassNfa, second: &ClassNfa, context: &Context) -> Result<ClassNfa> {
    let of = |first: &ClassNfa, context: &Context| {
        product(first, Filter::new(second, Keep::Outside), context)
    };
    if !first.is_deterministic() {
        if let Some(small) = context.within(MOST_STATES_DETERMINISED, |it| of(first, it))? {
            return Ok(small);
        }
        let of_dfa = |context: &Context| of(&minimal_dfa_of(first, context)?.into(), context);
        if let Some(dfa) = context.within(MOST_STATES_OF_DIFFERENCE, of_dfa)? {
            return Ok(dfa);
        }
    }
    of(first, context)
}

fn every_word(classes: &SymbolClasses) -> ClassNfa {
    let mut nfa = ClassNfaBuilder::default();
    let only = nfa.add_state();
    (0..classes.len()).for_each(|class| nfa.add_transition(only, ClassId::new(class), only));
    nfa.build(vec![only], [only])
}

/// Thompson's construction: copies of the parts, linked by empty moves.
fn joined(operation: Operation, parts: &[ClassNfa]) -> ClassNfa {
    let mut nfa = ClassNfaBuilder::default();
    let start = nfa.add_state();
    let mut end = if operation == Operation::Union { nfa.add_state() } else { start };
    for part in parts {
        let entry = match operation {
            Operation::Concat => std::mem::replace(&mut end, nfa.add_state()),
            _ => start,
        };
        for first in nfa.add_copy(part, end) {
            nfa.add_transition(entry, ClassId::EMPTY, first);
        }
    }
    nfa.build(vec![start], [end])
}

/// The pairs of states that the starts reach.
fn product(nfa: &ClassNfa, mut filter: Filter, context: &Context) -> Result<ClassNfa> {
    let mut meter = context.pass("the product of the automata");
    let (mut product, mut finals) = (ClassNfaBuilder::default(), Vec::new());
    let mut pairs: IndexSet<_, FxBuildHasher> =
        nfa.starts.iter().map(|&start| (start, filter.start)).collect();
    let starts = (0..pairs.len()).map(StateId::new).collect();
    while let Some(&(left, right)) = pairs.get_index(product.state_count()) {
        let (source, row) = (product.add_state(), filter.visit(right, &mut meter)?);
        if nfa.is_final(left) && row.accepts {
            finals.push(source);
        }
        for step in nfa.transitions_from(left) {
            let stays = (step.class == ClassId::EMPTY).then_some(right);
            for right in
                stays.into_iter().chain(row.targets(step.class).filter(|_| stays.is_none()))
            {
                let target = StateId::new(pairs.insert_full((step.target, right)).0);
                product.add_transition(source, step.class, target);
            }
            meter.states(pairs.len())?;
            meter.memory(product.bytes())?;
        }
    }
    Ok(product.build(starts, finals))
}
