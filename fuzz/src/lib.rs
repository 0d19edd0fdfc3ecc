//! What the fuzz targets share.

pub mod generated;
pub mod reading;

use efsc::Options;

/// Limits that any run reaches quickly, so that a time-out is a finding.
pub fn small_limits() -> Options {
    let mut options = Options::default();
    options.limits.max_states = 2_000;
    options.limits.max_clauses = 2_000;
    options.limits.max_steps = 5_000;
    options.limits.max_memory = 64 << 20;
    options
}
