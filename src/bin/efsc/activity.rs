//! What the program is busy with. It is global, since the allocator has to read it.

use std::sync::{Mutex, PoisonError};

use efsc::Resource;

/// The running pass, and how far it has got.
pub type Activity = (&'static str, Option<(Resource, u64)>);

static ACTIVITY: Mutex<Activity> = Mutex::new(("efsc", None));

pub fn set(pass: &'static str, amount: Option<(Resource, u64)>) {
    // If another thread is reporting, its news is as good.
    if let Ok(mut activity) = ACTIVITY.try_lock() {
        *activity = (pass, amount);
    }
}

pub fn current() -> Activity {
    *ACTIVITY.lock().unwrap_or_else(PoisonError::into_inner)
}
