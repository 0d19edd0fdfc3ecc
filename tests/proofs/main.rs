//! `prove` and `translate`.

#[path = "../common/mod.rs"]
mod common;

mod answers;
mod asking;
mod checker;
mod deciding;
mod derivations;
mod examples;
mod limits;
mod lists;
mod mistakes;
mod model;
mod oracle;
mod random;
mod showing;
mod types;
