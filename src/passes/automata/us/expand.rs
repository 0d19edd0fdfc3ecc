//! From the basis to the automaton A: goal states (section 4.2) and Expand (section 4.3).
//!
//! Unlike Fig. 7, Expand takes its three steps independently and keeps no set E: each compound
//! state is expanded once, and follows every empty move that one of its components gains later.

use std::collections::VecDeque;
use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::basis::Basis;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::interner::ListInterner;
use crate::ir::{ClassId, ClassNfa, ClassNfaBuilder, StateId, Transition};

/// The orders in which the components of a compound state take their empty moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interleaving {
    /// Every order, as in the paper.
    Every,
    /// A component that can do nothing else goes first. The language is the same, and k such
    /// components take k states where every order takes 2ᵏ.
    Least,
}

/// Roughly what a move, a pending consequence or a place of a search takes, with its share of a
/// hash table.
pub const BYTES_PER_ENTRY: usize = 40;

/// The automaton A, and for each of its states the basis states that it is made of.
pub fn expand(
    basis: &Basis,
    interleaving: Interleaving,
    context: &Context,
) -> Result<(ClassNfa, ListInterner<StateId>)> {
    let mut expansion = Expansion::new(basis, interleaving, context.pass("Expand"));
    for (clause, implication) in basis.implications.iter().enumerate() {
        for (literal, atom) in implication.body.iter().enumerate() {
            let search = Search { clause: clause as u32, literal: literal as u32, read: 0 };
            expansion.pending.push_back(Consequence::Reach(search, atom.predicate));
        }
    }
    while let Some(consequence) = expansion.pending.pop_front() {
        expansion.meter.work(1)?;
        match consequence {
            Consequence::Expand(state) => expansion.expand(state)?,
            Consequence::Reach(search, state) => expansion.reach(search, state)?,
            Consequence::Announce(source, step) => expansion.announce(source, step)?,
        }
    }
    Ok(expansion.finish())
}

/// The search for the goal states of a literal, once it has read some of the literal's functors.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Search {
    clause: u32,
    literal: u32,
    read: u32,
}

/// What a new state, goal or move calls for.
enum Consequence {
    Expand(StateId),
    Reach(Search, StateId),
    /// Adds a move, and tells all that wait for the moves of its source.
    Announce(StateId, Transition),
}

#[derive(Clone, Default)]
struct State {
    moves: Vec<Transition>,
    /// The searches that stand here with functors left to read.
    searches: Vec<Search>,
    /// The compound states that follow this basis state's empty moves.
    compounds: Vec<StateId>,
}

/// A set of pairs of a key and a state. The states of one key tend to be close together, so a word
/// for every 64 of them keeps the table small enough for the cache.
struct Pairs<Key> {
    words: FxHashMap<(Key, u32), u64>,
    len: usize,
}

impl<Key: Eq + Hash> Pairs<Key> {
    fn new() -> Self {
        Self { words: FxHashMap::default(), len: 0 }
    }

    fn insert(&mut self, key: Key, state: StateId) -> bool {
        let word = self.words.entry((key, state.0 / u64::BITS)).or_default();
        let bit = 1 << (state.0 % u64::BITS);
        let is_new = *word & bit == 0;
        *word |= bit;
        self.len += usize::from(is_new);
        is_new
    }
}

struct Expansion<'a> {
    basis: &'a Basis,
    interleaving: Interleaving,
    components: ListInterner<StateId>,
    states: Vec<State>,
    /// For each clause and each of its literals.
    goal_states: Vec<Vec<Vec<StateId>>>,
    reached: Pairs<Search>,
    empty_moves: Pairs<StateId>,
    pending: VecDeque<Consequence>,
    move_count: usize,
    /// The components of the next move's target, in any order.
    target: Vec<StateId>,
    meter: Meter<'a>,
}

impl<'a> Expansion<'a> {
    fn new(basis: &'a Basis, interleaving: Interleaving, meter: Meter<'a>) -> Self {
        let automaton = &basis.automaton;
        let mut components = ListInterner::new(automaton.state_count());
        let states = automaton.states().map(|state| {
            components.intern(&[state]);
            State { moves: automaton.transitions_from(state).to_vec(), ..State::default() }
        });
        let states = states.collect();
        let goal_states = basis.implications.iter().map(|it| vec![Vec::new(); it.body.len()]);
        Self {
            basis,
            interleaving,
            components,
            states,
            goal_states: goal_states.collect(),
            reached: Pairs::new(),
            empty_moves: Pairs::new(),
            pending: VecDeque::new(),
            move_count: 0,
            target: Vec::new(),
            meter,
        }
    }

    /// Definition 1: a goal state is reached by the literal's functors, with empty moves between.
    fn reach(&mut self, search: Search, state: StateId) -> Result<()> {
        if !self.reached.insert(search, state) {
            return Ok(());
        }
        if self.next_functor(search).is_none() {
            return self.add_goal_state(search, state);
        }
        self.states[state.index()].searches.push(search);
        for index in 0..self.states[state.index()].moves.len() {
            self.advance(search, self.states[state.index()].moves[index]);
        }
        self.check_memory()
    }

