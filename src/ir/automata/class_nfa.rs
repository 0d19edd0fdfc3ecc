//! Nondeterministic automata over classes of symbols.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;

use crate::ir::{Groups, StateId};

crate::base::id::define_id! {
    /// A class of symbols.
    ClassId
}

impl ClassId {
    /// What an empty move reads. It sorts after every class.
    pub const EMPTY: ClassId = ClassId(u32::MAX);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub class: ClassId,
    pub target: StateId,
}

/// By class and then by target. As one number they are compared without a branch.
impl Ord for Transition {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |step: &Self| u64::from(step.class.0) << 32 | u64::from(step.target.0);
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Transition {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An automaton with empty moves and any number of starts. It may have no state at all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassNfa {
    pub starts: Vec<StateId>,
    /// Those of one state are sorted and distinct, so its empty moves come last.
    pub transitions: Groups<Transition>,
    /// One bit for each state.
    pub finals: FixedBitSet,
}

impl ClassNfa {
    pub fn state_count(&self) -> usize {
        self.transitions.key_count()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    #[inline]
    pub fn transitions_from(&self, state: StateId) -> &[Transition] {
        self.transitions.get(state.index())
    }

    /// The transitions that read a symbol.
    #[inline]
    pub fn symbol_moves(&self, state: StateId) -> &[Transition] {
        split_off_empty(self.transitions_from(state)).0
    }

    #[inline]
    pub fn empty_moves(&self, state: StateId) -> &[Transition] {
        split_off_empty(self.transitions_from(state)).1
    }

    /// Where `state` goes on reading `class`.
    pub fn targets(&self, state: StateId, class: ClassId) -> impl Iterator<Item = StateId> + Clone {
        let moves = self.transitions_from(state);
        let from_class = &moves[moves.partition_point(|step| step.class < class)..];
        from_class.iter().take_while(move |step| step.class == class).map(|step| step.target)
    }

    /// Every transition, paired with its source.
    pub fn all_transitions(&self) -> impl Iterator<Item = (StateId, Transition)> + Clone + '_ {
        self.states().flat_map(|source| {
            self.transitions_from(source).iter().map(move |&step| (source, step))
        })
    }

    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state.index()]
    }

    /// One more than the greatest class that is read.
    pub fn class_count(&self) -> usize {
        let classes = self.transitions.values().iter().map(|step| step.class.0.wrapping_add(1));
        classes.max().unwrap_or(0) as usize
    }

    pub fn has_empty_moves(&self) -> bool {
        self.transitions.values().iter().any(|step| step.class == ClassId::EMPTY)
    }

    pub fn is_deterministic(&self) -> bool {
        let has_no_choice =
            |state| self.transitions_from(state).is_sorted_by(|a, b| a.class < b.class);
        self.starts.len() <= 1 && self.states().all(has_no_choice) && !self.has_empty_moves()
    }

    /// The automaton of the mirror images of this one's words.
    pub fn reversed(&self) -> ClassNfa {
        let turned = self.all_transitions().map(|(source, Transition { class, target })| {
            (target.index(), Transition { class, target: source })
        });
        let mut transitions = Groups::new(self.state_count(), turned);
        transitions.sort_each();
        let mut finals = FixedBitSet::with_capacity(self.state_count());
        finals.extend(self.starts.iter().map(|start| start.index()));
        ClassNfa { starts: self.finals.ones().map(StateId::new).collect(), transitions, finals }
    }
}

/// One state's transitions as those that read a symbol, and the empty moves.
#[inline]
pub(super) fn split_off_empty(transitions: &[Transition]) -> (&[Transition], &[Transition]) {
    let empty = transitions.iter().rev().take_while(|step| step.class == ClassId::EMPTY).count();
    transitions.split_at(transitions.len() - empty)
}

/// Collects states and transitions in any order.
#[derive(Clone, Debug, Default)]
pub struct ClassNfaBuilder {
    state_count: usize,
    transitions: Vec<(StateId, Transition)>,
}

impl ClassNfaBuilder {
    pub fn add_state(&mut self) -> StateId {
        self.add_states(1)
    }

    /// Returns the first of the new states.
    pub fn add_states(&mut self, count: usize) -> StateId {
        self.state_count += count;
        StateId::new(self.state_count - count)
    }

    pub fn state_count(&self) -> usize {
        self.state_count
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.transitions.as_slice())
    }

    #[inline]
    pub fn add_transition(&mut self, source: StateId, class: ClassId, target: StateId) {
        self.transitions.push((source, Transition { class, target }));
    }

    /// Adds a copy of `part` that ends in `exit`, and returns the copies of its starts.
    pub fn add_copy(&mut self, part: &ClassNfa, exit: StateId) -> Vec<StateId> {
        let first = self.add_states(part.state_count());
        let copy = |state: StateId| StateId(first.0 + state.0);
        for (source, step) in part.all_transitions() {
            self.add_transition(copy(source), step.class, copy(step.target));
        }
        for state in part.finals.ones() {
            self.add_transition(copy(StateId::new(state)), ClassId::EMPTY, exit);
        }
        part.starts.iter().copied().map(copy).collect()
    }

    pub fn build(
        &mut self,
        starts: Vec<StateId>,
        final_states: impl IntoIterator<Item = StateId>,
    ) -> ClassNfa {
        self.transitions.sort_unstable();
        self.transitions.dedup();
        let keyed = self.transitions.iter().map(|&(source, step)| (source.index(), step));
        let mut finals = FixedBitSet::with_capacity(self.state_count);
        finals.extend(final_states.into_iter().map(StateId::index));
        ClassNfa { starts, transitions: Groups::new(self.state_count, keyed), finals }
    }
}
