//! From a grammar without self-embedding to an automaton with exactly its language.

mod layout;
mod linear;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::layout::{Export, Part, lay_out};
pub use self::linear::{LinearGrammar, Side};
use super::classify::Classified;
use super::minimise::minimal_if_small;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{Cfg, ClassId, ClassNfa, ClassNfaBuilder, Item, NameId, SymbolClasses};

/// An automaton with one start. A part that it needs several copies of is minimised first.
pub fn automaton(grammar: &LinearGrammar, context: &Context) -> Result<Classified<ClassNfa>> {
    let meter = &mut context.pass("building the grammar's automaton");
    meter.states(fewest_states(grammar))?;
    let classes = terminal_classes(&grammar.cfg);
    let mut parts = lay_out(grammar, &classes, meter)?;
    let mut built = Built::default();
    for part in parts.drain(1..).rev() {
        let (mut states, exports) = built.link(part, meter)?;
        for Export { name, start, exit } in exports {
            let automaton = minimal_if_small(states.build(vec![start], [exit]), context)?;
            built.bytes += size_of_val(automaton.transitions.values());
            built.automata.insert(name, automaton);
            meter.memory(built.bytes)?;
        }
    }
    let (mut states, exports) = built.link(parts.remove(0), meter)?;
    Ok(Classified { automaton: states.build(vec![exports[0].start], [exports[0].exit]), classes })
}

/// The automata of the nonterminals that parts export.
#[derive(Default)]
struct Built {
    automata: FxHashMap<NameId, ClassNfa>,
    bytes: usize,
}

impl Built {
    /// Replaces a part's calls by copies. Calls that return to one state share a copy.
    fn link(&self, part: Part, meter: &mut Meter) -> Result<(ClassNfaBuilder, Vec<Export>)> {
        let Part { mut states, calls, exports } = part;
        let mut copies = FxHashMap::default();
        for call in calls {
            let called = &self.automata[&call.name];
            let starts = (copies.entry((call.name, call.target)))
                .or_insert_with(|| states.add_copy(called, call.target));
            starts.iter().for_each(|&to| states.add_transition(call.source, ClassId::EMPTY, to));
            meter.states(states.state_count())?;
            meter.memory(self.bytes + states.bytes())?;
        }
        meter.states(states.state_count())?;
        Ok((states, exports))
    }
}

/// Terminals whose rules are otherwise equal, like the ranges of a character class, form one set.
fn terminal_classes(grammar: &Cfg) -> SymbolClasses {
    let mut sets: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let mut singles = Vec::new();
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
