//! The answers of a goal with variables, shortest first.
//!
//! Where the program bounds its atoms by the size of an answer, the search builds them in the order
//! of that bound, so the work follows the answers that are listed. Where it does not, a fair search
//! has to run to its end before anything is known about the order. If it does not end, each
//! candidate is decided in turn.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::{Either, Itertools};
use smallvec::smallvec;

use super::open::Open;
use super::program::Program;
use super::query::{Query, System};
use super::ranks::Ranks;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{Atom, Efs, Piece, Symbol, Terminal, VariableId};
use crate::query::resolution::goal::substitute;
use crate::query::resolution::proof::InferenceId;

/// A word for each variable. Its length is the sum of theirs.
pub type Answer = Vec<Vec<Symbol>>;

/// Setting up the search for one candidate takes about so many steps.
const STEPS_PER_CANDIDATE: u64 = 8;

/// Most searches that end at all do so within these few milliseconds, and give a list that is known
/// to be whole.
const STEPS_TO_CLOSE_AT_ONCE: u64 = 20_000;
/// A length may have infinitely many atoms below it. It is given up on once it has taken this share
/// of the step limit, and also `MOST_GROWTH` times the steps of all the lengths before it.
const SHARE_FOR_ONE_LENGTH: u64 = 16;
const MOST_GROWTH: u64 = 8;

pub struct Listing<'a> {
    program: Arc<Program>,
    query: Query,
    search: Open,
    /// The fair search, while a ranked one is tried in its place.
    set_aside: Option<Open>,
    meter: Meter<'a>,
    max_steps: u64,
    method: Method,
    next_len: Option<usize>,
    /// An answer with a longer value is left out.
    max_len: usize,
    has_left_out: bool,
}

enum Method {
    /// The search finds the answers by length. So many have been listed.
    Ranked(usize),
    /// The search may be endless, and nothing has been tried yet.
    Untried,
    /// The search has to end before anything is known about the order.
    Unranked,
    /// It has ended. These answers are left, the shortest last.
    Closed(Vec<InferenceId>),
    /// It did not, or is too slow, so each candidate is decided in turn.
    Candidates,
}

impl<'a> Listing<'a> {
    pub fn new(
        program: Arc<Program>,
        goal: Vec<Atom>,
        max_len: usize,
        context: &Context<'a>,
    ) -> Self {
        let query = Query::new(&program, goal);
        let system = System { program: &program, query: &query };
        let search = Open::new(system, system.is_decidable().then(|| Ranks::new(system)), None);
        Self {
            method: if system.is_decidable() { Method::Ranked(0) } else { Method::Untried },
            set_aside: None,
            meter: context.pass("the search for answers"),
            max_steps: context.limits.max_steps,
            next_len: Some(0),
            max_len,
            has_left_out: false,
            program,
            query,
            search,
        }
    }

    /// Lists all that the start of an EFS holds of.
    pub fn of_start(efs: &Efs, context: &Context<'a>) -> Self {
        let variables = (0..efs.arities()[efs.start.index()]).map(VariableId::new);
        let arguments = variables.map(|it| smallvec![Piece::Variable(it)]).collect();
        let goal = vec![Atom { predicate: efs.start, arguments }];
        Self::new(Arc::new(Program::pruned(efs, efs.min_len())), goal, usize::MAX, context)
    }

    /// All shorter answers have been listed. `None` once all answers have.
    pub fn next_len(&self) -> Option<usize> {
        self.next_len
    }

