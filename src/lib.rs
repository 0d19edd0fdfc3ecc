//! A compiler for formal languages.

mod api;
#[doc(hidden)]
pub mod cli;
mod context;
mod error;
mod formats;
mod ir;
mod limits;
mod lints;
mod load;
mod passes;
mod prover;
mod render;

pub use api::*;
pub use context::Observer;
pub use error::{Error, Result};
pub use formats::Format;
pub use formats::diagnostic::{Diagnostic, Place, Severity};
pub use formats::word::Split;
pub use ir::Kind;
pub use limits::{LimitReached, Limits, Resource};
pub use passes::form::{Form, Method};
pub use prover::compare::Side;
