//! Running a call of the library: without the GIL, and heeding Ctrl-C.
//!
//! A prover keeps its observer for life and serves many threads, so the state of a call is the
//! thread's and not the observer's. The library starts no thread of its own.

use std::alloc::System;
use std::cell::RefCell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use cap::Cap;
use efsc::{Observer, Resource, Setting, Severity, Timings};
use pyo3::prelude::*;

use crate::errors::{exception, tell};
use crate::options::keyword_for;

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// Too short for a user to notice, and ten times the wait for a GIL that another thread holds.
const POLL_EVERY: Duration = Duration::from_millis(50);

#[derive(Default)]
struct Call {
    polled: Option<Instant>,
    /// What earlier results hold, which is not this call's to answer for.
    memory_before: usize,
    pass: &'static str,
    amount: Option<(Resource, u64)>,
    messages: Vec<(Severity, String)>,
    /// What a signal handler or a callback raised. It cancels the work.
    interruption: Option<PyErr>,
}

thread_local! {
    static CALL: RefCell<Call> = RefCell::default();
    static WATCHERS: RefCell<Vec<Arc<Watcher>>> = const { RefCell::new(Vec::new()) };
}

pub fn run<T: Send>(py: Python<'_>, work: impl FnOnce() -> efsc::Result<T> + Send) -> PyResult<T> {
    // A callback can call efsc while an outer call waits.
    let outer = CALL.replace(Call { memory_before: ALLOCATOR.allocated(), ..Call::default() });
    let result = py.detach(work);
    let Call { messages, interruption, .. } = CALL.replace(outer);
    interruption.map_or(Ok(()), Err)?;
    messages.iter().try_for_each(|(severity, message)| tell(py, *severity, message))?;
    result.map_err(|error| exception(py, error))
}

/// Runs Python code for the library, unless the call is interrupted already.
pub fn call_back<T>(code: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
    if CALL.with_borrow(|call| call.interruption.is_some()) {
        return None;
    }
    let keep = |error| CALL.with_borrow_mut(|call| call.interruption = Some(error));
    Python::try_attach(code)?.map_err(keep).ok()
}

fn poll(py: Python<'_>) -> PyResult<()> {
    py.check_signals()?;
    let (pass, amount) = CALL.with_borrow(|call| (call.pass, call.amount));
    let amount = amount.map(|(resource, amount)| resource.amount(amount).to_string());
    let watchers = WATCHERS.with_borrow(Vec::clone);
    watchers.iter().try_for_each(|it| it.callback.call1(py, (pass, &amount)).map(drop))
}

/// The observer of every call.
pub struct Caller;

impl Observer for Caller {
    fn pass_started(&self, pass: &'static str) {
        CALL.with_borrow_mut(|call| (call.pass, call.amount) = (pass, None));
        WATCHERS.with_borrow(|all| all.iter().for_each(|it| it.timings.pass_started(pass)));
    }

    fn progress(&self, pass: &'static str, resource: Resource, amount: u64) {
        CALL.with_borrow_mut(|call| (call.pass, call.amount) = (pass, Some((resource, amount))));
    }

    fn note(&self, message: &str) {
        CALL.with_borrow_mut(|call| call.messages.push((Severity::Note, message.into())));
    }

    fn warning(&self, message: &str) {
        CALL.with_borrow_mut(|call| call.messages.push((Severity::Warning, message.into())));
    }

    fn memory_in_use(&self) -> usize {
        ALLOCATOR.allocated().saturating_sub(CALL.with_borrow(|call| call.memory_before))
    }

    fn is_cancelled(&self) -> bool {
        let now = Instant::now();
        if CALL.with_borrow_mut(|call| now - *call.polled.get_or_insert(now) >= POLL_EVERY) {
            call_back(poll);
            CALL.with_borrow_mut(|call| call.polled = Some(Instant::now()));
        }
        CALL.with_borrow(|call| call.interruption.is_some())
    }

    fn name_of(&self, setting: Setting) -> String {
        keyword_for(setting)
    }
}

struct Watcher {
    callback: Py<PyAny>,
    timings: Timings,
}

/// Hears of this thread's work until it is finished.
#[pyclass(frozen, module = "efsc._native")]
pub struct Watch(Arc<Watcher>);

#[pymethods]
impl Watch {
    #[new]
    fn new(callback: Py<PyAny>) -> Self {
        let start = Instant::now();
        let watcher =
            Arc::new(Watcher { callback, timings: Timings::new(move || start.elapsed()) });
        WATCHERS.with_borrow_mut(|all| all.push(watcher.clone()));
        Self(watcher)
    }

    /// The seconds of each pass.
    fn finish(&self) -> Vec<(&'static str, f64)> {
        WATCHERS.with_borrow_mut(|all| all.retain(|it| !Arc::ptr_eq(it, &self.0)));
        let times = self.0.timings.finish().into_iter();
        times.map(|(pass, time)| (pass, time.as_secs_f64())).collect()
    }
}
