//! Tabled resolution that finds the answers of a goal: the restricted derivation of Sugimoto and
//! Ishizaka, driven by the ground arguments.
//!
//! Each call has a table of ground answers, and a clause instance that needs the call takes them
//! one by one. A variable that no atom binds has its values tried by length. Ground calls that are
//! sure to end are left to [`Ground`], which also rules out open calls without an answer.

mod guessing;

use super::agenda::{Agenda, Priority, TableAction};
use super::calls::{Tuples, call_arguments, is_open, outgrows};
use super::ground::{Ground, reserve_instance};
use super::instance::Instance;
use super::query::System;
use super::ranks::Ranks;
use super::rule::{Condition, Rule};
use super::termination::Termination;
use super::unifiers::{Event, Problem, Unifiers, Words};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Atom, NameId, VariableId};
use crate::query::resolution::forest::Forest;
use crate::query::resolution::proof::{Inference, InferenceId};
use crate::query::resolution::store::Word;

/// So many splits, or symbols of an answer, take about as long as one step.
const SMALL_STEPS: u64 = 8;
/// A copied symbol stays in memory, so it weighs more.
const SYMBOLS_PER_STEP: u64 = 2;

#[derive(Default)]
struct Table {
    answers: Vec<InferenceId>,
    /// The consumers that have taken every answer so far.
    idle: Vec<u32>,
}

/// An instance that waits for the answers of one of its conditions.
struct Consumer {
    instance: Instance,
    condition: usize,
    callee: usize,
    taken: usize,
}

pub struct Open {
    pub ground: Ground,
    pub termination: Termination,
    /// Every way to each answer, if proof trees are to be counted.
    pub forest: Option<Forest>,
    /// With ranks, answers come in order of size.
    ranks: Option<Ranks>,
    agenda: Agenda,
    calls: Tuples,
    tables: Vec<Table>,
    /// The answers found, each under its call, and their proofs.
    answers: Tuples,
    proofs: Vec<InferenceId>,
    consumers: Vec<Consumer>,
    guesses: Vec<(Instance, VariableId)>,
    /// The weight of the splits and copies that have been counted as steps.
    charged: u64,
    instance_bytes: usize,
}

/// The goal's own call.
const ROOT: usize = 0;

impl Open {
    pub fn new(system: System<'_>, ranks: Option<Ranks>, forest: Option<Forest>) -> Self {
        let head = &system.query.head;
        let mut open = Self {
            ground: Ground::default(),
            termination: Termination::new(!system.is_decidable()),
            forest,
            ranks,
            agenda: Agenda::default(),
            calls: Tuples::default(),
            tables: Vec::new(),
            answers: Tuples::default(),
            proofs: Vec::new(),
            consumers: Vec::new(),
            guesses: Vec::new(),
            charged: 0,
            instance_bytes: 0,
        };
        open.call(head.predicate, &vec![Word::FREE; head.arguments.len()]);
        open
    }

    /// The goal's answers so far.
    pub fn answers(&self) -> &[InferenceId] {
        &self.tables[ROOT].answers
    }

    /// In a ranked search, the size below which all answers have been found. `None` at the end.
    pub fn frontier(&self) -> Option<usize> {
        self.agenda.lowest_rank()
    }

    /// Does one action. Returns false if there is none: the tables have closed.
    pub fn step(&mut self, system: System<'_>, meter: &mut Meter<'_>) -> Result<bool> {
        match self.agenda.pop(self.termination.steps()) {
            None => return Ok(false),
            Some(TableAction::Expand { call }) => self.expand(call as usize, system, meter)?,
            Some(TableAction::Consume { consumer }) => self.consume(consumer, system, meter)?,
            Some(TableAction::Guess { guess }) => self.guess(guess as usize, system, meter)?,
            Some(TableAction::Deliver { call, answer }) => {
                let table = &mut self.tables[call as usize];
                table.answers.push(answer);
                for consumer in std::mem::take(&mut table.idle) {
                    self.schedule(consumer, system);
                }
            }
        }
        Ok(true)
    }

    fn spend(&mut self, steps: u64, meter: &mut Meter<'_>) -> Result<()> {
        let copies = self.ground.store.symbol_count() as u64 / SYMBOLS_PER_STEP;
        let weight = self.ground.work / SMALL_STEPS + copies;
        let steps = steps + weight - std::mem::replace(&mut self.charged, weight);
        self.termination.spend(steps, meter)?;
        let tables = self.calls.bytes() + size_of_val(&self.tables[..]) + self.answers.bytes();
        let forest = self.forest.as_ref().map_or(0, Forest::bytes);
        meter.memory(self.ground.bytes() + tables + forest + self.instance_bytes)
    }

    /// Whether each rank has only finitely many atoms.
    pub fn is_ranked_by_size(&self) -> bool {
        self.ranks.as_ref().is_some_and(|ranks| ranks.measures.are_sizes())
    }

    /// That of an atom whose arguments have at least these lengths.
    fn priority(&self, predicate: NameId, lens: impl Iterator<Item = usize>) -> Priority {
        match &self.ranks {
            Some(ranks) => Priority::Rank(ranks.of(predicate, ranks.measures.of(predicate, lens))),
            None => Priority::Size(lens.fold(0, usize::saturating_add)),
        }
    }

