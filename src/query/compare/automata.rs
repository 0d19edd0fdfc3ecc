//! Comparing regular languages exactly. Determinising both always ends, and the methods of
//! [`inclusion`](super::inclusion) are often far quicker, so the two take turns.

use std::borrow::Cow;

use super::inclusion::{Inclusions, Prepared};
use super::joint::JointAlphabet;
use super::walk::{Verdict, walk};
use super::{Finding, Relation, Scope};
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::Limits;
use crate::ir::{ClassNfa, Groups, Label, Language, Move, Nfa, SymbolClasses};
use crate::passes::automata::{
    Pause, class_nfa, classify, min_dfa, minimal_dfa_in_turns, spell_out,
};
use crate::{Error, Result};

/// The work for each move that the inclusions may do before anything is determinised. It takes about
/// as long as reading the move did.
const HEAD_START_PER_MOVE: usize = 32;
/// And this much besides, which is less than starting a process takes.
const HEAD_START: usize = 200_000;
/// If determinising meets a limit, they get this much more work for each state that is allowed. They
/// can take quadratic time in little space, so their own limits would not stop them soon.
const LAST_WORK_PER_STATE: usize = 256;
/// A difference is usually near the start. Where the inclusions cannot look for it, a walk over this
/// many subsets does; past them the languages are probably equal, and minimising is quicker.
const SUBSETS_BEFORE_MINIMISING: usize = 50_000;
/// Two DFAs are walked first, within room for a pair or two for each state. That always shows whether
/// they are equal; for an inclusion the pairs can be quadratic.
const WALK_BYTES_PER_STATE: usize = 64;

pub fn compare(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
    let joint = JointAlphabet::new(languages);
    let first = automaton(languages[0], context)?;
    let second = renumbered(&*automaton(languages[1], context)?, &joint);
    let classes = SymbolClasses::of_automata(&joint.alphabet, &[&first, &second]);
    let automata = [classify(&first, &classes, context)?, classify(&second, &classes, context)?];
    drop((first, second));
    let minimal = |side: usize, pause: &mut Pause| match languages[side] {
        // A program has a quicker way to its minimal DFA than through its automaton.
        program @ Language::Us(_) => {
            let dfa = min_dfa(program, context)?;
            classify(&if side == 0 { dfa } else { renumbered(&dfa, &joint) }, &classes, context)
        }
        _ => minimal_dfa_in_turns(&automata[side], context, pause).map(ClassNfa::from),
    };
    Ok(match decide(&automata, minimal, scope, context)? {
        Verdict::Holds => Finding::Equal,
        Verdict::Refuted { path, only_in } => joint.difference(&path, &classes, only_in),
        Verdict::Stopped { length, limit } => scope.agreed(length.max(1), Some(limit)),
    })
}

fn automaton<'a>(language: &'a Language, context: &Context) -> Result<Cow<'a, Nfa>> {
    if let Language::Automaton(nfa) = language {
        return Ok(Cow::Borrowed(nfa));
    }
    let source = class_nfa(language, context)?;
    spell_out(&source.automaton, &source.classes, language.alphabet(), context).map(Cow::Owned)
}

/// `minimal` gives the minimal DFA of a side.
fn decide(
    automata: &[ClassNfa; 2],
    minimal: impl Fn(usize, &mut Pause) -> Result<ClassNfa>,
    scope: Scope,
    context: &Context,
) -> Result<Verdict> {
    let plain_walk = |context: &Context| walk(automata, scope, context, &mut |_| Ok(()));
    if automata.iter().all(ClassNfa::is_deterministic) {
        let states: usize = automata.iter().map(ClassNfa::state_count).sum();
        let max_memory = context.limits.max_memory.min(states.saturating_mul(WALK_BYTES_PER_STATE));
        let verdict = plain_walk(&context.attempt(Limits { max_memory, ..context.limits }))?;
        if !matches!(verdict, Verdict::Stopped { .. }) {
            return Ok(verdict);
        }
    }
    let prepared = match scope.relation {
        Relation::Disjoint => None,
        _ => Prepared::new(automata, scope.ignore_empty, context)?,
    };
    let mut inclusions = prepared.as_ref().map(|it| Inclusions::new(it, scope.relation, context));
    let moves: usize = automata.iter().map(|nfa| nfa.transitions.values().len()).sum();
    let early = if let Some(inclusions) = &mut inclusions {
        inclusions.advance(HEAD_START_PER_MOVE.saturating_mul(moves).saturating_add(HEAD_START))?
    } else {
        let max_states = context.limits.max_states.min(SUBSETS_BEFORE_MINIMISING);
        let glance = plain_walk(&context.with_limits(Limits { max_states, ..context.limits }))?;
        Some(glance).filter(|verdict| !matches!(verdict, Verdict::Stopped { .. }))
    };
    if let Some(verdict) = early {
        return Ok(verdict);
    }

    let mut advance = |work| inclusions.as_mut().map_or(Ok(None), |it| it.advance(work));
    let mut found = None;
    // The inclusions get as much work as determinising has done, and cancel it if they end first.
    let pause: &mut Pause = &mut |work| {
        found = advance(work)?;
        if found.is_some() { Err(Error::Cancelled) } else { Ok(()) }
    };
    let walked = minimal(0, pause)
        .and_then(|first| Ok([first, minimal(1, pause)?]))
        .and_then(|dfas| walk(&dfas, scope, context, pause));
    if let Some(verdict) = found {
        return Ok(verdict);
    }
    let stopped = match catch_limit(walked)? {
        Ok(stopped @ Verdict::Stopped { .. }) => Some(stopped),
        Ok(verdict) => return Ok(verdict),
        Err(_) => None,
    };
    let last = advance(context.limits.max_states.saturating_mul(LAST_WORK_PER_STATE))?;
    drop(inclusions);
    last.or(stopped).map_or_else(|| plain_walk(context), Ok)
}

fn renumbered(second: &Nfa, joint: &JointAlphabet) -> Nfa {
    let mut moves = Groups::with_capacity(second.state_count(), second.moves.values().len());
    for state in second.states() {
        moves.push_group(second.moves_from(state).iter().map(|&Move { label, target }| {
            let label =
                label.terminal().map_or(Label::EMPTY, |it| joint.second_terminal(it).into());
            Move { label, target }
        }));
    }
    let alphabet = joint.alphabet.clone();
    Nfa { alphabet, start: second.start, moves, finals: second.finals.clone(), names: Vec::new() }
}
