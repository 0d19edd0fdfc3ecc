//! The list of a goal's answers, and how it came to end.

use std::sync::OnceLock;

use super::tabling::{Answer, Listing};
use super::targets::Scheme;
use super::{Goal, Prover};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::LimitReached;
use crate::ir::{Cfg, Efs, Language, Pattern, Piece};
use crate::passes::notation::regular_efs_to_cfg;
use crate::query::slices::Walk;

/// Where a list stops if it may be endless and the user has set no bound: more than anyone
/// reads, and still printed at once.
pub const ENDLESS_LIST_LEN: usize = 1000;

/// What an answer takes besides its symbols, and how often those are held on the way to the output.
const ANSWER_BYTES: usize = 96;
const COPIES: usize = 4;

/// The user's bounds on a list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    /// The most symbols in the value of any one variable.
    pub max_len: Option<usize>,
    pub limit: Option<usize>,
}

impl Bounds {
    fn longest_value(self) -> usize {
        self.max_len.unwrap_or(usize::MAX)
    }

    fn is_absent(self) -> bool {
        self.max_len.is_none() && self.limit.is_none()
    }
}

/// Why a list of words or answers ends. It serialises as its name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// There are no others.
    Complete,
    /// The caller's own bound cut it.
    Bounded,
    /// It had no bound and may go on for ever, so it was cut at 1,000.
    Endless,
    /// Likewise, for a list of words that is known to go on for ever.
    Infinite,
    /// The search reached a limit.
    #[non_exhaustive]
    Stopped {
        /// That limit.
        limit: LimitReached,
        /// No element shorter than this is missing.
        complete_below: usize,
    },
}

impl serde::Serialize for Ending {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(match self {
            Ending::Complete => "complete",
            Ending::Bounded => "bounded",
            Ending::Endless => "endless",
            Ending::Infinite => "infinite",
            Ending::Stopped { .. } => "stopped",
        })
    }
}

pub struct Answers {
    pub list: Vec<Answer>,
    pub ending: Ending,
}

impl Prover<'_> {
    /// The answers of a goal with variables, by length and then in code-point order.
    pub fn answers(&self, goal: &Goal, bounds: Bounds, context: &Context) -> Result<Answers> {
        if !self.is_possible(goal) {
            return Ok(Answers { list: Vec::new(), ending: Ending::Complete });
        }
        if let Some(grammar) = self.grammar_of_answers(goal, context)? {
            return words_of(&grammar, bounds, context);
        }
        let program = self.pruned_program().clone();
        let listing = Listing::new(program, goal.atoms.clone(), bounds.longest_value(), context);
        collect(listing, goal.variable_names.len(), bounds)
    }

    /// The values of the goal's one variable, where they are known to be context-free.
    fn grammar_of_answers(&self, goal: &Goal, context: &Context) -> Result<Option<Cfg>> {
        let [atom] = &goal.atoms[..] else { return Ok(None) };
        let is_variable = |pattern: &Pattern| matches!(pattern[..], [Piece::Variable(_)]);
        let (start, open) = (atom.predicate, atom.arguments.iter().position(is_variable));
        let (Some(open), 1) = (open, atom.variables().count()) else { return Ok(None) };
        Ok(match (self.language, atom.arguments.len()) {
            (Language::Cfg(grammar), _) => Some(Cfg { start, ..grammar.clone() }),
            (Language::Pda(pda), _) => Some(Cfg { start, ..pda.grammar().clone() }),
            (Language::Efs(efs), 1) => {
                regular_efs_to_cfg(&Efs { start, ..efs.clone() }.reachable_part().0).ok()
            }
            (Language::Efs(efs), 2) => {
                let (side, once) = (1 - open, OnceLock::new());
                let kept = if start == efs.start { &self.schemes[side] } else { &once };
                if kept.get().is_none() {
                    _ = kept.set(Scheme::new(efs, start, side, context)?);
                }
                let source: Vec<_> = goal.symbols().collect();
                let scheme = kept.get().and_then(Option::as_ref);
                scheme.map(|scheme| scheme.targets(&source, context)).transpose()?
            }
            _ => None,
        })
    }
}

fn words_of(grammar: &Cfg, bounds: Bounds, context: &Context) -> Result<Answers> {
    let mut words = Walk::new(grammar, context);
    let is_endless = bounds.is_absent() && words.is_infinite();
    let most = if is_endless { ENDLESS_LIST_LEN } else { bounds.limit.unwrap_or(usize::MAX) };
    let (mut list, mut bytes) = (Vec::<Answer>::new(), 0);
    let mut meter = context.pass("listing the answers");
    while list.len() < most {
        let Some(word) = words.next(bounds.longest_value())? else { break };
        bytes += ANSWER_BYTES + size_of_val(word) * COPIES;
        if let Err(limit) = catch_limit(meter.memory(bytes))? {
            let ending = Ending::Stopped { limit, complete_below: word.len() };
            return Ok(Answers { list, ending });
        }
        list.push(vec![word.to_vec()]);
    }
    let cut = if is_endless { Ending::Endless } else { Ending::Bounded };
    Ok(Answers { list, ending: words.next_len().map_or(Ending::Complete, |_| cut) })
}

fn collect(mut listing: Listing<'_>, variables: usize, bounds: Bounds) -> Result<Answers> {
    let longest = bounds.longest_value().saturating_mul(variables);
    let mut list = Vec::new();
    let mut ending = loop {
        let Some(len) = listing.next_len() else { break Ending::Complete };
        if len > longest || bounds.limit.is_some_and(|n| list.len() >= n) {
            break Ending::Bounded;
        }
        let is_unbounded = bounds.is_absent();
        if is_unbounded && list.len() >= ENDLESS_LIST_LEN && listing.may_be_endless() {
            list.truncate(ENDLESS_LIST_LEN);
            break Ending::Endless;
        }
        let (mut found, limit) = match catch_limit(listing.advance())? {
            Ok(found) => (found, None),
            Err(limit) => (listing.unlisted(usize::MAX), Some(limit)),
        };
        list.append(&mut found);
        if let Some(limit) = limit {
            let mut complete_below = len;
            if is_unbounded && let Some(first_cut) = list.get(ENDLESS_LIST_LEN) {
                complete_below = len.min(first_cut.iter().map(Vec::len).sum());
                list.truncate(ENDLESS_LIST_LEN);
            }
            break Ending::Stopped { limit, complete_below };
        }
    };
    let is_complete = ending == Ending::Complete;
    let is_full =
        bounds.limit.is_some_and(|limit| list.len() >= limit.saturating_add(is_complete.into()));
    if is_full || (is_complete && listing.has_left_out()) {
        list.truncate(bounds.limit.unwrap_or(usize::MAX));
        ending = Ending::Bounded;
    }
    Ok(Answers { list, ending })
}
