//! A compiler for formal languages: elementary formal systems (EFS), unary string logic programs
//! (US), context-free grammars and finite automata.
//!
//! Everything starts from a [`Language`]: parse one, transform it, prove words and print it.
//!
//! ```
//! use efsc::{Form, Format, Language, Verdict};
//!
//! let grammar = Language::parse("S -> aSb | SS | ab", Format::Cfg)?;
//! let separated = grammar.transform(Form::VarSeparated)?;
//! assert_eq!(separated.prover()?.decide("aabbab")?, Verdict::Yes);
//! println!("{}", separated.to_text(Format::Efs)?);
//! # Ok::<(), efsc::Error>(())
//! ```
//!
//! Each call has a `_with` form that takes [`Options`]: the command line's flags, the [`Limits`] on
//! all that can blow up, and an [`Observer`] for notes and progress. The library prints nothing and
//! opens no file. A call that fails returns an [`Error`], which tells bad text, an impossible
//! request and a reached limit apart.

#![warn(missing_docs)]

mod api;
mod base;
// For the binary alone, and no part of the library's interface.
#[doc(hidden)]
pub mod cli;
mod formats;
mod ir;
mod passes;
mod query;
mod render;

pub use api::*;
pub use base::diagnostic::{Diagnostic, Place, Severity};
pub use base::error::{Error, Result};
pub use base::limits::{LimitReached, Limits, Resource};
pub use base::observer::Observer;
pub use base::setting::Setting;
pub use formats::Format;
pub use formats::word::Split;
pub use ir::Kind;
pub use passes::form::{Form, Method};
pub use query::compare::Side;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
