//! The answers of a goal with variables, shortest first.

use std::cmp::Ordering;
use std::sync::Arc;

use itertools::{Either, Itertools};

use super::open::Open;
use super::program::Program;
use super::query::{Query, System};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{Atom, Efs, Symbol, Terminal, VariableId};
use crate::query::resolution::goal::substitute;
use crate::query::resolution::proof::InferenceId;

/// A word for each variable. Its length is the sum of theirs.
pub type Answer = Vec<Vec<Symbol>>;

/// Setting up the search for one candidate takes about so many steps.
const STEPS_PER_CANDIDATE: u64 = 8;

pub struct Listing<'a> {
    program: Arc<Program>,
    query: Query,
    search: Open,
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
        let search = Open::new(System { program: &program, query: &query }, None);
        Self {
            method: if search.is_ranked() { Method::Ranked(0) } else { Method::Unranked },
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

    /// Lists the words of an EFS whose start is unary. Where tabling is sure to end, the cost
    /// follows the true atoms that the words can need; elsewhere every string may have to be tried.
    pub fn of_words(efs: &Efs, context: &Context<'a>) -> Self {
        let goal = vec![Atom::of_variable(efs.start, VariableId(0))];
        Self::new(Arc::new(Program::pruned(efs, 1)), goal, usize::MAX, context)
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
                while self.search.frontier().is_some_and(|frontier| frontier <= len) {
                    if self.search.termination.steps() > patience {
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
            Method::Unranked => {
                self.method = self.try_to_close()?;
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
        !matches!(self.method, Method::Closed(_)) && self.search.termination.may_be_endless()
    }

    /// Whether `max_len` may have kept an answer off the list.
    pub fn has_left_out(&self) -> bool {
        self.has_left_out
    }

    /// The answers that have been found but not listed, in order. There may be others between them.
    pub fn unlisted(&mut self) -> Vec<Answer> {
        let is_unlisted = |&answer: &InferenceId| {
            self.next_len.is_some_and(|len| self.search.ground.inferences.get(answer).size() >= len)
        };
        self.spell(self.search.answers().iter().copied().filter(is_unlisted).collect())
    }

    /// Whether all wanted candidates could be tried in a quarter of the steps.
    fn has_few_candidates(&self) -> bool {
        let symbols = self.program.alphabet.symbol_count();
        let longest = self.max_len.saturating_mul(self.query.head.arguments.len());
        let words = (symbols as u64 + 1).saturating_pow(longest.try_into().unwrap_or(u32::MAX));
        words <= self.max_steps / (4 * STEPS_PER_CANDIDATE)
    }

    /// Runs the search to its end, if that takes no more than half of the steps. The other half is
    /// kept for trying candidates.
    fn try_to_close(&mut self) -> Result<Method> {
        let system = System { program: &self.program, query: &self.query };
        while self.search.termination.steps() <= self.max_steps / 2 {
            if !self.search.step(system, &mut self.meter)? {
                let mut answers = self.search.answers().to_vec();
                let inferences = &self.search.ground.inferences;
                answers.sort_by_cached_key(|&id| std::cmp::Reverse(inferences.get(id).size()));
                return Ok(Method::Closed(answers));
            }
        }
        Ok(Method::Candidates)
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
