//! The list of a goal's answers, and how it came to end.

use super::tabling::{Answer, Listing};
use crate::limits::LimitReached;
use crate::{Error, Result};

/// Where a list stops if it may be endless and the user has set no bound.
pub const ENDLESS_LIST_LEN: usize = 1000;

/// The user's bounds on a list.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    /// The most symbols in the value of any one variable.
    pub max_len: Option<usize>,
    pub limit: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// There are no others.
    Complete,
    /// The user's own bound cut the list.
    Bounded,
    /// It was cut at [`ENDLESS_LIST_LEN`].
    Endless,
    /// The search reached a limit. Answers shorter than `complete_below` are all there.
    Stopped { limit: LimitReached, complete_below: usize },
}

pub struct Answers {
    pub list: Vec<Answer>,
    pub ending: Ending,
}

pub(super) fn collect(
    mut listing: Listing<'_>,
    variables: usize,
    bounds: Bounds,
) -> Result<Answers> {
    let max_len = bounds.max_len.unwrap_or(usize::MAX);
    let (mut list, mut has_left_out) = (Vec::new(), false);
    let mut ending = loop {
        let Some(len) = listing.next_len() else { break Ending::Complete };
        if len > max_len.saturating_mul(variables) || bounds.limit.is_some_and(|n| list.len() >= n)
        {
            break Ending::Bounded;
        }
        let is_unbounded = bounds.max_len.is_none() && bounds.limit.is_none();
        if is_unbounded && list.len() >= ENDLESS_LIST_LEN && listing.may_be_endless() {
            list.truncate(ENDLESS_LIST_LEN);
            break Ending::Endless;
        }
        let (mut found, limit) = match listing.advance() {
            Ok(found) => (found, None),
            Err(Error::Limit(limit)) => (listing.unlisted(), Some(limit)),
            Err(error) => return Err(error),
        };
        let before = found.len();
        found.retain(|answer| answer.iter().all(|word| word.len() <= max_len));
        has_left_out |= found.len() < before;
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
    let is_full = bounds.limit.is_some_and(|limit| list.len() >= limit + usize::from(is_complete));
    if is_full || (is_complete && has_left_out) {
        list.truncate(bounds.limit.unwrap_or(usize::MAX));
        ending = Ending::Bounded;
    }
    Ok(Answers { list, ending })
}
