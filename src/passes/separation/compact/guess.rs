//! The choices that a plan starts with.

use super::plan::{Choice, NeededEnds, NodeId, Plan, Subproblem};
use super::pool::Lang;
use crate::passes::grammar::effort::Attempt;
use crate::passes::grammar::side::Side;

/// Up to how many patterns a language is written out in place, when nothing else is known.
/// In place its patterns multiply those around it, while a predicate costs clauses of its own.
const MOST_IN_PLACE: f64 = 4.0;

/// A form with more patterns than this may be flattened, since each call at its ends multiplies
/// them. A smaller form has too little to gain for the steps that flattening takes.
const MOST_UNFLATTENED: f64 = 30.0;

/// Flattening needs new predicates, so it has to save this factor.
const LEAST_FLAT_GAIN: f64 = 4.0;

/// The sizes at which a guess is taken back, once its patterns are counted.
#[derive(Clone, Copy)]
pub(super) struct GuessLimits {
    /// A part with more patterns than this gets a predicate after all.
    pub most_in_place: f64,
    /// A join with more patterns than this is counted both ways.
    pub most_joined: f64,
    /// Whether a form with many patterns is flattened.
    pub flattens: bool,
}

impl Plan<'_, '_> {
    /// The choice that looks best from the first letters alone.
    pub fn first_guess(&mut self, node: NodeId) -> Attempt<Choice> {
        Ok(match self.subproblem(node) {
            Subproblem::Pair { side, end, rest, needs } => {
                let is_written_anyway =
                    needs.at(side) && !self.algebra.pool.edges(end)[0].0.is_open();
                let by_end = is_written_anyway || {
                    let [by_end, by_rest] = self.costs_of_joining(side, end, rest)?;
                    by_end <= by_rest
                };
                Choice::Join { by_end }
            }
            Subproblem::Whole(language, _) if self.is_call(language) => Choice::Call,
            Subproblem::Whole(language, NeededEnds::NONE) if self.is_strings(language) => {
                let is_one = self.size_of_strings(node).clauses == 1.0;
                if is_one { Choice::Strings } else { Choice::Variable }
            }
            Subproblem::Whole(language, NeededEnds::NONE) => {
                for side in Side::BOTH {
                    if self.is_cheap_in_place(language, side)? {
                        return Ok(Choice::Split(side));
                    }
                }
                Choice::Variable
            }
            Subproblem::Whole(..) => self.choices(node)[0],
        })
    }

    /// The side at which to flatten a form that gave so many patterns, if that saves most of them.
    pub fn side_to_flatten(&mut self, node: NodeId, patterns: f64) -> Attempt<Option<Side>> {
        let Subproblem::Whole(language, needs) = self.subproblem(node) else { return Ok(None) };
        if patterns <= MOST_UNFLATTENED || !self.calls.contains(node.index()) {
            return Ok(None);
        }
        let (mut flat_patterns, mut best) = (1.0, None);
        for side in Side::BOTH.into_iter().filter(|&side| needs.at(side)) {
            let flat = self.algebra.flatten(language, side, &self.forms.languages)?;
            let fan = self.fan(flat, side)?;
            let gain = self.fan(language, side)? / fan;
            flat_patterns *= fan;
            if flat != language && best.is_none_or(|(_, most)| most < gain) {
                best = Some((side, gain));
            }
        }
        Ok(best.map(|(side, _)| side).filter(|_| patterns > LEAST_FLAT_GAIN * flat_patterns))
    }

    fn fan(&mut self, language: Lang, side: Side) -> Attempt<f64> {
        self.forms.fan(language, side, self.algebra)
    }

    /// In about how many ways the constant between `end` and `rest` can come from each of them.
    fn costs_of_joining(&mut self, side: Side, end: Lang, rest: Lang) -> Attempt<[f64; 2]> {
        let by_end = self.fan(end, side.other())?;
        Ok([by_end, if by_end > 1.0 { self.fan(rest, side)? } else { by_end }])
    }

    /// In `( E ) …` the call is one variable where it stands. A predicate for `E ) …` would have
    /// to spell out every way for `E` to begin.
    fn is_cheap_in_place(&mut self, language: Lang, side: Side) -> Attempt<bool> {
        let split = self.algebra.split(language, side)?;
        if (split.singles.len() + split.parts.len()) as f64 > MOST_IN_PLACE {
            return Ok(false);
        }
        let mut patterns = split.singles.len() as f64;
        for &(end, rest) in &split.parts {
            let [by_end, by_rest] = self.costs_of_joining(side, end, rest)?;
            patterns += by_end.min(by_rest);
        }
        Ok(patterns <= 1.0
            || (patterns <= MOST_IN_PLACE && 2.0 * patterns <= self.fan(language, side)?))
    }
}
