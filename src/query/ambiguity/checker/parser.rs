//! Checks that an LR parser has a run for every tree (Jourdan, Pottier and Leroy, 2012): each item
//! is carried over its next symbol and into the rules of that symbol, with its look-ahead.

use fixedbitset::FixedBitSet;

use super::rules::{Part, Rules};
use super::{Checked, Stop, require};
use crate::base::context::Meter;
use crate::query::ambiguity::certificate::{ParserState, Place};

/// A parser that has a run for every tree.
pub struct Parser<'a> {
    pub states: &'a [ParserState],
    /// For each state, the rules that end in it, each with its look-ahead.
    pub reductions: Vec<Vec<(usize, &'a FixedBitSet)>>,
}

impl Parser<'_> {
    pub fn target(&self, state: u32, sign: usize) -> Option<u32> {
        find(&self.states[state as usize].moves, sign as u32).ok().copied()
    }
}

pub fn check<'a>(
    states: &'a [ParserState],
    rules: &Rules,
    meter: &mut Meter,
) -> Checked<Parser<'a>> {
    find(&states.first().ok_or(Stop::Rejected)?.kernel, (rules.all.len() - 1, 0))?;
    let mut reductions = Vec::new();
    for state in states {
        require(state.kernel.iter().all(|&(place, _)| rules.has_place(place)))?;
        require(state.predicted.iter().all(|&(name, _)| name < rules.of_name.len()))?;
        require(state.moves.is_sorted_by(|a, b| a.0 < b.0))?;
        let (sign_count, state_count) = (rules.sign_of(rules.of_name.len()), states.len());
        let is_known =
            |sign, target| (sign as usize) < sign_count && (target as usize) < state_count;
        require(state.moves.iter().all(|&(sign, target)| is_known(sign, target)))?;
        let kernel = state.kernel.iter().map(|(place, lookahead)| (*place, lookahead));
        let predicted = state.predicted.iter().flat_map(|(name, lookahead)| {
            rules.of_name[*name].iter().map(move |&rule| ((rule, 0), lookahead))
        });
        let mut ends = Vec::new();
        for (place, lookahead) in kernel.chain(predicted) {
            let past: Place = (place.0, place.1 + 1);
            let signs = match rules.part(place) {
                None => {
                    ends.push((place.0, lookahead));
                    continue;
                }
                Some(Part::Letters(letters)) => letters.clone(),
                Some(&Part::Name(name)) => {
                    let (letters, can_end) = rules.beginnings(past, meter)?;
                    let allowed = find(&state.predicted, name)?;
                    require(letters.is_subset(allowed))?;
                    require(!can_end || lookahead.is_subset(allowed))?;
                    rules.sign_of(name)..rules.sign_of(name) + 1
                }
            };
            meter.work(signs.len())?;
            for sign in signs {
                let target = &states[*find(&state.moves, sign as u32)? as usize];
                require(lookahead.is_subset(find(&target.kernel, past)?))?;
            }
        }
        reductions.push(ends);
    }
    Ok(Parser { states, reductions })
}

fn find<Key: Ord + Copy, Value>(sorted: &[(Key, Value)], key: Key) -> Checked<&Value> {
    let place = sorted.binary_search_by_key(&key, |entry| entry.0);
    place.map(|place| &sorted[place].1).map_err(|_| Stop::Rejected)
}
