//! Tasks that share `--max-memory`, of which one may need too much without harm to the rest.

use std::sync::{PoisonError, RwLock};

use crate::memory;

/// While this exists, passing the limit cancels the running tasks and does not end the process.
pub struct SharedMemory {
    /// Tasks that run side by side read it, and one that runs alone writes it.
    floor: RwLock<()>,
}

impl SharedMemory {
    pub fn new() -> Self {
        memory::allow_overruns();
        Self { floor: RwLock::new(()) }
    }

    /// If memory runs out while `task` runs, another task may be to blame. So it is then run again,
    /// alone, and its result does not depend on its neighbours.
    pub fn run<T>(&self, task: impl Fn() -> T) -> T {
        {
            let _beside_others = self.floor.read().unwrap_or_else(PoisonError::into_inner);
            let result = task();
            if !memory::has_run_out() {
                return result;
            }
        }
        let _alone = self.floor.write().unwrap_or_else(PoisonError::into_inner);
        memory::forget_peak();
        let result = task();
        memory::forget_peak();
        result
    }
}
