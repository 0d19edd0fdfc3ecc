//! Tabled depth-first resolution, for the predicates on which it is sure to end.
//!
//! A call that is met again while it is being solved is assumed false. What fails on that
//! assumption is settled when the whole cycle fails, and is forgotten if the assumption proves
//! wrong. Assuming such a call true instead gives the greatest fixpoint, whose complement is
//! finite failure.
//!
//! On an open call the result is an estimate: false only if no instance holds.

use smallvec::SmallVec;

use super::calls::{Tuples, call_arguments, outgrows};
use super::program::Program;
use super::unifiers::{Event, Problem, Unifiers};
use crate::Result;
use crate::base::budget::Budget;
use crate::base::context::Meter;
use crate::ir::NameId;
use crate::query::resolution::proof::{Inference, InferenceId, Inferences};
use crate::query::resolution::store::{BYTES_PER_SYMBOL, Store, Word, instance_len};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Fixpoint {
    #[default]
    Least,
    /// Need not end, so it is held to the step limit. It gives no proofs.
    Greatest,
}

/// The proof of a call, if it holds.
type Outcome = Option<InferenceId>;

/// Stands in where a call is only taken to hold.
const UNPROVED: InferenceId = InferenceId(u32::MAX);

/// A call that fits none of so few heads is cheaper to turn down again than to keep in the table.
const FEW_CLAUSES: usize = 16;

#[derive(Clone, Copy)]
enum Status {
    Unvisited,
    /// At this position of `Ground::unsettled`.
    Assumed(u32),
    Settled(Outcome),
}

#[derive(Default)]
struct Frame {
    call: usize,
    /// The clause being tried, and how many have been started.
    clause: Option<u32>,
    clauses_started: usize,
    unifiers: Unifiers,
    premises: SmallVec<[InferenceId; 4]>,
    /// The condition being solved.
    condition: usize,
    /// The call's position in `Ground::unsettled`, and the lowest one that it has relied on.
    position: u32,
    relies_on: u32,
}

#[derive(Default)]
pub struct Ground {
    pub store: Store,
    pub inferences: Inferences,
    /// The splits tried so far.
    pub work: u64,
    /// Otherwise a call that the parser accepts is left unproved.
    pub wants_proofs: bool,
    pub parsing_budget: Budget,
    fixpoint: Fixpoint,
    calls: Tuples,
    statuses: Vec<Status>,
    unsettled: Vec<u32>,
    /// The first `depth` are in use; the others keep their allocations.
    frames: Vec<Frame>,
    depth: usize,
}

