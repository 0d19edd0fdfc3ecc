//! A pushdown automaton for a grammar or a finite automaton.

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::notation::state_names;
use crate::Result;
use crate::base::context::Context;
use crate::ir::parts::{self, Acceptance};
use crate::ir::{Cfg, Item, Machine, NameId, Names, Nfa, Pda, StackMove, StateId, Terminal};

/// What textbooks put at the bottom of the stack. The first that the grammar leaves free is taken.
const BOTTOMS: [&str; 3] = ["Z", "$", "#"];

/// The textbooks' top-down automaton, whose runs are the leftmost derivations. It reaches
/// its final state just as its stack gets empty, so it accepts the same words in both ways.
pub fn of_grammar(grammar: &Cfg, context: &Context) -> Result<Box<Pda>> {
    let [first, working, last] = [0, 1, 2].map(StateId);
    let replacing = |top: NameId, push: Vec<NameId>| StackMove {
        source: working,
        read: Vec::new(),
        pop: vec![top],
        push,
        target: working,
    };
    let mut stack_symbols = grammar.names.clone();
    let mut terminals: IndexMap<Terminal, NameId, FxBuildHasher> = IndexMap::default();
    let mut moves = Vec::with_capacity(grammar.rules.len());
    for rule in &grammar.rules {
        let push = rule.right.iter().map(|&item| match item {
            Item::Nonterminal(name) => name,
            Item::Terminal(terminal) => *terminals.entry(terminal).or_insert_with(|| {
                stack_symbols.fresh(&match grammar.alphabet.view(terminal) {
                    parts::Terminal::Symbol(text) => text,
                    parts::Terminal::Range(first, last) => format!("[{first}-{last}]"),
                })
            }),
        });
        moves.push(replacing(rule.left, push.collect()));
    }
    for (terminal, symbol) in terminals {
        moves.push(StackMove { read: vec![terminal], ..replacing(symbol, Vec::new()) });
    }
    let free = BOTTOMS.into_iter().find(|name| stack_symbols.find(name).is_none());
    let bottom = stack_symbols.fresh(free.unwrap_or(BOTTOMS[0]));
    moves.insert(0, StackMove { source: first, ..replacing(bottom, vec![grammar.start, bottom]) });
    moves.push(StackMove { target: last, ..replacing(bottom, Vec::new()) });
    let machine = Machine {
        states: ["q0", "q1", "q2"].map(Box::from).into(),
        start: first,
        finals: FixedBitSet::from_iter([last.index()]),
        stack_symbols,
        bottom,
        acceptance: Acceptance::FinalState,
        moves,
    };
    Pda::new(machine, grammar.alphabet.clone(), context)
}

/// The same states and moves, which leave the stack alone.
pub fn of_automaton(nfa: &Nfa, context: &Context) -> Result<Box<Pda>> {
    let mut moves = Vec::new();
    for source in nfa.states() {
        for edge in nfa.edges_from(source) {
            let reads = edge.terminals.into_iter().flat_map(Terminal::spelled_out);
            let reads = reads.map(|it| vec![it]).chain(edge.has_empty_move.then(Vec::new));
            let unread = StackMove { source, target: edge.target, ..StackMove::default() };
            moves.extend(reads.map(|read| StackMove { read, ..unread.clone() }));
        }
    }
    let mut stack_symbols = Names::default();
    let machine = Machine {
        states: state_names(nfa).iter().map(Box::from).collect(),
        start: nfa.start,
        finals: nfa.finals.clone(),
        bottom: stack_symbols.intern(BOTTOMS[0]),
        stack_symbols,
        acceptance: Acceptance::FinalState,
        moves,
    };
    Pda::new(machine, nfa.alphabet.clone(), context)
}
