//! Deterministic automata over classes of symbols.

use fixedbitset::FixedBitSet;

use super::{ClassId, ClassNfa, Transition};
use crate::ir::{Groups, StateId};

/// A partial DFA without a dead or unreachable state; the empty language is one state that is not
/// final. States are numbered breadth first from the start, with classes taken in order, so two
/// minimal DFAs over the same classes are equal if their languages are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa(ClassNfa);

impl Dfa {
    pub const START: StateId = StateId(0);

    pub fn of_empty_language() -> Self {
        let mut dfa = DfaBuilder::default();
        dfa.end_state(false);
        dfa.build()
    }

    /// The states, each before all that it leads to, unless there is a cycle. This is Kahn's
    /// algorithm in place: petgraph's would first copy the millions of moves of a word list.
    pub fn topological_order(&self) -> Option<Vec<StateId>> {
        let mut entering = vec![0u32; self.state_count()];
        self.transitions.values().iter().for_each(|step| entering[step.target.index()] += 1);
        let mut order = Vec::from_iter((entering[Self::START.index()] == 0).then_some(Self::START));
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            for step in self.transitions_from(state) {
                entering[step.target.index()] -= 1;
                if entering[step.target.index()] == 0 {
                    order.push(step.target);
                }
            }
            done += 1;
        }
        (order.len() == self.state_count()).then_some(order)
    }
}

impl std::ops::Deref for Dfa {
    type Target = ClassNfa;

    #[inline]
    fn deref(&self) -> &ClassNfa {
        &self.0
    }
}

impl From<Dfa> for ClassNfa {
    fn from(dfa: Dfa) -> Self {
        dfa.0
    }
}

/// Collects states in the order of their numbers. The caller sees to what a [`Dfa`] guarantees.
#[derive(Debug, Default)]
pub struct DfaBuilder {
    transitions: Groups<Transition>,
    finals: Vec<usize>,
}

impl DfaBuilder {
    pub fn with_capacity(state_count: usize, transition_count: usize) -> Self {
        Self {
            transitions: Groups::with_capacity(state_count, transition_count),
            finals: Vec::new(),
        }
    }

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
        self.transitions.push_group([]);
    }

    /// Those of a state that has been ended.
    #[inline]
    pub fn transitions_from(&self, state: StateId) -> &[Transition] {
        self.transitions.get(state.index())
    }

    /// The states that have been ended.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.transitions.key_count()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.transitions.bytes()
    }

    pub fn build(self) -> Dfa {
        let finals = FixedBitSet::with_capacity_and_blocks(self.state_count(), self.finals);
        Dfa(ClassNfa { starts: vec![Dfa::START], transitions: self.transitions, finals })
    }
}

const WORD_BITS: usize = usize::BITS as usize;