    fn call(&mut self, predicate: NameId, arguments: &[Word]) -> usize {
        let (call, is_new) = self.calls.intern(predicate.0, arguments, &self.ground.store);
        if is_new {
            self.tables.push(Table::default());
            // Calls are shared, so only the arguments may decide when one is expanded.
            let known = arguments.iter().map(|&word| self.ground.store.known_len(word));
            self.agenda
                .push(self.priority(predicate, known), TableAction::Expand { call: call as u32 });
        }
        call
    }

    fn expand(&mut self, call: usize, system: System<'_>, meter: &mut Meter<'_>) -> Result<()> {
        let words = Words::from_slice(self.calls.words(call));
        if self.count_by_parser(call, &words, system, meter)? {
            return Ok(());
        }
        let mut unifiers = Unifiers::default();
        for &clause in system.clauses_of(self.calls.predicate(call)) {
            let rule = system.rule(clause);
            self.ground.work += 1;
            if !unifiers.start(rule, &words, &self.ground.store) {
                continue;
            }
            loop {
                let Ground { store, work, .. } = &mut self.ground;
                match unifiers.next(Problem { rule, plan: &rule.plan, words: &words, store }, work)
                {
                    Event::Exhausted => break,
                    Event::Pause => self.spend(0, meter)?,
                    Event::Check(position) => {
                        let condition = &rule.conditions[position];
                        let predicate = condition.atom.predicate;
                        if system.program.is_decidable(predicate)
                            && !rule.is_tried_in(&condition.atom)
                        {
                            let asked = self.arguments(rule, condition, &unifiers.values, meter)?;
                            let proof =
                                self.ground.solve(system.program, predicate, &asked, meter)?;
                            if proof.is_none() {
                                unifiers.reject();
                            }
                        }
                        self.spend(0, meter)?;
                    }
                    Event::Unified => {
                        let instance = Instance::new(call, clause, rule, &unifiers.values);
                        self.advance(instance, system, meter)?;
                    }
                }
            }
        }
        self.spend(1, meter)
    }

