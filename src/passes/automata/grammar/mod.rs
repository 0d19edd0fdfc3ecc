//! From a grammar without self-embedding to an automaton with exactly its language.

mod layout;
mod linear;
mod powers;
mod repetitions;
mod word_graph;

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use self::layout::{Export, Part, Style, lay_out};
pub use self::linear::{LinearGrammar, Side};
use self::repetitions::Repetitions;
use super::classify::Classified;
use super::minimise::{minimal_if_small, minimal_if_small_given};
use super::subsets::Families;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::error::catch_limit;
use crate::ir::{Cfg, ClassId, ClassNfa, Item, NameId, SymbolClasses};

const PASS: &str = "building the grammar's automaton";

/// An automaton with one start. A part that it needs several copies of is minimised first.
pub fn automaton(grammar: &LinearGrammar, context: &Context) -> Result<Classified<ClassNfa>> {
    let meter = &mut context.pass(PASS);
    meter.states(fewest_states(grammar))?;
    let classes = terminal_classes(&grammar.cfg);
    let (automaton, _) = build(grammar, &classes, Style::AsWritten, context, meter)?;
    Ok(Classified { automaton, classes })
}

/// An automaton of the same language that is quicker to determinise, and its families of states.
pub fn condensed_automaton(
    grammar: &LinearGrammar,
    context: &Context,
) -> Result<(Classified<ClassNfa>, Families)> {
    let meter = &mut context.pass(PASS);
    meter.states(fewest_states(grammar))?;
    let classes = terminal_classes(&grammar.cfg);
    let mut condense = |grammar: &LinearGrammar, repetitions: &Repetitions| {
        build(grammar, &classes, Style::Condensed(repetitions), context, meter)
    };
    // A row of copies can be too long where the rules are not, as for `(?:a*){1000000000}`.
    let in_rows = repetitions::gather(grammar).map(|it| catch_limit(condense(&it.0, &it.1)));
    let (automaton, families) = match in_rows.transpose()? {
        Some(Ok(built)) => built,
        _ => condense(grammar, &Repetitions::default())?,
    };
    Ok((Classified { automaton, classes }, families))
}

fn build(
    grammar: &LinearGrammar,
    classes: &SymbolClasses,
    style: Style,
    context: &Context,
    meter: &mut Meter,
) -> Result<(ClassNfa, Families)> {
    let mut parts = lay_out(grammar, classes, style, meter)?;
    let mut built = Built::default();
    for mut part in parts.drain(1..).rev() {
        let families = built.link(&mut part, meter)?;
        for Export { name, start, exit } in part.exports {
            let automaton = part.states.build(vec![start], [exit]);
            let automaton = match style {
                Style::AsWritten => minimal_if_small(automaton, context)?,
                Style::Condensed(_) => minimal_if_small_given(automaton, &families, context)?,
            };
            built.bytes += size_of_val(automaton.transitions.values());
            built.automata.insert(name, automaton);
            meter.memory(built.bytes)?;
        }
    }
    let families = built.link(&mut parts[0], meter)?;
    let Export { start, exit, .. } = parts[0].exports[0];
    Ok((parts[0].states.build(vec![start], [exit]), families))
}

/// The automata of the nonterminals that parts export.
#[derive(Default)]
struct Built {
    automata: FxHashMap<NameId, ClassNfa>,
    bytes: usize,
}

impl Built {
    /// Replaces a part's calls by copies. Calls that return to one state share a copy.
    fn link(&self, part: &mut Part, meter: &mut Meter) -> Result<Families> {
        let Part { states, calls, .. } = part;
        let (mut copies, mut families) = (FxHashMap::default(), Families::default());
        for call in std::mem::take(calls) {
            let called = &self.automata[&call.name];
            let starts = match copies.entry((call.name, call.repetition, call.target)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(match call.repetition {
                    None => states.add_copy(called, call.target),
                    Some(it) => {
                        vec![it.add_copies(called, call.target, states, &mut families, meter)?]
                    }
                }),
            };
            starts.iter().for_each(|&to| states.add_transition(call.source, ClassId::EMPTY, to));
            meter.states(states.state_count())?;
            meter.memory(self.bytes + states.bytes())?;
        }
        meter.states(states.state_count())?;
        Ok(families)
    }
}

/// Terminals whose rules are otherwise equal, like the ranges of a character class, form one set.
fn terminal_classes(grammar: &Cfg) -> SymbolClasses {
    let mut sets: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let mut singles = FxHashSet::default();
    for rule in &grammar.rules {
        let mut terminals = (rule.right.iter().enumerate())
            .filter_map(|(position, item)| Some((position, item.terminal()?)));
        if let Ok((position, only)) = terminals.clone().exactly_one() {
            let surroundings = (rule.left, &rule.right[..position], &rule.right[position + 1..]);
            sets.entry(surroundings).or_default().push(only);
        } else {
            singles.extend(terminals.by_ref().map(|(_, terminal)| terminal));
        }
    }
    let terminals = sets.values().flatten().chain(&singles).copied().collect_vec();
    let sets = sets.into_values().chain(singles.into_iter().map(|single| vec![single]));
    SymbolClasses::new(&grammar.alphabet, terminals, sets)
}

/// A lower bound on the states of the largest nonterminal's automaton. An automaton has more states
/// than its shortest word has symbols, and more than its longest has if the language is finite.
/// With this, a rule such as `1000000000"a"` is refused before anything is built.
fn fewest_states(grammar: &LinearGrammar) -> usize {
    let component_count = grammar.components.members.len();
    let mut shortest = vec![0usize; component_count];
    let mut longest: Vec<Option<usize>> = vec![Some(0); component_count];
    for component in 0..component_count {
        let called = |item: &Item| item.nonterminal().map(|name| grammar.components.of(name));
        let ways_out = (grammar.rules(component).map(|rule| rule.right.iter().map(called)))
            .filter(|items| !items.clone().contains(&Some(component)));
        let least = ways_out.clone().map(|items| {
            items.map(|called| called.map_or(1, |it| shortest[it])).fold(0, usize::saturating_add)
        });
        shortest[component] = least.min().unwrap_or(0);
        let mut most = ways_out.map(|items| {
            let mut lengths = items.map(|called| called.map_or(Some(1), |it| longest[it]));
            lengths.fold_options(0, usize::saturating_add)
        });
        longest[component] =
            most.fold_options(0, usize::max).filter(|_| grammar.recursion(component).is_none());
    }
    shortest.into_iter().chain(longest.into_iter().flatten()).max().unwrap_or(0).saturating_add(1)
}
