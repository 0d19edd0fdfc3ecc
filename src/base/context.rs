//! What every pass is handed: the limits, and a way to tell the caller how it is going.

use std::any::Any;

use super::error::{Error, Result, catch_limit};
use super::limits::{LimitReached, Limits, Resource};
use super::observer::{Observer, Silent};
use super::setting::Setting;

/// Receives each intermediate result, with the lemma or pass that gave it. That holds a
/// language, which this module does not know: `passes::steps` is the typed way in and out.
pub type StepHandler<'a> = dyn Fn(Box<dyn Any>) + Sync + 'a;

/// How much of some work the observer hears of. Any work can be cancelled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reports {
    Nothing,
    Progress,
    /// Only such work is held to the memory of the whole process.
    Everything,
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub limits: Limits,
    pub on_step: Option<&'a StepHandler<'a>>,
    observer: &'a dyn Observer,
    reports: Reports,
}

impl Default for Context<'_> {
    fn default() -> Self {
        Self::new(Limits::default(), &Silent)
    }
}

impl<'a> Context<'a> {
    pub fn new(limits: Limits, observer: &'a dyn Observer) -> Self {
        Self { limits, on_step: None, observer, reports: Reports::Everything }
    }

    /// Begins a pass. Its name is the subject of a sentence: "subset construction stopped at …".
    pub fn pass(&self, pass: &'static str) -> Meter<'a> {
        if self.reports >= Reports::Progress {
            self.observer.pass_started(pass);
        }
        // A run of short passes never gets as far as a report, and has to stop all the same.
        let (until_report, until_poll) =
            if self.observer.is_cancelled() { (1, 0) } else { (REPORT_EVERY, POLL_EVERY) };
        Meter { pass, context: self.without_steps(), steps: 0, until_report, until_poll }
    }

    /// Begins a pass that the observer can cancel, but is not told of.
    pub fn silent_pass(&self, pass: &'static str) -> Meter<'a> {
        self.silent_attempt(self.limits).pass(pass)
    }

    pub fn note(&self, message: &str) {
        if self.reports == Reports::Everything {
            self.observer.note(message);
        }
    }

    pub fn warning(&self, message: &str) {
        if self.reports == Reports::Everything {
            self.observer.warning(message);
        }
    }

    /// What the user calls a setting. No message spells one out by itself.
    pub fn name_of(&self, setting: Setting) -> String {
        self.observer.name_of(setting)
    }

    pub fn check_cancelled(&self) -> Result<()> {
        if self.observer.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// The error of a pass that needs more of `resource` than this context allows.
    #[cold]
    pub fn limit_reached(
        &self,
        pass: &'static str,
        resource: Resource,
        needed: u64,
    ) -> LimitReached {
        let name = self.name_of(Setting::Limit(resource));
        LimitReached::new(pass, resource, self.limits.of(resource), needed, name)
    }

    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..*self }
    }

    /// The context for work that is sure to end, since steps bound only the searches that might not.
    pub fn without_step_limit(&self) -> Self {
        self.with_limits(Limits { max_steps: u64::MAX, ..self.limits })
    }

    /// The context for inner work that is no step of its own.
    pub fn without_steps(&self) -> Self {
        Self { on_step: None, ..*self }
    }

    /// The context for work that may be given up for another way. It has limits of its own, which
    /// leave out the memory that the rest of the process uses, and it reports only its progress.
    pub fn attempt(&self, limits: Limits) -> Self {
        Self { limits, on_step: None, reports: self.reports.min(Reports::Progress), ..*self }
    }

    /// An [`attempt`](Self::attempt) that is a small part of the running pass, and reports nothing.
    pub fn silent_attempt(&self, limits: Limits) -> Self {
        Self { reports: Reports::Nothing, ..self.attempt(limits) }
    }

    /// The result of an [`attempt`](Self::attempt), unless it needs more than `states` states.
    pub fn within<T>(
        &self,
        states: usize,
        attempt: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<Option<T>> {
        // A construction can also explode in the size of its sets or in moves that it finds again,
        // so memory and steps are capped too, at several times what a typical state takes.
        const BYTES_PER_STATE: usize = 512;
        const STEPS_PER_STATE: u64 = 16;
        let limits = Limits {
            max_states: self.limits.max_states.min(states),
            max_memory: self.limits.max_memory.min(states.saturating_mul(BYTES_PER_STATE)),
            max_steps: self.limits.max_steps.min(STEPS_PER_STATE.saturating_mul(states as u64)),
            ..self.limits
        };
        Ok(catch_limit(attempt(&self.attempt(limits)))?.ok())
    }

    /// The result of a silent pass, unless it needs more than `steps` steps or reaches a limit.
    pub fn within_steps<T>(
        &self,
        pass: &'static str,
        steps: u64,
        attempt: impl FnOnce(&mut Meter) -> Result<T>,
    ) -> Result<Option<T>> {
        let context = self.silent_attempt(Limits { max_steps: steps, ..self.limits });
        Ok(catch_limit(attempt(&mut context.pass(pass)))?.ok())
    }
}

/// So many checks make the observer's dynamic calls vanish from a profile, and still take no more
/// than milliseconds.
const REPORT_EVERY: u32 = 4096;
/// The same for the units of [`Meter::work`], which are smaller.
const POLL_EVERY: usize = 1 << 16;

/// Holds one pass to the limits, and stops it when the caller cancels. The checks are cheap enough
/// for an inner loop.
pub struct Meter<'a> {
    pass: &'static str,
    context: Context<'a>,
    steps: u64,
    until_report: u32,
    until_poll: usize,
}

impl<'a> Meter<'a> {
    /// The context for a pass inside this one.
    pub fn context(&self) -> Context<'a> {
        self.context
    }

