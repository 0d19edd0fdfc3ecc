//! Looking at the parts of a language.

use petgraph::graph::{DiGraph, NodeIndex};

use super::Language;
use crate::ir::parts::{Clause, Move, Production, Rule, Stack, StackMove, State, Terminal};
use crate::ir::{self, Nfa, Pda, StateId};
use crate::render::uses::Uses;

/// Each view is empty for a language of another [kind](Language::kind).
impl Language {
    /// The name of the predicate, nonterminal or state that it starts from.
    pub fn start(&self) -> String {
        match self.automaton() {
            Some(nfa) => nfa.view_states().swap_remove(nfa.start.index()).name,
            None => self.ir().start_name(),
        }
    }

    /// Its symbols, with four or more neighbouring characters as a range.
    pub fn alphabet(&self) -> impl Iterator<Item = Terminal> {
        let alphabet = self.ir().alphabet();
        alphabet.view_all(alphabet.terminals())
    }

    /// The rules of a grammar. The one that proofs number 1 comes first.
    pub fn rules(&self) -> impl Iterator<Item = Rule> {
        let grammar = if let ir::Language::Cfg(it) = &**self.ir() { Some(it) } else { None };
        grammar.into_iter().flat_map(ir::Cfg::view)
    }

    /// The rules of a grammar of type 0 or 1. The one that derivations number 1 comes first.
    pub fn productions(&self) -> impl Iterator<Item = Production> {
        let grammar = if let ir::Language::Csg(it) = &**self.ir() { Some(it) } else { None };
        grammar.into_iter().flat_map(ir::Csg::view)
    }

    /// Whether it is an EFS whose variables can be empty.
    pub fn is_erasing(&self) -> bool {
        matches!(&**self.ir(), ir::Language::Efs(efs) if efs.is_erasing)
    }

    /// The clauses of an EFS or a US program. The one that proofs number 1 comes first.
    pub fn clauses(&self) -> impl Iterator<Item = Clause> {
        let (efs, us) = match &**self.ir() {
            ir::Language::Efs(efs) => (Some(efs.view()), None),
            ir::Language::Us(program) => (None, Some(program.view())),
            _ => (None, None),
        };
        efs.into_iter().flatten().chain(us.into_iter().flatten())
    }

    /// The states of a finite or a pushdown automaton.
    pub fn states(&self) -> impl Iterator<Item = State> {
        let of_pushdown = self.pushdown().map(|pda| pda.machine().state_graph().view_states());
        self.automaton().map(Nfa::view_states).or(of_pushdown).into_iter().flatten()
    }

    /// The moves of a finite automaton, by source, target and symbol.
    pub fn moves(&self) -> impl Iterator<Item = Move> {
        self.automaton().into_iter().flat_map(|nfa| nfa.view_moves(nfa.view_states()))
    }

    /// The moves of a pushdown automaton. The one that runs number 1 comes first.
    pub fn stack_moves(&self) -> impl Iterator<Item = StackMove> {
        self.pushdown().into_iter().flat_map(Pda::view_moves)
    }

    /// How the stack of a pushdown automaton starts, and when that automaton accepts.
    pub fn stack(&self) -> Option<Stack> {
        self.pushdown().map(Pda::view_stack)
    }

    /// A finite automaton as a graph, with a node for each of its [states](Language::states) and an edge
    /// for each of its [moves](Language::moves), in those orders.
    pub fn to_graph(&self) -> Option<DiGraph<State, Option<Terminal>>> {
        let (nfa, mut graph) = (self.automaton()?, DiGraph::new());
        self.states().for_each(|state| _ = graph.add_node(state));
        let node = |state: StateId| NodeIndex::new(state.index());
        for (source, symbol, target) in nfa.labelled_moves() {
            graph.add_edge(node(source), node(target), symbol);
        }
        Some(graph)
    }

    /// Which predicate of a program, or nonterminal of a grammar, uses which.
    pub fn uses(&self) -> Option<Uses> {
        Uses::of(self.ir())
    }

    pub(super) fn pushdown(&self) -> Option<&Pda> {
        if let ir::Language::Pda(pda) = &**self.ir() { Some(pda) } else { None }
    }

    pub(super) fn automaton(&self) -> Option<&Nfa> {
        if let ir::Language::Automaton(nfa) = &**self.ir() { Some(nfa) } else { None }
    }
}
