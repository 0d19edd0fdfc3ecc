//! Finite automata as they are read and written: nondeterministic, with empty moves.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::{Alphabet, Groups, Symbol, Terminal, merge_terminals};

crate::base::id::define_id! {
    /// A state of an automaton.
    StateId
}

/// What a move reads: a terminal, or nothing. It is an `Option<Terminal>` in eight bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(Terminal);

impl Label {
    pub const EMPTY: Label = Label(Terminal::single(Symbol::from_code(u32::MAX)));

    #[inline]
    pub fn terminal(self) -> Option<Terminal> {
        (self != Self::EMPTY).then_some(self.0)
    }
}

impl From<Terminal> for Label {
    #[inline]
    fn from(terminal: Terminal) -> Self {
        Self(terminal)
    }
}

impl From<Symbol> for Label {
    #[inline]
    fn from(symbol: Symbol) -> Self {
        Self(Terminal::single(symbol))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    pub label: Label,
    pub target: StateId,
}

/// An automaton with at least one state. A reader with several initial states adds one more, with
/// empty moves to them. The same move may be listed twice.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub alphabet: Alphabet,
    pub start: StateId,
    /// Grouped by source state.
    pub moves: Groups<Move>,
    /// One bit for each state.
    pub finals: FixedBitSet,
    /// A name for each state, or none at all where states go by their numbers.
    pub names: Vec<Box<str>>,
}

impl Nfa {
    pub fn state_count(&self) -> usize {
        self.moves.key_count()
    }

    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    #[inline]
    pub fn moves_from(&self, state: StateId) -> &[Move] {
        self.moves.get(state.index())
    }

    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state.index()]
    }

    pub fn state_name(&self, state: StateId) -> Cow<'_, str> {
        let name = self.names.get(state.index());
        name.map_or_else(|| Cow::Owned(state.0.to_string()), |name| Cow::Borrowed(&**name))
    }

    pub fn has_empty_moves(&self) -> bool {
        self.moves.values().iter().any(|step| step.label == Label::EMPTY)
    }

    /// The moves of `state` gathered by target, in the order of the targets' numbers.
    pub fn edges_from(&self, state: StateId) -> Vec<Edge> {
        let mut moves = self.moves_from(state).to_vec();
        moves.sort_unstable_by_key(|step| step.target);
        let gather = |parallel: &[Move]| {
            let mut terminals = parallel.iter().filter_map(|step| step.label.terminal()).collect();
            merge_terminals(&mut terminals);
            terminals.sort_by(|a, b| self.alphabet.order(a.first, b.first));
            let has_empty_move = parallel.iter().any(|step| step.label == Label::EMPTY);
            Edge { target: parallel[0].target, terminals, has_empty_move }
        };
        moves.chunk_by(|a, b| a.target == b.target).map(gather).collect()
    }

    /// The number of distinct transitions, a range counting once for each of its symbols.
    pub fn transition_count(&self) -> usize {
        let count = |edge: Edge| {
            let symbols = edge.terminals.into_iter().map(Terminal::symbol_count);
            symbols.sum::<usize>() + usize::from(edge.has_empty_move)
        };
        let edges = self.states().flat_map(|state| self.edges_from(state));
        edges.map(count).fold(0, usize::saturating_add)
    }

    /// No empty move, and at most one target for each state and symbol.
    pub fn is_deterministic(&self) -> bool {
        let mut moves: Vec<Move> = Vec::new();
        !self.has_empty_moves()
            && self.states().all(|state| {
                moves.clear();
                moves.extend(self.moves_from(state));
                moves.sort_unstable();
                moves.dedup_by(|next, kept| {
                    let joins =
                        next.target == kept.target && next.label.0.first <= kept.label.0.last;
                    if joins {
                        kept.label.0.last = kept.label.0.last.max(next.label.0.last);
                    }
                    joins
                });
                moves.windows(2).all(|pair| pair[0].label.0.last < pair[1].label.0.first)
            })
    }
}

/// All the moves from one state to another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: StateId,
    /// Merged, and in code-point order.
    pub terminals: Vec<Terminal>,
    pub has_empty_move: bool,
}

/// Collects states and moves in any order.
#[derive(Debug, Default)]
pub struct NfaBuilder {
    moves: Vec<(StateId, Move)>,
    finals: FixedBitSet,
}

impl NfaBuilder {
    #[inline]
    pub fn add_state(&mut self) -> StateId {
        let state = self.state_count();
        self.finals.grow(state + 1);
        StateId::new(state)
    }

    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    #[inline]
    pub fn add_move(&mut self, source: StateId, label: impl Into<Label>, target: StateId) {
        self.moves.push((source, Move { label: label.into(), target }));
    }

    pub fn set_final(&mut self, state: StateId) {
        self.finals.insert(state.index());
    }

    /// The automaton, with its states unnamed.
    pub fn build(self, alphabet: Alphabet, start: StateId) -> Nfa {
        let moves = self.moves.iter().map(|&(source, step)| (source.index(), step));
        let moves = Groups::new(self.state_count(), moves);
        Nfa { alphabet, start, moves, finals: self.finals, names: Vec::new() }
    }
}
