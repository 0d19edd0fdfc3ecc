//! Empty closures, and the subset construction.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::machine::Machine;
use crate::Result;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::ir::{ClassNfaBuilder, StateId};
use crate::passes::automata::empty_moves::{Closures, Listed};
use crate::passes::lesson::{Details, Listing};

/// The sets that words lead to, in the order in which they are met.
pub fn determinise(nfa: &Machine, is_complete: bool, context: &Context) -> Result<Machine> {
    let mut closures = Closures::new(&nfa.automaton, Listed::All);
    let has_empty_moves = nfa.automaton.has_empty_moves();
    if has_empty_moves {
        explain_closures(nfa, &mut closures, context)?;
    }
    let mut meter = context.pass("subset construction");
    let mut sets: IndexSet<Box<[StateId]>, FxBuildHasher> = IndexSet::default();
    sets.insert(closures.of(&[nfa.start()]).into());
    let (mut builder, mut details) = (ClassNfaBuilder::default(), Details::new(context));
    let (mut names, mut bytes) = (Vec::new(), 0);
    while let Some(set) = sets.get_index(builder.state_count()).cloned() {
        let (source, name) = (builder.add_state(), nfa.set_name(&set));
        for class in nfa.class_ids() {
            let moved = set.iter().flat_map(|&state| nfa.automaton.targets(state, class));
            let moved = moved.sorted_unstable().dedup().collect_vec();
            let closed = closures.of(&moved);
            meter.work(1 + set.len() + closed.len())?;
            if closed.is_empty() && !is_complete {
                continue;
            }
            let (target, is_new) = sets.insert_full(closed.into());
            builder.add_transition(source, class, StateId::new(target));
            details.add(|| {
                let mut line =
                    format!("{name} on {} goes to {}", nfa.class_text(class), nfa.set_name(&moved));
                if closed != moved {
                    line += &format!(", with the closure {}", nfa.set_name(closed));
                }
                line + if is_new { ", a new state" } else { "" }
            });
            bytes += if is_new { size_of_val(closed) } else { 0 };
            meter.states(sets.len())?;
            meter.memory(bytes + builder.bytes())?;
        }
        bytes += name.len();
        names.push(name);
    }
    let accepts = |set: &[StateId]| set.iter().any(|&state| nfa.automaton.is_final(state));
    let finals = sets.iter().positions(|set| accepts(set)).map(StateId::new);
    let dfa = nfa.with(builder.build(vec![StateId::new(0)], finals), names);
    context.try_explain(|| {
        let start = dfa.name(dfa.start());
        let mut explanation = format!(
            "A state of the DFA is the set of all states that the NFA can be in, beginning with \
             {}{start}, and it is final if one of them is.",
            if has_empty_moves { "the closure of its start, " } else { "" },
        );
        if dfa.automaton.transitions.values().len() < sets.len() * dfa.classes.len() {
            explanation += &format!(
                " A move to ∅ is left out, since no word is accepted from there; {} keeps it.",
                context.name_of(Setting::Complete)
            );
        }
        let lesson = dfa.lesson("subset construction", explanation, context)?;
        Ok(lesson.with_details(details).with_listing(Listing::Whole))
    })?;
    Ok(dfa)
}

fn explain_closures(nfa: &Machine, closures: &mut Closures, context: &Context) -> Result<()> {
    context.try_explain(|| {
        let (mut meter, mut bytes) = (context.pass("listing the empty closures"), 0);
        let mut table = vec![vec!["state".to_owned(), "closure".to_owned()]];
        for state in nfa.automaton.states() {
            let closure = nfa.set_name(closures.of(&[state]));
            bytes += closure.len();
            meter.work(closure.len())?;
            meter.memory(bytes)?;
            table.push(vec![nfa.name(state).to_owned(), closure]);
        }
        let explanation = "An empty move reads nothing, so an NFA that is in a state can also be \
            in any state of its closure: all that empty moves lead to from there.";
        Ok(nfa.lesson("empty closures", explanation, context)?.with_table(table))
    })
}

/// The same DFA with the states `A` to `Z`, `A1` to `Z1`, and so on.
pub fn lettered(dfa: Machine, context: &Context) -> Result<Machine> {
    let rounds = std::iter::once(String::new()).chain((1u64..).map(|round| round.to_string()));
    let letters = rounds.flat_map(|round| ('A'..='Z').map(move |it| format!("{it}{round}")));
    let renamed = dfa.with(dfa.automaton.clone(), letters.take(dfa.names.len()));
    context.try_explain(|| {
        let mut details = Details::new(context);
        for (new, old) in renamed.names.iter().zip(&dfa.names) {
            details.add(|| format!("{new} = {old}"));
        }
        let explanation = "The states get letters, since sets of sets would be hard to read.";
        let lesson = renamed.lesson("states renamed", explanation, context)?;
        Ok(lesson.with_details(details).with_listing(Listing::Whole))
    })?;
    Ok(renamed)
}
