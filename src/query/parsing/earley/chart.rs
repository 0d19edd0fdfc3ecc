//! The finished Earley sets of a word, and the questions that completion and the forest ask of them.

use std::ops::Range;

use super::item_set::Items;
use crate::base::error::{Error, Result};
use crate::ir::NameId;
use crate::query::parsing::grammar::{DotId, Grammar};
use crate::query::parsing::lookahead::Prediction;

/// A nonterminal that derives the word from `origin` up to the set in question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Completion {
    pub name: NameId,
    pub origin: u32,
}

/// One use of Leo's shortcut, which leaves out the completions between `from` and `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Jump {
    pub to: Completion,
    pub from: Completion,
}

/// The only item that waits for a completion, where that item is right-recursive and so is
/// completed in turn: one step of Leo's deterministic reduction path.
#[derive(Clone, Copy)]
pub struct Link {
    pub dot: DotId,
    pub completes: Completion,
    /// The item's place in `Chart::waiting`, unless it was predicted.
    place: Option<usize>,
}

/// The items of one set that wait for one nonterminal.
pub struct Waiters<'a> {
    pub begun: &'a [Items],
    pub predicted: &'a [(NameId, DotId)],
    place: usize,
}

/// Where a set's parts begin in the chart's flat vectors.
#[derive(Clone, Copy, Default)]
struct Starts {
    waiting: u32,
    kept: u32,
    jumps: u32,
}

pub struct Chart {
    /// One for each finished set, and one for the set under construction.
    starts: Vec<Starts>,
    /// The items that began earlier and wait for a nonterminal that the next symbol can begin,
    /// sorted by that nonterminal, then by key.
    pub(super) waiting: Vec<Items>,
    /// Many sets predict the same, so each names one of `predictions`.
    prediction_of: Vec<u32>,
    pub(super) predictions: Vec<Prediction>,
    /// Where the path from an item of `waiting` ends, once it has been followed.
    path_ends: Vec<Option<Completion>>,
    /// For a forest: the items that are complete or wait for a nullable, sorted by key.
    pub(super) kept: Vec<Items>,
    /// For a forest. Sorted.
    pub(super) jumps: Vec<Jump>,
}

impl Chart {
    pub(super) fn new() -> Self {
        Self {
            starts: vec![Starts::default()],
            waiting: Vec::new(),
            prediction_of: Vec::new(),
            predictions: Vec::new(),
            path_ends: Vec::new(),
            kept: Vec::new(),
            jumps: Vec::new(),
        }
    }

    /// Sorts what was pushed for the set under construction, and returns its waiting items.
    #[inline]
    pub(super) fn sort_set(&mut self, grammar: &Grammar) -> &[Items] {
        let starts = self.starts[self.starts.len() - 1];
        self.kept[starts.kept as usize..].sort_unstable_by_key(|items| items.key());
        self.jumps[starts.jumps as usize..].sort_unstable();
        let waiting = &mut self.waiting[starts.waiting as usize..];
        waiting.sort_unstable_by_key(|items| (grammar.awaited(items.dot), items.key()));
        waiting
    }

    #[inline]
    pub(super) fn finish_set(&mut self, prediction: u32) -> Result<()> {
        let place = |length: usize| {
            u32::try_from(length).map_err(|_| Error::refused("the chart has over 2^32 entries"))
        };
        self.starts.push(Starts {
            waiting: place(self.waiting.len())?,
            kept: place(self.kept.len())?,
            jumps: place(self.jumps.len())?,
        });
        self.prediction_of.push(prediction);
        Ok(())
    }