    /// The answers of [`Listing::next_len`], in order, which may be none. Moves on to the next
    /// length that can have any. After an error only [`Listing::unlisted`] is of use.
    pub fn advance(&mut self) -> Result<Vec<Answer>> {
        let Some(len) = self.next_len else { return Ok(Vec::new()) };
        let system = System { program: &self.program, query: &self.query };
        let found = match &mut self.method {
            &mut Method::Ranked(listed) => {
                let patience =
                    if self.has_few_candidates() { self.max_steps / 2 } else { u64::MAX };
                let before = self.search.termination.steps();
                let stalled_at = match self.search.is_ranked_by_size() {
                    true => u64::MAX,
                    false => {
                        before + (self.max_steps / SHARE_FOR_ONE_LENGTH).max(before * MOST_GROWTH)
                    }
                };
                while self.search.frontier().is_some_and(|frontier| frontier <= len) {
                    let steps = self.search.termination.steps();
                    if let Some(fair) = self.set_aside.take_if(|_| steps > stalled_at) {
                        (self.search, self.method) = (fair, Method::Unranked);
                        return self.advance();
                    }
                    if steps > patience {
                        self.method = Method::Candidates;
                        return self.advance();
                    }
                    self.search.step(system, &mut self.meter)?;
                }
                self.next_len = self.search.frontier();
                let answers = self.search.answers();
                self.method = Method::Ranked(answers.len());
                answers[listed..].to_vec()
            }
            Method::Untried => {
                if !self.try_to_close(STEPS_TO_CLOSE_AT_ONCE.min(self.max_steps / 4))? {
                    let system = System { program: &self.program, query: &self.query };
                    let ranked = Open::new(system, Some(Ranks::new(system)), None);
                    self.set_aside = Some(std::mem::replace(&mut self.search, ranked));
                    self.method = Method::Ranked(0);
                }
                return self.advance();
            }
            Method::Unranked => {
                // The other half of the steps is kept for trying candidates.
                if !self.try_to_close(self.max_steps / 2)? {
                    self.method = Method::Candidates;
                }
                return self.advance();
            }
            Method::Closed(left) => {
                let size = |&answer: &InferenceId| self.search.ground.inferences.get(answer).size();
                let found = left.split_off(left.partition_point(|answer| size(answer) > len));
                self.next_len = left.last().map(size);
                found
            }
            Method::Candidates => {
                let answers = self.try_candidates(len)?;
                let longest = self.query.head_profiles.iter().map(|profile| profile.max_len);
                self.next_len = (len < longest.fold(0, usize::saturating_add)).then_some(len + 1);
                return Ok(answers);
            }
        };
        Ok(self.spell(found))
    }

    /// Whether the list may have no end.
    pub fn may_be_endless(&mut self) -> bool {
        if let Some(fair) = self.set_aside.take() {
            let ranked = std::mem::replace(&mut self.search, fair);
            if !self.try_to_close(self.max_steps / 2).unwrap_or(false) {
                self.search = ranked;
            }
        }
        !matches!(self.method, Method::Closed(_)) && self.search.termination.may_be_endless()
    }

    /// Whether `max_len` may have kept an answer off the list.
    pub fn has_left_out(&self) -> bool {
        self.has_left_out
    }

    /// The first `count` answers that have been found but not listed, in order. There may be others
    /// between them.
    pub fn unlisted(&mut self, count: usize) -> Vec<Answer> {
        let is_unlisted = |&answer: &InferenceId| {
            self.next_len.is_some_and(|len| self.search.ground.inferences.get(answer).size() >= len)
        };
        let size = |id: &InferenceId| self.search.ground.inferences.get(*id).size();
        let mut found = self.search.answers().iter().copied().filter(is_unlisted).collect_vec();
        // The others can be very long, and are not spelled out.
        let is_wanted = |id: &&InferenceId| {
            self.search
                .ground
                .inferences
                .get(**id)
                .arguments
                .iter()
                .all(|it| it.len() <= self.max_len)
        };
        let longest = found.iter().filter(is_wanted).map(size).sorted_unstable().nth(count);
        found.retain(|id| longest.is_none_or(|longest| size(id) <= longest));
        let mut answers = self.spell(found);
        answers.truncate(count);
        answers
    }

