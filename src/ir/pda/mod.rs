//! Pushdown automata, each with the grammar that answers all questions about its words.

mod determinism;
mod grammar;
mod summaries;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::parts::{self, Acceptance};
use super::{Alphabet, Cfg, Label, NameId, Names, Nfa, NfaBuilder, StateId, Terminal};
use crate::Result;
use crate::base::context::Context;

/// A step that reads a string, and replaces one string on top of the stack by another. Any of the
/// three can be empty. Those of the stack have their top first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct StackMove {
    pub source: StateId,
    pub read: Vec<Terminal>,
    pub pop: Vec<NameId>,
    pub push: Vec<NameId>,
    pub target: StateId,
}

/// A pushdown automaton as it is written. An empty stack does not stop it: a move that pops nothing
/// still applies.
#[derive(Clone, Debug)]
pub struct Machine {
    /// A distinct name for each state.
    pub states: Vec<Box<str>>,
    pub start: StateId,
    /// One bit for each state.
    pub finals: FixedBitSet,
    pub stack_symbols: Names,
    /// What the stack holds at first.
    pub bottom: NameId,
    pub acceptance: Acceptance,
    pub moves: Vec<StackMove>,
}

/// A machine with its grammar, which has one parse tree for each accepting run.
#[derive(Clone, Debug)]
pub struct Pda {
    machine: Machine,
    /// It holds the alphabet of both.
    grammar: Cfg,
    /// The move that each rule makes, if it makes one.
    rule_moves: Vec<Option<u32>>,
}

impl Pda {
    /// Of equal moves the first is kept.
    pub fn new(mut machine: Machine, alphabet: Alphabet, context: &Context) -> Result<Box<Self>> {
        machine.moves = machine.moves.into_iter().unique().collect();
        let meter = &mut context.pass("finding the pushdown automaton's grammar");
        let summaries = summaries::Summaries::of(&machine, meter)?;
        let (grammar, rule_moves) = grammar::of(&summaries, alphabet, meter)?;
        Ok(Box::new(Self { machine, grammar, rule_moves }))
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn grammar(&self) -> &Cfg {
        &self.grammar
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.grammar.alphabet
    }

    pub fn alphabet_mut(&mut self) -> &mut Alphabet {
        &mut self.grammar.alphabet
    }

    /// The rules of a parse tree, in preorder, make the moves of its run in their order.
    pub fn move_of_rule(&self, rule: usize) -> Option<usize> {
        self.rule_moves[rule].map(|number| number as usize)
    }

    pub fn view_stack(&self) -> parts::Stack {
        let Machine { stack_symbols, bottom, acceptance, .. } = &self.machine;
        parts::Stack::new(&stack_symbols[*bottom], *acceptance)
    }

    pub fn view_moves(&self) -> impl Iterator<Item = parts::StackMove> {
        let machine = &self.machine;
        let name = |&symbol: &NameId| &machine.stack_symbols[symbol];
        machine.moves.iter().map(move |step| {
            parts::StackMove::new(machine.state_name(step.source), machine.state_name(step.target))
                .reading(step.read.iter().map(|&terminal| self.alphabet().view(terminal)))
                .popping(step.pop.iter().map(name))
                .pushing(step.push.iter().map(name))
        })
    }
}

impl Machine {
    pub fn state_name(&self, state: StateId) -> &str {
        &self.states[state.index()]
    }

    /// The states alone, with an empty move for each move, for what lists or lays out states.
    pub fn state_graph(&self) -> Nfa {
        let mut graph = NfaBuilder::default();
        self.states.iter().for_each(|_| _ = graph.add_state());
        self.moves.iter().for_each(|step| graph.add_move(step.source, Label::EMPTY, step.target));
        let (names, finals) = (self.states.clone(), self.finals.clone());
        Nfa { names, finals, ..graph.build(Alphabet::default(), self.start) }
    }

    /// The number of moves, a range counting once for each of its symbols.
    pub fn transition_count(&self) -> usize {
        let count = |step: &StackMove| {
            step.read.iter().map(|it| it.symbol_count()).fold(1, usize::saturating_mul)
        };
        self.moves.iter().map(count).fold(0, usize::saturating_add)
    }

    /// For a machine that accepts by empty stack, one with the same words that accepts them by
    /// final state as well. It keeps a new symbol under the stack, to see when that is empty.
    pub fn with_final_state(&self) -> Machine {
        let (mut result, mut states) = (self.clone(), Names::default());
        self.states.iter().for_each(|name| _ = states.intern(name));
        let [start, end] = ["start", "accept"].map(|name| StateId(states.fresh(name).0));
        let marker = result.stack_symbols.fresh("bottom");
        let replacing_marker = |source, push, target| StackMove {
            source,
            read: Vec::new(),
            pop: vec![marker],
            push,
            target,
        };
        result.moves.insert(0, replacing_marker(start, vec![self.bottom, marker], self.start));
        let old_states = (0..self.states.len()).map(StateId::new);
        result.moves.extend(old_states.map(|state| replacing_marker(state, Vec::new(), end)));
        Machine {
            states: states.iter().map(Box::from).collect(),
            start,
            finals: FixedBitSet::from_iter([end.index()]),
            bottom: marker,
            acceptance: Acceptance::FinalState,
            ..result
        }
    }
}
