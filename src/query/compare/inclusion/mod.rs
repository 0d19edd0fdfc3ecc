//! Inclusion and equality of automata without determinising them.
//!
//! No one method is best: the two ends of the same pair can differ a thousandfold. So all of them
//! work in small steps, and take turns. Work is counted, in units of a few nanoseconds, and not timed.
//! Whichever method ends first, the witness is the least of the shortest.

mod antichain;
mod bisimulation;
mod blocks;
mod contest;
mod lazy_dfa;
mod matching;
mod origins;
mod samples;
mod simulation;
mod sweep;
#[cfg(test)]
mod tests;
mod witness;

use std::borrow::Cow;

use self::contest::{Contest, Outcome};
use super::walk::Verdict;
use super::{Relation, Side};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::error::catch_limit;
use crate::base::limits::Limits;
use crate::ir::{ClassId, ClassNfa, StateId};
use crate::passes::automata::{remove_empty_moves, trim};

/// Removing empty moves can square an automaton. It may grow this many times, and by `SPARE_BYTES`.
const MOST_GROWTH: usize = 8;
const SPARE_BYTES: usize = 1 << 20;
/// Each search and simulation may take this part of the memory. Few of them grow at once, and the subset
/// construction runs beside them.
const MEMORY_SHARE: usize = 16;
/// The work of looking something up in a hash table.
const LOOKUP: usize = 8;

/// What came of a step of a search.
enum Progress {
    /// It did this much work, and has more to do.
    Worked(usize),
    /// Nothing is left to follow, so the inclusion holds.
    Exhausted,
    Refuted,
}

/// The question whether every word of `inner` is in `outer`. Neither has empty moves.
#[derive(Clone, Copy)]
struct Sides<'a> {
    inner: &'a ClassNfa,
    outer: &'a ClassNfa,
}

/// What `states` read and where they go by it, sorted and distinct.
fn moves(nfa: &ClassNfa, states: &[StateId]) -> Vec<(ClassId, StateId)> {
    let steps = states.iter().flat_map(|&state| nfa.transitions_from(state));
    let mut moves: Vec<_> = steps.map(|step| (step.class, step.target)).collect();
    moves.sort_unstable();
    moves.dedup();
    moves
}

/// Where sorted [`moves`] lead by one class.
fn targets(moves: &[(ClassId, StateId)], class: ClassId) -> Vec<StateId> {
    let from_class = &moves[moves.partition_point(|step| step.0 < class)..];
    from_class.iter().take_while(|step| step.0 == class).map(|step| step.1).collect()
}

/// Two automata without empty moves or useless states, and their mirror images.
pub struct Prepared<'a> {
    forward: [Cow<'a, ClassNfa>; 2],
    backward: [ClassNfa; 2],
}

impl<'a> Prepared<'a> {
    /// Gives nothing if the automata would grow too much.
    pub fn new(
        automata: &'a [ClassNfa; 2],
        ignore_empty: bool,
        context: &Context,
    ) -> Result<Option<Self>> {
        let prepare = |nfa: &'a ClassNfa| -> Result<Cow<'a, ClassNfa>> {
            if !nfa.has_empty_moves() && !ignore_empty {
                return Ok(trim(nfa));
            }
            let allowed = nfa.transitions.bytes().saturating_mul(MOST_GROWTH) + SPARE_BYTES;
            let max_memory = context.limits.max_memory.min(allowed);
            let attempt = context.silent_attempt(Limits { max_memory, ..context.limits });
            let mut nfa = remove_empty_moves(nfa, &attempt)?;
            if ignore_empty {
                remove_empty_word(&mut nfa);
            }
            Ok(Cow::Owned(trim(&nfa).into_owned()))
        };
        let both = prepare(&automata[0]).and_then(|first| Ok([first, prepare(&automata[1])?]));
        let Ok(forward) = catch_limit(both)? else { return Ok(None) };
        Ok(Some(Self { backward: forward.each_ref().map(|nfa| nfa.reversed()), forward }))
    }

    /// Whether the side numbered `inner` is within the other, forwards and backwards.
    fn sides(&self, inner: usize) -> [Sides<'_>; 2] {
        [
            Sides { inner: &self.forward[inner], outer: &self.forward[1 - inner] },
            Sides { inner: &self.backward[inner], outer: &self.backward[1 - inner] },
        ]
    }
}

/// Replaces the starts by a new one that has their moves and is not final.
fn remove_empty_word(nfa: &mut ClassNfa) {
    let moves = nfa.starts.iter().flat_map(|&start| nfa.transitions_from(start));
    let mut moves: Vec<_> = moves.copied().collect();
    moves.sort_unstable();
    moves.dedup();
    nfa.starts = vec![StateId::new(nfa.state_count())];
    nfa.transitions.push_group(moves);
    nfa.finals.grow(nfa.state_count());
}

/// The one inclusion that a subset is, or the two of an equality, being decided.
pub struct Inclusions<'a> {
    /// Each with the work that it has done. The first has the first automaton as its inner one.
    contests: Vec<(Contest<'a>, usize)>,
    /// The work that has been granted and not done. A long step can overdraw it.
    credit: isize,
    meter: Meter<'a>,
}

impl<'a> Inclusions<'a> {
    pub fn new(automata: &'a Prepared, relation: Relation, context: &Context<'a>) -> Self {
        let count = if relation == Relation::Equal { 2 } else { 1 };
        let sides = (0..count).map(|inner| automata.sides(inner));
        let contests = sides.map(|[forward, backward]| (Contest::new(forward, backward), 0));
        let limits =
            Limits { max_memory: context.limits.max_memory / MEMORY_SHARE, ..context.limits };
        let meter = context.with_limits(limits).silent_pass("the comparison");
        Self { contests: contests.collect(), credit: 0, meter }
    }

    /// Goes on for about `work` more, and gives the verdict if there is one by then.
    pub fn advance(&mut self, work: usize) -> Result<Option<Verdict>> {
        self.credit = self.credit.saturating_add_unsigned(work);
        while self.credit > 0 {
            let longest = self.least_witness().map_or(usize::MAX, |(word, _)| word.len());
            // Once one inclusion is refuted, the other matters only up to the same length.
            let open = (self.contests.iter_mut())
                .filter(|(contest, _)| contest.outcome.is_none() && contest.depth() <= longest);
            let Some((contest, spent)) = open.min_by_key(|(_, spent)| *spent) else {
                return Ok(Some(self.least_witness().map_or(Verdict::Holds, |(path, only_in)| {
                    Verdict::Refuted { path: path.to_vec(), only_in }
                })));
            };
            let Some(work) = contest.step(&mut self.meter)? else { break };
            *spent = spent.saturating_add(work);
            self.credit = self.credit.saturating_sub_unsigned(work);
            self.meter.work(work)?;
        }
        Ok(None)
    }

    fn least_witness(&self) -> Option<(&[ClassId], Side)> {
        let sides = self.contests.iter().zip([Side::First, Side::Second]);
        let witnesses = sides.filter_map(|((contest, _), side)| match &contest.outcome {
            Some(Outcome::Refuted(word)) => Some((&word[..], side)),
            _ => None,
        });
        witnesses.min_by_key(|&(word, _)| (word.len(), word))
    }
}