    fn next_functor(&self, search: Search) -> Option<ClassId> {
        let literal =
            &self.basis.implications[search.clause as usize].body[search.literal as usize];
        literal.functors.get(search.read as usize).copied()
    }

    fn advance(&mut self, search: Search, step: Transition) {
        if step.class == ClassId::EMPTY {
            self.pending.push_back(Consequence::Reach(search, step.target));
        } else if Some(step.class) == self.next_functor(search) {
            let further = Search { read: search.read + 1, ..search };
            self.pending.push_back(Consequence::Reach(further, step.target));
        }
    }

    /// Step 2: an empty move from the clause's bottom state to each new union of goal states.
    fn add_goal_state(&mut self, search: Search, goal: StateId) -> Result<()> {
        let (clause, literal) = (search.clause as usize, search.literal as usize);
        self.goal_states[clause][literal].push(goal);
        // Literals come to their first goal states in order, so the last is the one to ask.
        if self.goal_states[clause].iter().rev().any(Vec::is_empty) {
            return Ok(());
        }
        let mut factors = self.goal_states[clause].clone();
        factors[literal] = vec![goal];
        for choice in factors.into_iter().multi_cartesian_product() {
            self.target.extend(choice.iter().flat_map(|&goal| self.components.get(goal)));
            self.add_move(self.basis.implications[clause].bottom, ClassId::EMPTY)?;
        }
        Ok(())
    }

    /// Steps 3 and 4 of Fig. 7. Step 5, finality, waits until the end.
    fn expand(&mut self, compound: StateId) -> Result<()> {
        let basis = &self.basis.automaton;
        let mut components = self.components.get(compound).to_vec();
        let reads = basis.transitions_from(components[0]).iter().map(|step| step.class).dedup();
        for class in reads {
            let targets = |&component: &StateId| basis.targets(component, class);
            if components.iter().all(|component| targets(component).next().is_some()) {
                let choices = components.iter().map(|component| targets(component).collect_vec());
                for choice in choices.multi_cartesian_product() {
                    self.target.extend(choice);
                    self.add_move(compound, class)?;
                }
            }
        }
        if self.interleaving == Interleaving::Least
            && let Some(idle) = components.iter().copied().find(|&it| self.basis.is_idle(it))
        {
            components = vec![idle];
        }
        for component in components {
            self.states[component.index()].compounds.push(compound);
            let first_empty_move = basis.transitions_from(component).len();
            for index in first_empty_move..self.states[component.index()].moves.len() {
                let target = self.states[component.index()].moves[index].target;
                self.follow(compound, component, target)?;
            }
        }
        Ok(())
    }

    /// Step 4: `compound` takes the empty move of one component.
    fn follow(&mut self, compound: StateId, component: StateId, target: StateId) -> Result<()> {
        self.target.extend_from_slice(self.components.get(compound));
        self.target.retain(|&other| other != component);
        self.target.extend_from_slice(self.components.get(target));
        self.add_move(compound, ClassId::EMPTY)
    }

    /// Steps 1 and 2: a move to the state that is made of `self.target`, which may be new.
    fn add_move(&mut self, source: StateId, class: ClassId) -> Result<()> {
        self.target.sort_unstable();
        self.target.dedup();
        let target = self.components.intern(&self.target);
        self.target.clear();
        if target.index() == self.states.len() {
            self.states.push(State::default());
            self.pending.push_back(Consequence::Expand(target));
            self.meter.states(self.states.len())?;
        }
        if class == ClassId::EMPTY && (source == target || !self.empty_moves.insert(source, target))
        {
            // Finding known moves again can take for ever without using states or memory.
            return self.meter.add_steps(1);
        }
        self.pending.push_back(Consequence::Announce(source, Transition { class, target }));
        self.move_count += 1;
        self.check_memory()
    }

    fn announce(&mut self, source: StateId, step: Transition) -> Result<()> {
        self.states[source.index()].moves.push(step);
        for index in 0..self.states[source.index()].searches.len() {
            self.advance(self.states[source.index()].searches[index], step);
        }
        for index in 0..self.states[source.index()].compounds.len() {
            self.follow(self.states[source.index()].compounds[index], source, step.target)?;
        }
        Ok(())
    }

    fn check_memory(&mut self) -> Result<()> {
        let entries = self.move_count + self.reached.len + self.pending.len();
        let states = size_of_val(self.states.as_slice()) + self.components.bytes();
        self.meter.memory(states + entries * BYTES_PER_ENTRY)
    }

    fn finish(self) -> (ClassNfa, ListInterner<StateId>) {
        let basis = &self.basis.automaton;
        let mut automaton = ClassNfaBuilder::default();
        for state in self.states {
            let source = automaton.add_state();
            for step in state.moves {
                automaton.add_transition(source, step.class, step.target);
            }
        }
        let finals = (0..self.components.len()).map(StateId::new).filter(|&state| {
            self.components.get(state).iter().all(|&component| basis.is_final(component))
        });
        (automaton.build(basis.starts.clone(), finals), self.components)
    }
}
