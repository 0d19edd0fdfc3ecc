//! `words`, `combine`, `compare` and `--verify`.

#[path = "../common/mod.rs"]
mod common;

mod approximating;
mod combining;
mod comparing;
mod listing;
mod oracle;
mod random;
mod relations;
