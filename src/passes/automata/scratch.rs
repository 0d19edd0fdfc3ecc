//! Working space that an inner loop clears in time proportional to what it put there.

use crate::ir::{ClassId, StateId};

/// A set of states that also lists them, in the order of their insertion.
#[derive(Default)]
pub struct StateSet {
    is_member: Vec<bool>,
    members: Vec<StateId>,
}

impl StateSet {
    /// For the states below `state_count`.
    pub fn new(state_count: usize) -> Self {
        Self { is_member: vec![false; state_count], members: Vec::new() }
    }

    #[inline]
    pub fn insert(&mut self, state: StateId) {
        if !std::mem::replace(&mut self.is_member[state.index()], true) {
            self.members.push(state);
        }
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.is_member[state.index()]
    }

    #[inline]
    pub fn members(&self) -> &[StateId] {
        &self.members
    }

    #[inline]
    pub fn sorted(&mut self) -> &[StateId] {
        self.members.sort_unstable();
        &self.members
    }

    /// Makes this the set of `states`.
    #[inline]
    pub fn reset(&mut self, states: impl IntoIterator<Item = StateId>) {
        self.members.drain(..).for_each(|state| self.is_member[state.index()] = false);
        states.into_iter().for_each(|state| self.insert(state));
    }

    /// Visits each member once, breadth first. A visit may insert more.
    #[inline]
    pub fn close(&mut self, mut visit: impl FnMut(&mut Self, StateId)) {
        let mut visited = 0;
        while let Some(&state) = self.members.get(visited) {
            visit(self, state);
            visited += 1;
        }
    }
}

/// Sorts lists of states, through a bit set where they are dense enough for that to be faster.
pub struct Sorter {
    /// Clear between calls.
    bits: Vec<u64>,
    sorted: Vec<StateId>,
}

impl Sorter {
    /// For the states below `state_count`.
    pub fn new(state_count: usize) -> Self {
        Self { bits: vec![0; state_count.div_ceil(64)], sorted: Vec::new() }
    }

    /// The distinct `states`, ascending.
    #[inline]
    pub fn sort(&mut self, states: &[StateId]) -> &[StateId] {
        // Sorting costs about as much for each state as sweeping this many words of the bit set.
        const WORDS_PER_STATE: usize = 4;
        self.sorted.clear();
        if states.len() * WORDS_PER_STATE < self.bits.len() {
            self.sorted.extend(states);
            self.sorted.sort_unstable();
            self.sorted.dedup();
            return &self.sorted;
        }
        states.iter().for_each(|state| self.bits[state.index() / 64] |= 1 << (state.index() % 64));
        for (index, word) in self.bits.iter_mut().enumerate() {
            let mut word = std::mem::take(word);
            self.sorted.extend((0..word.count_ones()).map(|_| {
                let bit = word.trailing_zeros() as usize;
                word &= word - 1;
                StateId::new(64 * index + bit)
            }));
        }
        &self.sorted
    }
}

/// States gathered by class.
#[derive(Default)]
pub struct Buckets {
    states: Vec<Vec<StateId>>,
    filled: Vec<ClassId>,
}

impl Buckets {
    #[inline]
    pub fn push(&mut self, class: ClassId, state: StateId) {
        if class.index() >= self.states.len() {
            self.states.resize_with(class.index() + 1, Vec::new);
        }
        let bucket = &mut self.states[class.index()];
        if bucket.is_empty() {
            self.filled.push(class);
        }
        bucket.push(state);
    }

    /// Empties the buckets that hold something, in the order of their classes.
    #[inline]
    pub fn drain(&mut self, mut take: impl FnMut(ClassId, &[StateId])) {
        self.filled.sort_unstable();
        for class in self.filled.drain(..) {
            take(class, &self.states[class.index()]);
            self.states[class.index()].clear();
        }
    }
}
