//! Following empty moves, and removing them.

use fixedbitset::FixedBitSet;

use super::scratch::{Sorter, StateSet};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{ClassId, ClassNfa, Groups, StateId, Transition};

/// Which states a closure lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listed {
    /// All that empty moves reach, as in the textbooks.
    All,
    /// Only those that are final or read a symbol. The others add nothing to the language.
    Important,
}

/// Closes sets of states under empty moves.
pub struct Closures<'a> {
    nfa: &'a ClassNfa,
    listed: Listed,
    has_empty_moves: bool,
    /// Where the walk goes on from each state, or nothing if it skips none.
    shortcuts: Vec<StateId>,
    reached: StateSet,
    closure: Vec<StateId>,
    sorter: Sorter,
}

impl<'a> Closures<'a> {
    pub fn new(nfa: &'a ClassNfa, listed: Listed) -> Self {
        let has_empty_moves = nfa.has_empty_moves();
        let skips = has_empty_moves && listed == Listed::Important;
        let shortcuts = if skips { shortcuts(nfa) } else { Vec::new() };
        let (reached, sorter) = (StateSet::new(nfa.state_count()), Sorter::new(nfa.state_count()));
        Self { nfa, listed, has_empty_moves, shortcuts, reached, closure: Vec::new(), sorter }
    }

    /// The closure of `states`, sorted.
    #[inline]
    pub fn of<'s>(&'s mut self, states: &'s [StateId]) -> &'s [StateId] {
        if !self.has_empty_moves {
            let is_ready = states.is_sorted_by(|a, b| a < b);
            return if is_ready { states } else { self.sorter.sort(states) };
        }
        let Self { nfa, listed, shortcuts, reached, closure, sorter, .. } = self;
        let onward = |state: StateId| shortcuts.get(state.index()).copied().unwrap_or(state);
        reached.reset(states.iter().copied().map(onward));
        closure.clear();
        reached.close(|reached, state| {
            let empty_moves = nfa.empty_moves(state);
            empty_moves.iter().for_each(|step| reached.insert(onward(step.target)));
            let reads = empty_moves.len() < nfa.transitions_from(state).len();
            if *listed == Listed::All || reads || nfa.is_final(state) {
                closure.push(state);
            }
        });
        sorter.sort(closure)
    }

    /// How many states the last closure passed through by empty moves, listed or not.
    pub fn visited(&self) -> usize {
        self.reached.members().len()
    }
}

/// For each state, the end of the chain of states that do nothing but take one empty move.
/// Without this, many ways into one long chain would take quadratic time.
fn shortcuts(nfa: &ClassNfa) -> Vec<StateId> {
    let mut ends: Vec<StateId> = nfa.states().collect();
    let mut seen = FixedBitSet::with_capacity(nfa.state_count());
    let mut chain: Vec<StateId> = Vec::new();
    for mut state in nfa.states() {
        while !seen.put(state.index())
            && !nfa.is_final(state)
            && let [Transition { class: ClassId::EMPTY, target }] = *nfa.transitions_from(state)
        {
            chain.push(state);
            state = target;
        }
        let end = ends[state.index()];
        chain.drain(..).for_each(|link| ends[link.index()] = end);
    }
    ends
}

/// Gives each state the symbol moves and the finality of its closure. States keep their numbers;
/// one that only empty moves entered is left without moves.
pub fn remove_empty_moves(nfa: &ClassNfa, context: &Context) -> Result<ClassNfa> {
    let mut meter = context.pass("removing empty moves");
    let mut entered = FixedBitSet::with_capacity(nfa.state_count());
    entered.extend(nfa.starts.iter().map(|start| start.index()));
    let symbol_moves = nfa.states().flat_map(|state| nfa.symbol_moves(state));
    entered.extend(symbol_moves.map(|step| step.target.index()));

    let mut closures = Closures::new(nfa, Listed::Important);
    let mut finals = FixedBitSet::with_capacity(nfa.state_count());
    let mut transitions = Groups::default();
    let mut row: Vec<Transition> = Vec::new();
    for state in nfa.states() {
        if entered[state.index()] {
            for &reached in closures.of(&[state]) {
                row.extend(nfa.symbol_moves(reached));
                if nfa.is_final(reached) {
                    finals.insert(state.index());
                }
            }
            meter.work(closures.visited() + row.len())?;
            row.sort_unstable();
            row.dedup();
            meter.memory(size_of_val(transitions.values()) + size_of_val(row.as_slice()))?;
        }
        transitions.push_group(row.drain(..));
    }
    Ok(ClassNfa { starts: nfa.starts.clone(), transitions, finals })
}
