//! Places for an automaton's states, for the formats that need coordinates.

use crate::ir::{Nfa, StateId};

/// A column for each distance from the start, and one for the states that are not reached.
pub struct Layout {
    /// Each state's column and row.
    places: Vec<(usize, usize)>,
    heights: Vec<usize>,
    tallest: usize,
}

impl Layout {
    pub fn of(nfa: &Nfa) -> Self {
        let mut places = vec![None; nfa.state_count()];
        let mut heights = Vec::new();
        let mut column = vec![nfa.start];
        places[nfa.start.index()] = Some((0, 0));
        while !column.is_empty() {
            heights.push(column.len());
            let mut next = Vec::new();
            for step in column.iter().flat_map(|&state| nfa.moves_from(state)) {
                places[step.target.index()].get_or_insert_with(|| {
                    next.push(step.target);
                    (heights.len(), next.len() - 1)
                });
            }
            column = next;
        }
        let mut unreached = 0..;
        let place = |place: Option<_>| place.or_else(|| Some((heights.len(), unreached.next()?)));
        let places = places.into_iter().filter_map(place).collect();
        heights.push(unreached.start);
        Self { places, tallest: heights.iter().copied().max().unwrap_or(1), heights }
    }

    /// The column, and the distance from the top in half rows, since each column is centred.
    pub fn position(&self, state: StateId) -> (usize, usize) {
        let (column, row) = self.places[state.index()];
        (column, 2 * row + self.tallest - self.heights[column])
    }

    pub fn is_in_lower_half(&self, state: StateId) -> bool {
        self.position(state).1 >= self.tallest
    }
}