impl Ground {
    pub fn new(fixpoint: Fixpoint) -> Self {
        Self { fixpoint, ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        let frame = size_of::<Frame>() + self.frames.last().map_or(0, |last| last.unifiers.bytes());
        self.store.bytes()
            + self.inferences.bytes()
            + self.calls.bytes()
            + size_of_val(&self.statuses[..])
            + self.frames.len() * frame
    }

    /// Solves `predicate(arguments)`. After an error the tables must not be used again.
    pub fn solve(
        &mut self,
        program: &Program,
        predicate: NameId,
        arguments: &[Word],
        meter: &mut Meter<'_>,
    ) -> Result<Outcome> {
        let mut outcome = self.call(program, predicate, arguments, meter)?;
        while self.depth > 0 {
            let frame = &mut self.frames[self.depth - 1];
            match outcome {
                Some(Some(premise)) => frame.premises[frame.condition] = premise,
                Some(None) => frame.unifiers.reject(),
                None => {}
            }
            let before = self.work + self.store.symbol_count() as u64;
            outcome = self.resume(program, meter)?;
            let work = 1 + self.work + self.store.symbol_count() as u64 - before;
            match self.fixpoint {
                Fixpoint::Least => meter.work(work.try_into().unwrap_or(usize::MAX))?,
                Fixpoint::Greatest => meter.add_steps(work)?,
            }
            meter.memory(self.bytes())?;
        }
        Ok(outcome.flatten())
    }

    fn assumption(&self) -> Outcome {
        (self.fixpoint == Fixpoint::Greatest).then_some(UNPROVED)
    }

    /// The call's outcome if the table has one. Otherwise it gets a frame.
    fn call(
        &mut self,
        program: &Program,
        predicate: NameId,
        arguments: &[Word],
        meter: &Meter<'_>,
    ) -> Result<Option<Outcome>> {
        let clauses = program.clauses_of(predicate);
        let fits = |&clause: &u32| program.rules[clause as usize].admits(arguments, &self.store);
        if clauses.len() <= FEW_CLAUSES && !clauses.iter().any(fits) {
            return Ok(Some(None));
        }
        let (call, is_new) = self.calls.intern(predicate.0, arguments, &self.store);
        if is_new {
            let parsed = self.parse(call, program, meter)?;
            self.statuses.push(parsed.map_or(Status::Unvisited, Status::Settled));
        }
        Ok(match self.statuses[call] {
            Status::Settled(outcome) => Some(outcome),
            Status::Assumed(position) => {
                self.rely_on(position);
                Some(self.assumption())
            }
            Status::Unvisited => {
                let position = self.unsettled.len() as u32;
                self.statuses[call] = Status::Assumed(position);
                self.unsettled.push(call as u32);
                if self.depth == self.frames.len() {
                    self.frames.push(Frame::default());
                }
                let frame = &mut self.frames[self.depth];
                (frame.call, frame.clause, frame.clauses_started) = (call, None, 0);
                (frame.position, frame.relies_on) = (position, position);
                self.depth += 1;
                None
            }
        })
    }

    /// The outcome by the chart parser, for a call that is worth handing to it.
    fn parse(
        &mut self,
        call: usize,
        program: &Program,
        meter: &Meter<'_>,
    ) -> Result<Option<Outcome>> {
        let Some(parts) = &program.regular_parts else { return Ok(None) };
        let (predicate, words) = (self.calls.predicate(call), self.calls.words(call));
        let context = &meter.context();
        let Some(parsing) = parts.parser(predicate, words, &mut self.parsing_budget, context)?
        else {
            return Ok(None);
        };
        Ok(Some(if self.wants_proofs {
            parsing.add_proof(&parts.efs, words[0], &self.store, &mut self.inferences, context)?
        } else {
            parsing.parser.recognise(self.store.slice(words[0]), context)?.ok().map(|()| UNPROVED)
        }))
    }

    fn rely_on(&mut self, position: u32) {
        let caller = &mut self.frames[self.depth - 1];
        caller.relies_on = caller.relies_on.min(position);
    }

    /// Moves the top frame on. Returns an outcome that the frame then on top is waiting for.
    fn resume(&mut self, program: &Program, meter: &mut Meter<'_>) -> Result<Option<Outcome>> {
        let frame = &mut self.frames[self.depth - 1];
        let (predicate, words) = (self.calls.predicate(frame.call), self.calls.words(frame.call));
        let clause = match frame.clause {
            Some(clause) => clause,
            None => loop {
                let Some(&clause) = program.clauses_of(predicate).get(frame.clauses_started) else {
                    return Ok(Some(self.finish(None)));
                };
                frame.clauses_started += 1;
                self.work += 1;
                let rule = &program.rules[clause as usize];
                if frame.unifiers.start(rule, words, &self.store) {
                    frame.clause = Some(clause);
                    frame.premises.resize(rule.conditions.len(), UNPROVED);
                    break clause;
                }
            },
        };
        let rule = &program.rules[clause as usize];
        let problem = Problem { rule, plan: &rule.plan, words, store: &self.store };
        let event = frame.unifiers.next(problem, &mut self.work);
        let values = &frame.unifiers.values;
        match event {
            Event::Pause => {}
            Event::Exhausted => frame.clause = None,
            Event::Unified => {
                let (clause, premises) = (clause as usize, &frame.premises);
                let inference = Inference { clause, predicate, arguments: words, values, premises };
                let proof = self.inferences.add(inference);
                return Ok(Some(self.finish(Some(proof))));
            }
            Event::Check(position) => {
                frame.condition = position;
                let condition = &rule.conditions[position];
                reserve_instance(&condition.atom, values, &self.store, meter)?;
                let is_exact = !condition.is_recursive
                    && rule.possibly_empty_part(&condition.atom, values).is_none();
                let arguments = call_arguments(condition, values, is_exact, &mut self.store);
                if condition.is_recursive && outgrows(&arguments, words, &self.store) {
                    return Ok(Some(Some(UNPROVED)));
                }
                return self.call(program, condition.atom.predicate, &arguments, meter);
            }
        }
        Ok(None)
    }

    fn finish(&mut self, outcome: Outcome) -> Outcome {
        self.depth -= 1;
        let Frame { call, position, relies_on, .. } = self.frames[self.depth];
        let is_as_assumed = outcome.is_some() == self.assumption().is_some();
        if is_as_assumed && relies_on < position {
            self.rely_on(relies_on);
            return outcome;
        }
        let others = if is_as_assumed { Status::Settled(outcome) } else { Status::Unvisited };
        for other in self.unsettled.drain(position as usize..) {
            self.statuses[other as usize] = others;
        }
        self.statuses[call] = Status::Settled(outcome);
        outcome
    }
}

/// Checks that there is room to write an atom's instance out.
pub fn reserve_instance(
    atom: &crate::ir::Atom,
    values: &[Word],
    store: &Store,
    meter: &mut Meter<'_>,
) -> Result<usize> {
    let lens = atom.arguments.iter().map(|pattern| instance_len(pattern, |at| values[at].len()));
    let size = lens.fold(0, usize::saturating_add);
    let symbols = store.symbol_count().saturating_add(size);
    // Positions have 32 bits, whatever the limit.
    let bytes = u32::try_from(symbols).map(|_| symbols.saturating_mul(BYTES_PER_SYMBOL));
    meter.memory(bytes.unwrap_or(usize::MAX))?;
    Ok(size)
}
