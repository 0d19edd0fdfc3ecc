//! Deterministic automata over classes of symbols.

use fixedbitset::FixedBitSet;

use super::{ClassId, ClassNfa, Transition};
use crate::ir::{Groups, StateId};

/// A partial DFA without a dead or unreachable state; the empty language is one state that is not
/// final. States are numbered breadth first from the start, with classes taken in order, so two
/// minimal DFAs over the same classes are equal if their languages are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    transitions: Groups<Transition>,
    finals: FixedBitSet,
}

impl Dfa {
    pub const START: StateId = StateId(0);

    pub fn of_empty_language() -> Self {
        let mut dfa = DfaBuilder::default();
        dfa.end_state(false);
        dfa.build()
    }

    pub fn state_count(&self) -> usize {
        self.transitions.key_count()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// Sorted by class.
    #[inline]
    pub fn transitions_from(&self, state: StateId) -> &[Transition] {
        self.transitions.get(state.index())
    }

    /// The transitions of all states, one state after another.
    pub fn transitions(&self) -> &[Transition] {
        self.transitions.values()
    }

    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state.index()]
    }
}

impl From<Dfa> for ClassNfa {
    fn from(dfa: Dfa) -> Self {
        ClassNfa { starts: vec![Dfa::START], transitions: dfa.transitions, finals: dfa.finals }
    }
}

/// Collects states in the order of their numbers. The caller sees to what a [`Dfa`] guarantees.
#[derive(Debug)]
pub struct DfaBuilder {
    starts: Vec<u32>,
    transitions: Vec<Transition>,
    finals: Vec<usize>,
}

impl Default for DfaBuilder {
    fn default() -> Self {
        Self { starts: vec![0], transitions: Vec::new(), finals: Vec::new() }
    }
}

impl DfaBuilder {
    /// Adds a transition from the state that is being written.
    #[inline]
    pub fn add_transition(&mut self, class: ClassId, target: StateId) {
        self.transitions.push(Transition { class, target });
    }

    #[inline]
    pub fn end_state(&mut self, is_final: bool) {
        let (word, bit) = (self.state_count() / WORD_BITS, self.state_count() % WORD_BITS);
        if bit == 0 {
            self.finals.push(0);
        }
        self.finals[word] |= usize::from(is_final) << bit;
        self.starts.push(self.transitions.len() as u32);
    }

    /// The states that have been ended.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.starts.as_slice()) + size_of_val(self.transitions.as_slice())
    }

    pub fn build(self) -> Dfa {
        let finals = FixedBitSet::with_capacity_and_blocks(self.state_count(), self.finals);
        Dfa { transitions: Groups::from_parts(self.starts, self.transitions), finals }
    }
}

const WORD_BITS: usize = usize::BITS as usize;
