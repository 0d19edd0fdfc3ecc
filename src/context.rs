//! What every pass is handed: the limits, and a way to tell the caller how it is going.

use crate::ir::Language;
use crate::limits::{LimitReached, Limits, Resource};

/// Receives what a computation has to say besides its result. Every method does nothing by default.
pub trait Observer: Sync {
    /// A pass begins.
    fn pass_started(&self, _pass: &'static str) {}

    /// The running pass has built or used `amount` of `resource` so far.
    fn progress(&self, _pass: &'static str, _resource: Resource, _amount: u64) {}

    /// Something that the user should know, such as the reading taken of an ambiguous file.
    fn note(&self, _message: &str) {}

    /// Something that is probably not what the user wanted, such as losing the empty word.
    fn warning(&self, _message: &str) {}

    /// The bytes that the process has allocated, if the caller counts them.
    fn memory_in_use(&self) -> usize {
        0
    }
}

struct Silent;

impl Observer for Silent {}

/// Receives each intermediate result, with the lemma or pass that gave it.
pub type StepHandler<'a> = dyn Fn(&str, &Language) + Sync + 'a;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub limits: Limits,
    pub observer: &'a dyn Observer,
    pub on_step: Option<&'a StepHandler<'a>>,
}

impl Default for Context<'_> {
    fn default() -> Self {
        Self { limits: Limits::default(), observer: &Silent, on_step: None }
    }
}

impl<'a> Context<'a> {
    /// Begins a pass. Its name is the subject of a sentence: "subset construction stopped at …".
    pub fn pass(&self, pass: &'static str) -> Meter<'a> {
        self.observer.pass_started(pass);
        Meter {
            pass,
            limits: self.limits,
            observer: self.observer,
            steps: 0,
            until_report: REPORT_EVERY,
        }
    }

    /// Reports an intermediate result, which is built only if somebody is watching.
    pub fn step(&self, title: &str, result: impl FnOnce() -> Language) {
        if let Some(on_step) = self.on_step {
            on_step(title, &result());
        }
    }

    /// The context for inner work that is no step of its own.
    pub fn without_steps(&self) -> Self {
        Self { on_step: None, ..*self }
    }
}

const REPORT_EVERY: u32 = 4096;

/// Holds one pass to the limits. The checks are cheap enough for an inner loop.
pub struct Meter<'a> {
    pass: &'static str,
    limits: Limits,
    observer: &'a dyn Observer,
    steps: u64,
    until_report: u32,
}

impl<'a> Meter<'a> {
    /// The context for a pass inside this one.
    pub fn context(&self) -> Context<'a> {
        Context { limits: self.limits, observer: self.observer, on_step: None }
    }

    /// The pass has built, or knows that it needs, `count` states in all.
    #[inline]
    pub fn states(&mut self, count: usize) -> Result<(), LimitReached> {
        self.check(Resource::States, count as u64, self.limits.max_states as u64)
    }

    /// The pass has built, or knows that it needs, `count` clauses or rules in all.
    #[inline]
    pub fn clauses(&mut self, count: usize) -> Result<(), LimitReached> {
        self.check(Resource::Clauses, count as u64, self.limits.max_clauses as u64)
    }

    /// The pass has taken `count` more steps of a search that might never end.
    #[inline]
    pub fn add_steps(&mut self, count: u64) -> Result<(), LimitReached> {
        self.steps = self.steps.saturating_add(count);
        self.check(Resource::Steps, self.steps, self.limits.max_steps)
    }

    /// The pass holds, or is about to allocate, `bytes` in all.
    #[inline]
    pub fn memory(&mut self, bytes: usize) -> Result<(), LimitReached> {
        self.check(Resource::Memory, bytes as u64, self.limits.max_memory as u64)
    }

    #[inline]
    fn check(&mut self, resource: Resource, needed: u64, limit: u64) -> Result<(), LimitReached> {
        if needed > limit {
            return Err(LimitReached::new(self.pass, resource, limit, needed));
        }
        self.until_report -= 1;
        if self.until_report == 0 { self.report(resource, needed) } else { Ok(()) }
    }

    #[cold]
    fn report(&mut self, resource: Resource, amount: u64) -> Result<(), LimitReached> {
        self.until_report = REPORT_EVERY;
        self.observer.progress(self.pass, resource, amount);
        self.memory(self.observer.memory_in_use())
    }
}