    /// Whether all wanted candidates could be tried in a quarter of the steps.
    fn has_few_candidates(&self) -> bool {
        let symbols = self.program.alphabet.symbol_count();
        let longest = self.max_len.saturating_mul(self.query.head.arguments.len());
        let words = (symbols as u64 + 1).saturating_pow(longest.try_into().unwrap_or(u32::MAX));
        words <= self.max_steps / (4 * STEPS_PER_CANDIDATE)
    }

    /// Runs the search to its end, if that takes no more than `steps` in all.
    fn try_to_close(&mut self, steps: u64) -> Result<bool> {
        let system = System { program: &self.program, query: &self.query };
        while self.search.termination.steps() <= steps {
            if !self.search.step(system, &mut self.meter)? {
                let size = |id: &InferenceId| self.search.ground.inferences.get(*id).size();
                let is_unlisted =
                    |id: &InferenceId| self.next_len.is_some_and(|len| size(id) >= len);
                let mut left =
                    self.search.answers().iter().copied().filter(is_unlisted).collect_vec();
                left.sort_by_cached_key(|id| std::cmp::Reverse(size(id)));
                self.method = Method::Closed(left);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn try_candidates(&mut self, len: usize) -> Result<Vec<Answer>> {
        let mut answers = Vec::new();
        let least = self.query.head_profiles.iter().map(|profile| profile.min_len);
        if len < least.fold(0, usize::saturating_add) {
            self.meter.add_steps(1)?;
            return Ok(answers);
        }
        let goal = self.query.conditions.iter().map(|condition| &condition.atom);
        let symbols = self.program.terminals.iter().copied().flat_map(Terminal::symbols);
        for word in std::iter::repeat_n(symbols, len).multi_cartesian_product() {
            for cuts in cuts(len, self.query.head.arguments.len(), self.program.min_len) {
                self.meter.add_steps(STEPS_PER_CANDIDATE)?;
                let ends = [0].into_iter().chain(cuts).chain([len]).tuple_windows();
                let answer: Answer = ends.map(|(start, end)| word[start..end].to_vec()).collect();
                if !fits(&answer, self.max_len) {
                    self.has_left_out = true;
                    continue;
                }
                let instance = substitute(goal.clone(), &answer);
                if self.program.holds(instance, &mut self.meter)? {
                    answers.push(answer);
                }
            }
        }
        answers.sort_by(|a, b| self.order(a, b));
        Ok(answers)
    }

    fn spell(&mut self, answers: Vec<InferenceId>) -> Vec<Answer> {
        let ground = &self.search.ground;
        let spell = |answer| {
            let words = ground.inferences.get(answer).arguments.iter();
            words.map(|&word| ground.store.symbols(word).collect()).collect()
        };
        let found = answers.len();
        let kept = answers.into_iter().map(spell).filter(|answer| fits(answer, self.max_len));
        let kept = kept.sorted_by(|a, b| self.order(a, b)).collect_vec();
        self.has_left_out |= kept.len() < found;
        kept
    }

    /// By length, then by the word of each variable in turn.
    fn order(&self, a: &Answer, b: &Answer) -> Ordering {
        let len = |answer: &Answer| answer.iter().map(Vec::len).sum::<usize>();
        let words = a.iter().zip(b).map(|(a, b)| self.program.alphabet.word_order(a, b));
        words.fold(len(a).cmp(&len(b)), Ordering::then)
    }
}

fn fits(answer: &Answer, max_len: usize) -> bool {
    answer.iter().all(|value| value.len() <= max_len)
}

/// Each way to cut a word of `len` symbols into `parts` of at least `min_len`, which is 0 or 1.
fn cuts(len: usize, parts: usize, min_len: usize) -> impl Iterator<Item = Vec<usize>> {
    match min_len {
        0 => Either::Left((0..=len).combinations_with_replacement(parts - 1)),
        _ => Either::Right((1..len).combinations(parts - 1)),
    }
}
