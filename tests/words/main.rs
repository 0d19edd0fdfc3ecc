//! `words`, `compare` and `--verify`.

#[path = "../common/mod.rs"]
mod common;

mod comparing;
mod listing;
mod oracle;