    /// The memory of all but the predictions.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.starts)
            + size_of_val(&*self.waiting)
            + size_of_val(&*self.prediction_of)
            + size_of_val(&*self.path_ends)
            + size_of_val(&*self.kept)
            + size_of_val(&*self.jumps)
    }

    #[inline]
    fn part(&self, position: u32, start: impl Fn(Starts) -> u32) -> Range<usize> {
        let position = position as usize;
        start(self.starts[position]) as usize..start(self.starts[position + 1]) as usize
    }

    #[inline(always)]
    pub fn waiters(&self, grammar: &Grammar, completion: Completion) -> Waiters<'_> {
        let Completion { name, origin } = completion;
        let set = self.part(origin, |starts| starts.waiting);
        let all_begun = &self.waiting[set.clone()];
        let begun = equal_range(all_begun, Some(name), |items| grammar.awaited(items.dot));
        let predicted = &self.predictions[self.prediction_of[origin as usize] as usize].waiting;
        Waiters {
            place: set.start + begun.start,
            begun: &all_begun[begun],
            predicted: &predicted[equal_range(predicted, name, |&(awaited, _)| awaited)],
        }
    }

    /// Whether the set at `position` has this item, which waits for a nonterminal that begins there.
    #[inline]
    pub fn is_waiting(&self, grammar: &Grammar, position: u32, dot: DotId, origin: u32) -> bool {
        let set = &self.waiting[self.part(position, |starts| starts.waiting)];
        let key = |items: &Items| (grammar.awaited(items.dot), items.key());
        let found = set.binary_search_by_key(&key(&Items::one(dot, origin)), key);
        found.is_ok_and(|place| set[place].has_origin(origin))
    }

    /// The kept items of the set at `position` whose keys lie between those of `first` and `last`.
    #[inline]
    pub fn kept_between(&self, position: u32, first: Items, last: Items) -> &[Items] {
        let set = &self.kept[self.part(position, |starts| starts.kept)];
        let set = &set[set.partition_point(|items| items.key() < first.key())..];
        &set[..set.iter().take_while(|items| items.key() <= last.key()).count()]
    }

    pub fn jumps_to(&self, position: u32, to: Completion) -> &[Jump] {
        let jumps = &self.jumps[self.part(position, |starts| starts.jumps)];
        &jumps[equal_range(jumps, to, |jump| jump.to)]
    }

    #[inline]
    pub fn link(&self, grammar: &Grammar, completion: Completion) -> Option<Link> {
        self.waiters(grammar, completion).link(grammar, completion.origin)
    }

    /// The completion in which the path through `first` ends: Leo's topmost item.
    ///
    /// A path cannot loop: whichever nonterminal of a loop was wanted first has a second waiter.
    #[inline]
    pub(super) fn path_end(&mut self, grammar: &Grammar, first: Link) -> Completion {
        self.path_ends.resize(self.waiting.len(), None);
        let mut passed: smallvec::SmallVec<[usize; 4]> = smallvec::SmallVec::new();
        let mut link = first;
        let end = loop {
            if let Some(end) = link.place.and_then(|place| self.path_ends[place]) {
                break end;
            }
            passed.extend(link.place);
            match self.link(grammar, link.completes) {
                Some(next) => link = next,
                None => break link.completes,
            }
        };
        passed.into_iter().for_each(|place| self.path_ends[place] = Some(end));
        end
    }
}

impl Waiters<'_> {
    /// `position` is that of the waiters' set.
    #[inline]
    pub fn link(&self, grammar: &Grammar, position: u32) -> Option<Link> {
        let (dot, origin, place) = match (self.begun, self.predicted) {
            ([items], []) => (items.dot, items.sole_origin()?, Some(self.place)),
            ([], &[(_, dot)]) => (dot, position, None),
            _ => return None,
        };
        let completes = Completion { name: grammar[dot].left, origin };
        grammar[dot].right_recursive.then_some(Link { dot, completes, place })
    }
}

/// Callers go through the whole range, so finding its end by scanning costs nothing more.
#[inline(always)]
fn equal_range<T, K: Ord>(sorted: &[T], wanted: K, key: impl Fn(&T) -> K) -> Range<usize> {
    let start = sorted.partition_point(|value| key(value) < wanted);
    start..start + sorted[start..].iter().take_while(|value| key(value) == wanted).count()
}
