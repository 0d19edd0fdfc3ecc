//! What the program is busy with: for the spinner, for `--stats` and for running out of memory.

use std::io::IsTerminal;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indexmap::IndexMap;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::Resource;

/// The running pass, and how far it has got.
pub type Activity = (&'static str, Option<(Resource, u64)>);

static ACTIVITY: Mutex<Activity> = Mutex::new(("efsc", None));

pub fn set_activity(pass: &'static str, amount: Option<(Resource, u64)>) {
    // If another thread is reporting, its news is as good.
    if let Ok(mut activity) = ACTIVITY.try_lock() {
        *activity = (pass, amount);
    }
}

pub fn activity() -> Activity {
    *ACTIVITY.lock().unwrap_or_else(PoisonError::into_inner)
}

const QUIET_TIME: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

pub struct Progress {
    spinner: Option<ProgressBar>,
    timings: Mutex<Option<Timings>>,
}

struct Timings {
    running: (&'static str, Instant),
    totals: IndexMap<&'static str, Duration>,
}

impl Progress {
    /// The spinner shows on a terminal only, once the work has lasted a second.
    pub fn new(wanted: bool) -> Self {
        let spinner = (wanted && std::io::stderr().is_terminal()).then(ProgressBar::hidden);
        if let Some(spinner) = spinner.clone() {
            // Without a thread there is just no spinner.
            let _ = std::thread::Builder::new().spawn(move || spin(&spinner));
        }
        Self { spinner, timings: Mutex::new(None) }
    }

    pub fn suspend(&self, print: impl FnOnce()) {
        match &self.spinner {
            Some(spinner) => spinner.suspend(print),
            None => print(),
        }
    }

    pub fn stop(&self) {
        self.spinner.iter().for_each(ProgressBar::finish_and_clear);
    }

    pub fn start_timing(&self) {
        let timings = Timings { running: ("reading", Instant::now()), totals: IndexMap::new() };
        *self.timings.lock().unwrap_or_else(PoisonError::into_inner) = Some(timings);
    }

    pub fn record_start(&self, pass: &'static str) {
        if let Some(timings) = &mut *self.timings.lock().unwrap_or_else(PoisonError::into_inner) {
            let (ended, since) = std::mem::replace(&mut timings.running, (pass, Instant::now()));
            *timings.totals.entry(ended).or_default() += since.elapsed();
        }
    }

    /// The time of each pass since [`Progress::start_timing`], in the order of their first runs.
    pub fn finish_timing(&self) -> IndexMap<&'static str, Duration> {
        self.record_start("");
        let timings = self.timings.lock().unwrap_or_else(PoisonError::into_inner).take();
        timings.map(|timings| timings.totals).unwrap_or_default()
    }
}

fn spin(spinner: &ProgressBar) {
    std::thread::sleep(QUIET_TIME);
    if let Ok(style) = ProgressStyle::with_template("{spinner} {msg} ({elapsed})") {
        spinner.set_style(style);
    }
    while !spinner.is_finished() {
        // While the input is being typed, a spinner would write over it.
        match activity() {
            ("reading", _)
                if std::io::stdin().is_terminal() && super::memory::in_use() < 1 << 20 => {}
            (pass, amount) => {
                if spinner.is_hidden() {
                    spinner.set_draw_target(ProgressDrawTarget::stderr());
                }
                let amount =
                    amount.map(|(resource, amount)| format!(": {}", resource.amount(amount)));
                spinner.set_message(format!("{pass}{}", amount.unwrap_or_default()));
                spinner.tick();
            }
        }
        std::thread::sleep(TICK);
    }
}
