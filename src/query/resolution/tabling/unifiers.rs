//! All the unifiers of an atom's patterns and some words, one at a time (Yamamoto, Lemma 1).
//!
//! An open word is an automaton whose gaps are loops. Splitting it is splitting a ground word,
//! except that two neighbours may share a gap. Their values then stay open, and say what is known.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::fixed_length::Known;
use super::plan::{Plan, Step};
use super::profile::WordProfile;
use super::rule::Rule;
use crate::ir::Piece;
use crate::query::resolution::store::{GAP, Store, Word};

pub type Words = SmallVec<[Word; 3]>;

pub enum Event {
    /// This condition has its values. Call [`Unifiers::reject`] if it fails.
    Check(usize),
    /// [`Unifiers::values`] is a unifier.
    Unified,
    /// Nothing yet: a chance to look at the limits.
    Pause,
    Exhausted,
}

/// One step's choice. Choice `2n` takes n symbols; `2n + 1` also leaves the last, a gap, to the
/// next piece.
struct Slot {
    start: u32,
    end: u32,
    choices: std::ops::Range<usize>,
    /// The value that the step's variable had before.
    saved: Word,
}

/// Passing over so many symbols takes about as long as trying a choice.
const PASSED_PER_CHOICE: usize = 256;

impl Slot {
    /// Moves on to the first length after which the rest of the pattern can start, or else to the
    /// last that the variable can have. Returns the work that this took.
    #[inline]
    fn pass_over(&mut self, word: Word, step: &Step, profile: &WordProfile, store: &Store) -> u64 {
        let start = self.start as usize;
        let ends = start + self.choices.start / 2..start + self.choices.end / 2 - 1;
        let end = store.find(word, ends.clone(), step.rest_starts | profile.foreign_symbols());
        self.choices.start = 2 * (end - start);
        if end < ends.end && !profile.may_contain(store.slice(word)[end]) {
            self.choices.end = self.choices.start + 2;
        }
        ((end - ends.start) / PASSED_PER_CHOICE) as u64
    }
}

/// A backtracking matcher that can be put aside while a condition is solved.
#[derive(Default)]
pub struct Unifiers {
    pub values: Words,
    slots: Vec<Slot>,
    checked: usize,
    must_backtrack: bool,
    /// The slots below this one have been part of a unifier.
    fruitful: usize,
    failures: FxHashSet<(u32, u32)>,
}

/// What is matched.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub rule: &'a Rule,
    pub plan: &'a Plan,
    /// Spans, one for each argument.
    pub words: &'a [Word],
    pub store: &'a Store,
}

/// So many choices take microseconds, so a limit is seen soon and pausing costs nothing that shows.
const PAUSE_AFTER: u64 = 256;

impl Unifiers {
    pub fn restart(&mut self, values: impl IntoIterator<Item = Word>) {
        self.values.clear();
        self.values.extend(values);
        self.slots.clear();
        self.failures.clear();
        (self.checked, self.must_backtrack, self.fruitful) = (0, false, 0);
    }

    /// Starts on a rule's head, unless its profile rules the words out.
    pub fn start(&mut self, rule: &Rule, words: &[Word], store: &Store) -> bool {
        let fits = rule.admits(words, store);
        if fits {
            self.restart(rule.variables.iter().map(|_| Word::FREE));
        }
        fits
    }

    pub fn reject(&mut self) {
        self.must_backtrack = true;
    }

    pub fn bytes(&self) -> usize {
        self.slots.capacity() * size_of::<Slot>()
    }

    /// Adds the choices that it tries to `work`.
    pub fn next(&mut self, problem: Problem<'_>, work: &mut u64) -> Event {
        let Plan { steps, checks } = problem.plan;
        let pause_at = *work + PAUSE_AFTER;
        while *work < pause_at {
            if self.must_backtrack {
                let Some(index) = self.slots.len().checked_sub(1) else { return Event::Exhausted };
                if self.choose(&steps[index], problem, work) {
                    (self.must_backtrack, self.checked) = (false, steps[index].checks_due);
                } else {
                    self.leave(index, &steps[index]);
                }
                continue;
            }
            let step = steps.get(self.slots.len());
            if self.checked < step.map_or(checks.len(), |step| step.checks_due) {
                self.checked += 1;
                return Event::Check(checks[self.checked - 1] as usize);
            }
            self.must_backtrack = true;
            if step.is_none() {
                self.fruitful = self.slots.len();
                return Event::Unified;
            }
            self.enter(problem);
        }
        Event::Pause
    }

