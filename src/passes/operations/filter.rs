//! The regular side of a product: an automaton, or its complement.

use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassId, ClassNfa, StateId, Transition};
use crate::passes::automata::{Listed, Subsets};

/// Which words a product keeps, of those of its other side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    Within,
    Outside,
}

/// An automaton with one start and no empty move. A complement is determinised only as far as the
/// product walks it, which can be exponentially less than the whole.
pub struct Filter<'a> {
    pub start: StateId,
    nfa: &'a ClassNfa,
    complement: Option<Complement<'a>>,
}

struct Complement<'a> {
    subsets: Subsets<'a>,
    /// For each subset that has been visited, whether it has a final state, and its transitions.
    rows: Vec<Option<(bool, Vec<Transition>)>>,
    transition_count: usize,
}

/// The empty subset, which is numbered first.
const NO_STATE: StateId = StateId(0);

/// What one state of a [`Filter`] does.
pub struct Row<'a> {
    pub accepts: bool,
    transitions: &'a [Transition],
    /// Where a class without a transition leads.
    otherwise: Option<StateId>,
}

impl<'a> Filter<'a> {
    /// `nfa` has one start and no empty move.
    pub fn new(nfa: &'a ClassNfa, keep: Keep) -> Self {
        if keep == Keep::Within {
            return Self { start: nfa.starts[0], nfa, complement: None };
        }
        let mut subsets = Subsets::new(nfa, Listed::Important);
        subsets.number(&[]);
        let start = subsets.number(&nfa.starts);
        let complement = Complement { subsets, rows: Vec::new(), transition_count: 0 };
        Self { start, nfa, complement: Some(complement) }
    }

    pub fn visit(&mut self, state: StateId, meter: &mut Meter) -> Result<Row<'_>> {
        let Some(Complement { subsets, rows, transition_count }) = &mut self.complement else {
            let transitions = self.nfa.transitions_from(state);
            return Ok(Row { accepts: self.nfa.is_final(state), transitions, otherwise: None });
        };
        rows.resize(subsets.sets.len(), None);
        let (has_final, transitions) = match &mut rows[state.index()] {
            Some(known) => known,
            unknown => {
                let mut transitions = Vec::new();
                let add = |class, target| transitions.push(Transition { class, target });
                let has_final = subsets.expand(state, meter, add)?;
                *transition_count += transitions.len();
                meter.memory(subsets.sets.bytes() + *transition_count * size_of::<Transition>())?;
                unknown.insert((has_final, transitions))
            }
        };
        Ok(Row { accepts: !*has_final, transitions, otherwise: Some(NO_STATE) })
    }
}

impl Row<'_> {
    pub fn targets(&self, class: ClassId) -> impl Iterator<Item = StateId> {
        let rest = &self.transitions[self.transitions.partition_point(|step| step.class < class)..];
        let own = &rest[..rest.iter().take_while(|step| step.class == class).count()];
        own.iter().map(|step| step.target).chain(self.otherwise.filter(|_| own.is_empty()))
    }
}