    /// Answers a ground call, which is known to be true, together with the number of its proofs.
    fn count_by_parser(
        &mut self,
        call: usize,
        words: &[Word],
        system: System<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<bool> {
        let (Some(forest), Some(parts)) = (&mut self.forest, &system.program.regular_parts) else {
            return Ok(false);
        };
        let (predicate, context) = (self.calls.predicate(call), &meter.context());
        let Some(parsing) =
            parts.parser(predicate, words, &mut self.ground.parsing_budget, context)?
        else {
            return Ok(false);
        };
        let count = parsing.parser.count(self.ground.store.slice(words[0]), context)?;
        let unproved =
            Inference { clause: 0, predicate, arguments: words, values: &[], premises: &[] };
        let answer = self.ground.inferences.add(unproved);
        forest.add_counted(answer.0, count);
        let deliver = TableAction::Deliver { call: call as u32, answer };
        self.agenda.push(self.priority(predicate, lens(words)), deliver);
        Ok(true)
    }

    fn arguments(
        &mut self,
        rule: &Rule,
        condition: &Condition,
        values: &[Word],
        meter: &mut Meter<'_>,
    ) -> Result<Words> {
        reserve_instance(&condition.atom, values, &self.ground.store, meter)?;
        // Gaps can be shared in several ways, which would count one proof several times.
        let is_exact = !condition.is_recursive
            && self.forest.is_none()
            && rule.possibly_empty_part(&condition.atom, values).is_none();
        Ok(call_arguments(condition, values, is_exact, &mut self.ground.store))
    }

    /// Solves conditions until the instance fails, has to wait, or gives an answer.
    fn advance(
        &mut self,
        mut instance: Instance,
        system: System<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        self.spend(1, meter)?;
        let rule = system.rule(instance.clause);
        while let Some(position) = instance.select(rule) {
            let condition = &rule.conditions[position];
            let predicate = condition.atom.predicate;
            if let Some(variable) = instance.untried(rule, condition) {
                self.await_guess(instance, variable, system);
                return Ok(());
            }
            let arguments = self.arguments(rule, condition, &instance.values, meter)?;
            if system.program.is_decidable(predicate) {
                let outcome = self.ground.solve(system.program, predicate, &arguments, meter)?;
                if outcome.is_none() {
                    return Ok(());
                }
                if !is_open(&arguments) && self.forest.is_none() {
                    instance.premises[position] = outcome;
                    continue;
                }
            }
            let caller = self.calls.words(instance.call);
            if condition.is_recursive && outgrows(&arguments, caller, &self.ground.store) {
                self.termination.set_endless();
            }
            let callee = self.call(predicate, &arguments);
            if is_open(&arguments) {
                let grows = !condition.growth.is_some_and(|growth| growth.keeps_size);
                self.termination.add_edge(instance.call as u32, callee as u32, grows);
            }
            self.instance_bytes += size_of::<Consumer>() + instance.bytes();
            self.consumers.push(Consumer { instance, condition: position, callee, taken: 0 });
            self.schedule(self.consumers.len() as u32 - 1, system);
            return Ok(());
        }
        match instance.values.iter().position(|value| value.is_open()) {
            Some(variable) => self.await_guess(instance, VariableId::new(variable), system),
            None => self.conclude(&instance, system, meter)?,
        }
        Ok(())
    }

    /// Puts a consumer on the agenda for its next answer, or has it wait for one.
    fn schedule(&mut self, id: u32, system: System<'_>) {
        let Consumer { instance, condition, callee, taken } = &self.consumers[id as usize];
        let Some(&next) = self.tables[*callee].answers.get(*taken) else {
            self.tables[*callee].idle.push(id);
            return;
        };
        let answer = self.ground.inferences.get(next);
        // Answers come in order of rank, so the rank holds for all the later ones too. Pairs of
        // large answers thus wait, instead of squaring the work.
        let rank = self.ranks.as_ref().map(|ranks| {
            let rule = system.rule(instance.clause);
            let condition = &rule.conditions[*condition];
            let least =
                |atom: &Atom| ranks.measures.of(atom.predicate, instance.least_lens(rule, atom));
            let measure = ranks.measures.of(answer.predicate, lens(answer.arguments));
            let Some(growth) = condition.growth.filter(|_| ranks.measures.are_sizes()) else {
                // No premise has a higher rank than what it proves.
                let own = ranks.of(rule.head.predicate, least(&rule.head));
                return Priority::Rank(own.max(ranks.of(answer.predicate, measure)));
            };
            let size = ranks.least_size_like(answer.predicate, measure);
            let excess = size.saturating_sub(least(&condition.atom));
            let factor = usize::try_from(growth.factor).unwrap_or(usize::MAX);
            let head = least(&rule.head).saturating_add(excess / factor);
            Priority::Rank(ranks.of(rule.head.predicate, head))
        });
        let priority = rank.unwrap_or_else(|| Priority::Size(instance.size() + answer.size()));
        self.agenda.push(priority, TableAction::Consume { consumer: id });
    }

    fn consume(&mut self, id: u32, system: System<'_>, meter: &mut Meter<'_>) -> Result<()> {
        let consumer = &mut self.consumers[id as usize];
        let answer = self.tables[consumer.callee].answers[consumer.taken];
        consumer.taken += 1;
        let (mut instance, position) = (consumer.instance.clone(), consumer.condition);
        self.schedule(id, system);
        self.spend(1, meter)?;

        let rule = system.rule(instance.clause);
        let condition = &rule.conditions[position];
        instance.premises[position] = Some(answer);
        let Ground { store, inferences, .. } = &mut self.ground;
        let found = inferences.get(answer).arguments;
        let Some(words) = instance.bind(rule, &condition.atom, found, store) else { return Ok(()) };
        if condition.plan.steps.is_empty() {
            return self.advance(instance, system, meter);
        }
        let mut unifiers = Unifiers::default();
        unifiers.restart(instance.values.iter().copied());
        loop {
            let Ground { store, work, .. } = &mut self.ground;
            match unifiers.next(Problem { rule, plan: &condition.plan, words: &words, store }, work)
            {
                Event::Exhausted => return Ok(()),
                Event::Pause | Event::Check(_) => self.spend(0, meter)?,
                Event::Unified => {
                    let values = unifiers.values.clone();
                    self.advance(Instance { values, ..instance.clone() }, system, meter)?;
                }
            }
        }
    }

    fn conclude(
        &mut self,
        instance: &Instance,
        system: System<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        let Instance { call, clause, values, .. } = instance;
        let head = &system.rule(*clause).head;
        let Ground { store, inferences, .. } = &mut self.ground;
        let size = reserve_instance(head, values, store, meter)?;
        let asked = self.calls.words(*call).iter().zip(&head.arguments);
        let arguments: Words = asked
            .map(
                |(&word, pattern)| {
                    if word.is_open() { store.join_instance(pattern, values) } else { word }
                },
            )
            .collect();
        let premises: smallvec::SmallVec<[InferenceId; 4]> =
            instance.premises.iter().flatten().copied().collect();
        let (number, is_new) = self.answers.intern(*call as u32, &arguments, store);
        if is_new {
            let (clause, predicate) = (*clause as usize, head.predicate);
            let inference =
                Inference { clause, predicate, arguments: &arguments, values, premises: &premises };
            let answer = inferences.add(inference);
            self.proofs.push(answer);
            let deliver = TableAction::Deliver { call: *call as u32, answer };
            self.agenda.push(self.priority(predicate, lens(&arguments)), deliver);
        }
        if let Some(forest) = &mut self.forest {
            forest.add(self.proofs[number].0, premises.iter().map(|premise| premise.0));
        }
        let built = if is_open(self.calls.words(*call)) { size as u64 } else { 0 };
        self.spend(1 + built / SMALL_STEPS, meter)
    }
}

fn lens(words: &[Word]) -> impl Iterator<Item = usize> {
    words.iter().map(|word| word.len())
}
