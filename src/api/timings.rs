//! The time that each pass takes.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indexmap::IndexMap;

use crate::Observer;

/// An [`Observer`] that adds up the time of each pass. A pass lasts until the next one starts.
///
/// The library has no clock, since a browser has none of Rust's, so the caller lends one.
pub struct Timings {
    clock: Box<dyn Fn() -> Duration + Send + Sync>,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    /// The running pass, and when it started.
    running: Option<(&'static str, Duration)>,
    totals: IndexMap<&'static str, Duration>,
}

impl Timings {
    /// `clock` gives the time since any fixed moment.
    pub fn new(clock: impl Fn() -> Duration + Send + Sync + 'static) -> Self {
        Self { clock: Box::new(clock), record: Mutex::default() }
    }

    /// Ends the running pass, and takes out the time of each, in the order of their first runs.
    pub fn finish(&self) -> Vec<(&'static str, Duration)> {
        self.switch_to(None).totals.drain(..).collect()
    }

    fn switch_to(&self, pass: Option<&'static str>) -> MutexGuard<'_, Record> {
        let mut record = self.record.lock().unwrap_or_else(PoisonError::into_inner);
        let now = (self.clock)();
        if let Some((ended, since)) = std::mem::replace(&mut record.running, pass.zip(Some(now))) {
            *record.totals.entry(ended).or_default() += now.saturating_sub(since);
        }
        record
    }
}

impl Observer for Timings {
    fn pass_started(&self, pass: &'static str) {
        drop(self.switch_to(Some(pass)));
    }
}

impl fmt::Debug for Timings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Timings").finish_non_exhaustive()
    }
}
