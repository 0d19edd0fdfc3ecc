//! `words`, `combine`, `compare` and `--verify`.

#[path = "../common/mod.rs"]
mod common;

mod combining;
mod comparing;
mod listing;
mod oracle;
mod relations;
