//! A compiler for formal languages: elementary formal systems (EFS), unary string logic programs
//! (US), grammars, and finite and pushdown automata.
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
//! Most calls have a `_with` form that takes [`Options`]: what to read or build, the [`Limits`] on
//! all that can blow up, and an [`Observer`] for notes, progress and cancelling. The library prints
//! nothing and opens no file. A call that fails returns an [`Error`], which tells bad text, an
//! impossible request and a reached limit apart.
//!
//! `docs/library.md` has an example of each kind of use. The default feature `cli` is the command's;
//! a program that only calls the library does better with `default-features = false`.

#![warn(missing_docs)]

mod api;
mod base;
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
pub use formats::include::{Finder, Include};
pub use formats::word::Split;
pub use ir::{Kind, parts};
pub use passes::approximation::Approximation;
pub use passes::form::{Form, Method};
pub use passes::operations::Operation;
pub use petgraph;
pub use query::ambiguity::Unambiguity;
pub use query::compare::{Relation, Side};
pub use query::resolution::{Ending, Negation, Verdict};
pub use render::equality::data as equality;
pub use render::proofs::reason::{Mismatch, Reason, Undecided};
pub use render::proofs::{Medium, View, data as proof};
pub use render::railroad::Railroad;
pub use render::uses::Uses;

/// The conventions of efsc's messages and output, for a front end that adds its own.
pub mod text {
    pub use crate::base::text::{Grouped, either, suggestion, visible};
    pub use crate::formats::word::printed_text as printed_word;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
