//! Inclusion and disjointness of a grammar and a regular language, through their product.

use super::{Finding, Relation, Scope, Side, automata, is_regular};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::ir::{ClassNfa, ClassNfaBuilder, Language};
use crate::passes::operations::automaton;
use crate::passes::operations::chart::Chart;
use crate::passes::operations::filter::{Filter, Keep};
use crate::passes::operations::triples::{Meeting, product};
use crate::passes::route::as_grammar;

/// Whether a regular language is within a grammar is undecidable, so the try at it is kept to a
/// product that takes well under a second.
const MOST_SPANS_TRIED: usize = 200_000;

/// An exact answer, unless the question is of another kind or the product passes a limit. A side
/// that is not taken `as_automaton` is taken as a grammar.
pub fn compare(
    languages: [&Language; 2],
    as_automaton: [bool; 2],
    scope: Scope,
    context: &Context,
) -> Result<Option<Finding>> {
    let exact = match (scope.relation, as_automaton) {
        (Relation::Subset, [false, true]) => {
            shortest_word(languages, Side::First, Keep::Outside, scope, context)
        }
        (Relation::Disjoint, [false, true]) => {
            shortest_word(languages, Side::First, Keep::Within, scope, context)
        }
        (Relation::Disjoint, [true, false]) => {
            shortest_word(languages, Side::Second, Keep::Within, scope, context)
        }
        (Relation::Subset, [true, false]) => return within_grammar(languages, scope, context),
        _ => return Ok(None),
    };
    Ok(catch_limit(exact)?.ok())
}

/// Seeks a word of the grammar on `side` that is within the other language, or outside it.
fn shortest_word(
    languages: [&Language; 2],
    side: Side,
    keep: Keep,
    scope: Scope,
    context: &Context,
) -> Result<Finding> {
    let grammar = as_grammar(languages[side as usize], context)?.trimmed();
    let regular = automaton(languages[1 - side as usize], context)?;
    let Meeting { classes, mut automaton, .. } = Meeting::new(&grammar, &regular, context)?;
    if scope.ignore_empty {
        automaton = with_empty_word(&automaton, keep == Keep::Outside);
    }
    let meter = &mut context.pass("the comparison");
    let mut chart = Chart::new(&grammar, &classes, Filter::new(&automaton, keep));
    let Some(found) = chart.next_accepted(meter)? else { return Ok(Finding::Equal) };
    // The word is the grammar's, whose symbols have kept their numbers.
    let least = chart.word(found, meter)?.into_iter().filter_map(|it| classes.terminals(it).next());
    let words = vec![least.map(|terminal| terminal.first).collect()];
    Ok(Finding::Different { words, only_in: side })
}

/// The same automaton behind a new start, which alone decides on the empty word.
fn with_empty_word(nfa: &ClassNfa, holds: bool) -> ClassNfa {
    let mut copy = ClassNfaBuilder::default();
    copy.add_states(nfa.state_count());
    let start = copy.add_state();
    for (source, step) in nfa.all_transitions() {
        copy.add_transition(source, step.class, step.target);
        if nfa.starts.contains(&source) {
            copy.add_transition(start, step.class, step.target);
        }
    }
    let finals = nfa.states().filter(|&state| nfa.is_final(state));
    copy.build(vec![start], finals.chain(holds.then_some(start)))
}

/// Only the grammar's words within the first language count. Their grammar often does not embed
/// itself, and never does if they are finitely many.
fn within_grammar(
    languages: [&Language; 2],
    scope: Scope,
    context: &Context,
) -> Result<Option<Finding>> {
    let grammar = as_grammar(languages[1], context)?;
    let finding = context.within(MOST_SPANS_TRIED, |context| {
        let regular = automaton(languages[0], context)?;
        let shared = Language::Cfg(product(&grammar, &regular, Keep::Within, context)?);
        let exact = || automata::compare([languages[0], &shared], scope, context);
        is_regular(&shared).then(exact).transpose()
    })?;
    Ok(finding.flatten().filter(|finding| !matches!(finding, Finding::Agree { .. })))
}
