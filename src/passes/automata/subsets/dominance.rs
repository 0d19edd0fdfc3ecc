//! States that add no word to a set which has certain others. Leaving them out keeps the sets small,
//! and makes one set of all that differ only in them.

use fixedbitset::FixedBitSet;

use crate::base::graph::reachable;
use crate::ir::{ClassNfa, StateId};
use crate::passes::automata::empty_moves::{Closures, Listed};
use crate::passes::automata::scratch::StateSet;

/// A partition of the states, such that each state's own moves and finality give all the words that
/// those of a later state of its family give.
#[derive(Debug, Default)]
pub struct Families {
    /// A label for each state, or none at all if each is alone.
    labels: Vec<StateId>,
}

impl Families {
    /// Takes the last states so far, from `first` on, as `count` copies of `size` states. Those at
    /// the same place in their copies are a family.
    pub fn add_copies(&mut self, first: StateId, size: usize, count: usize) {
        self.cover(first.index());
        let copy = (first.index()..first.index() + size).map(StateId::new);
        self.labels.extend(copy.cycle().take(size * count));
    }

    /// Makes each further state a family of its own.
    fn cover(&mut self, state_count: usize) {
        self.labels.extend((self.labels.len()..state_count).map(StateId::new));
    }

    /// The families of the states `kept`, each numbered by its position among them.
    pub(super) fn restricted(&self, kept: &FixedBitSet) -> Self {
        if self.labels.is_empty() {
            return Self::default();
        }
        let mut firsts: Vec<Option<StateId>> = vec![None; kept.len()];
        let labels = kept.ones().zip(0..).map(|(state, number)| {
            let label = self.labels.get(state).map_or(state, |label| label.index());
            *firsts[label].get_or_insert(StateId(number))
        });
        Self { labels: labels.collect() }
    }

    /// `state` and the later states of its family.
    pub(super) fn dominated(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let later = (state.index() + 1..self.labels.len())
            .filter(move |&other| self.labels[other] == self.labels[state.index()]);
        later.map(StateId::new).chain([state])
    }
}

/// Drops the dominated states from sorted lists. The default drops none.
#[derive(Default)]
pub struct Pruner {
    families: Families,
    met: StateSet,
    /// States that accept every word. Any set that has one is replaced by `all_words`.
    universal: FixedBitSet,
    all_words: Vec<StateId>,
}

impl Pruner {
    /// `families` has a label for each state of `nfa`, or none.
    pub fn new(nfa: &ClassNfa, families: Families) -> Self {
        let universal = universal_states(nfa);
        let closure = |state| Closures::new(nfa, Listed::Important).of(&[state]).to_vec();
        let all_words = universal.minimum().map(StateId::new).map_or(Vec::new(), closure);
        Self { met: StateSet::new(families.labels.len()), families, universal, all_words }
    }

    #[inline]
    pub fn prune(&mut self, set: &mut Vec<StateId>) {
        if !self.all_words.is_empty() && set.iter().any(|state| self.universal[state.index()]) {
            set.clone_from(&self.all_words);
        } else if !self.families.labels.is_empty() {
            self.met.reset([]);
            set.retain(|state| {
                let family = self.families.labels[state.index()];
                let is_first = !self.met.contains(family);
                self.met.insert(family);
                is_first
            });
        }
    }
}

/// The states that loop on every class, and from which empty moves lead to a final state.
fn universal_states(nfa: &ClassNfa) -> FixedBitSet {
    let class_count = nfa.class_count().max(1);
    let loops_on_all = |&state: &StateId| {
        nfa.transitions_from(state).len() >= class_count
            && nfa.symbol_moves(state).iter().filter(|step| step.target == state).count()
                == class_count
    };
    let mut universal = FixedBitSet::with_capacity(nfa.state_count());
    universal.extend(nfa.states().filter(loops_on_all).map(StateId::index));
    if !universal.is_clear() {
        let mirror = nfa.reversed();
        let sources = |state| mirror.empty_moves(state).iter().map(|step| step.target);
        universal &= reachable(nfa.state_count(), mirror.starts.iter().copied(), sources);
    }
    universal
}