    fn enter(&mut self, problem: Problem<'_>) {
        let index = self.slots.len();
        let step = &problem.plan.steps[index];
        let start = if step.is_first { 0 } else { self.slots[index - 1].end };
        if step.remembers_failure && self.failures.contains(&(index as u32, start)) {
            return;
        }
        let word = problem.words[step.argument];
        let left = word.len() - start as usize;
        let (least, most) = match step.piece.variable() {
            _ if word.is_free() => (0, 0),
            None => (1, left.min(1)),
            Some(_) if word.is_open() && step.rest == 0 => (left, left),
            Some(variable) if word.is_open() => {
                (0, left.min(problem.rule.variables[variable.index()].max_len))
            }
            Some(variable) => {
                let (least, most) = self.lengths(variable.index(), index, left, problem);
                match &step.fixed_length {
                    Some(fixed) if !problem.words.iter().any(|word| word.is_open()) => {
                        let len = fixed.evaluate(|known| match known {
                            Known::Variable(bound) => self.values[bound].len(),
                            Known::Rest(argument) if argument == step.argument => left,
                            Known::Rest(argument) => problem.words[argument].len(),
                            Known::One => 1,
                        });
                        len.map_or((1, 0), |len| (least.max(len), most.min(len)))
                    }
                    _ => (least, most),
                }
            }
        };
        let saved = step.piece.variable().map_or(Word::FREE, |at| self.values[at.index()]);
        let choices = least.saturating_mul(2)..2 * most + 2;
        self.slots.push(Slot { start, end: start, choices, saved });
    }

    /// The least and most symbols that a variable can take of the `left` of a ground word.
    fn lengths(
        &self,
        variable: usize,
        index: usize,
        left: usize,
        problem: Problem<'_>,
    ) -> (usize, usize) {
        let bounds =
            |variable: usize| match (self.values[variable], &problem.rule.variables[variable]) {
                (value, profile) if value.is_open() => (profile.min_len, profile.max_len),
                (value, _) => (value.len(), value.len()),
            };
        let step = &problem.plan.steps[index];
        let (mut copies, mut rest_min, mut rest_max) = (1, step.rest_min, step.rest_max);
        let (least, most) = bounds(variable);
        if step.rest_repeats && least != most {
            (rest_min, rest_max) = (0, 0);
            for later in &problem.plan.steps[index + 1..=index + step.rest] {
                let (least, most) = match later.piece.variable().map(|other| other.index()) {
                    None => (1, 1),
                    Some(other) if other != variable => bounds(other),
                    Some(_) => {
                        copies += 1;
                        continue;
                    }
                };
                rest_min = rest_min.saturating_add(least);
                rest_max = rest_max.saturating_add(most);
            }
        }
        (
            least.max(left.saturating_sub(rest_max).div_ceil(copies)),
            most.min(left.saturating_sub(rest_min) / copies),
        )
    }

    /// Moves the last slot on to its next choice that fits.
    fn choose(&mut self, step: &Step, problem: Problem<'_>, work: &mut u64) -> bool {
        let Problem { rule, store, .. } = problem;
        let Some(slot) = self.slots.last_mut() else { return false };
        let word = problem.words[step.argument];
        let (symbols, start) = (store.slice(word), slot.start as usize);
        while !slot.choices.is_empty() {
            *work += 1;
            if let Piece::Variable(variable) = step.piece
                && !word.is_open()
            {
                *work += slot.pass_over(word, step, &rule.variables[variable.index()], store);
            }
            let (len, shares) = (slot.choices.start / 2, slot.choices.start % 2);
            let last = (len > 0).then(|| symbols[start + len - 1]);
            slot.choices.start += if last == Some(GAP) { 1 } else { 2 };
            let end = start + len - shares;
            slot.end = end as u32;
            if word.is_free() {
                return true;
            }
            if step.rest == 0 && end != symbols.len() {
                continue;
            }
            let variable = match step.piece {
                Piece::Terminal(wanted) if last == Some(wanted.first) || last == Some(GAP) => {
                    return true;
                }
                Piece::Terminal(_) => return false,
                Piece::Variable(variable) => variable,
            };
            let (profile, taken) =
                (&rule.variables[variable.index()], store.part(word, start, len));
            if last.is_some_and(|last| !profile.may_contain(last)) {
                return false;
            }
            let is_in_range =
                |symbol| rule.range(variable).is_none_or(|range| range.contains(symbol));
            if !profile.admits(taken, store) || !(taken.is_open() || last.is_none_or(is_in_range)) {
                continue;
            }
            self.values[variable.index()] = match (slot.saved.is_open(), taken.is_open()) {
                (false, false) if !store.same(slot.saved, taken) => continue,
                (true, _) if slot.saved.is_free() || !taken.is_open() => taken,
                _ => slot.saved,
            };
            return true;
        }
        false
    }

    fn leave(&mut self, index: usize, step: &Step) {
        let Some(slot) = self.slots.pop() else { return };
        if let Some(variable) = step.piece.variable() {
            self.values[variable.index()] = slot.saved;
        }
        if step.remembers_failure && index >= self.fruitful {
            self.failures.insert((index as u32, slot.start));
        }
        self.fruitful = self.fruitful.min(index);
    }
}
