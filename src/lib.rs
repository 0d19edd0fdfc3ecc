//! A compiler for formal languages.

mod context;
mod error;
mod ir;
mod limits;
mod passes;
mod prover;

pub use context::Observer;
pub use error::{Error, Result};
pub use limits::{LimitReached, Limits, Resource};