    /// The steps that the pass has taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The pass has built, or knows that it needs, `count` states in all.
    #[inline]
    pub fn states(&mut self, count: usize) -> Result<()> {
        self.check(Resource::States, count as u64)
    }

    /// The pass has built, or knows that it needs, `count` clauses or rules in all.
    #[inline]
    pub fn clauses(&mut self, count: usize) -> Result<()> {
        self.check(Resource::Clauses, count as u64)
    }

    /// The pass has taken `count` more steps of a search that might never end.
    #[inline]
    pub fn add_steps(&mut self, count: u64) -> Result<()> {
        self.steps = self.steps.saturating_add(count);
        self.work(count.try_into().unwrap_or(usize::MAX))?;
        self.check(Resource::Steps, self.steps)
    }

    /// The pass holds, or is about to allocate, `bytes` in all.
    #[inline]
    pub fn memory(&mut self, bytes: usize) -> Result<()> {
        // A size that has saturated stands for more than can be addressed, on any machine.
        self.check(Resource::Memory, if bytes == usize::MAX { u64::MAX } else { bytes as u64 })
    }

    /// The pass has done about `units` look-ups' worth of work that no limit counts. A loop whose
    /// rounds can be long calls this, so that a cancellation need not wait for thousands of them.
    #[inline]
    pub fn work(&mut self, units: usize) -> Result<()> {
        self.until_poll = self.until_poll.saturating_sub(units);
        if self.until_poll > 0 {
            return Ok(());
        }
        self.until_poll = POLL_EVERY;
        self.context.check_cancelled()
    }

    #[inline]
    fn check(&mut self, resource: Resource, needed: u64) -> Result<()> {
        if needed > self.context.limits.of(resource) {
            return Err(self.context.limit_reached(self.pass, resource, needed).into());
        }
        self.until_report -= 1;
        if self.until_report == 0 { self.report(resource, needed) } else { Ok(()) }
    }

    #[cold]
    fn report(&mut self, resource: Resource, amount: u64) -> Result<()> {
        let Context { observer, reports, .. } = self.context;
        self.until_report = REPORT_EVERY;
        self.context.check_cancelled()?;
        if reports >= Reports::Progress {
            observer.progress(self.pass, resource, amount);
        }
        self.memory(if reports == Reports::Everything { observer.memory_in_use() } else { 0 })
    }
}
