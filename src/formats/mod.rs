//! Text to IR and back.
//!
//! A reader records every error that it finds in its [`input::Input`]. A writer finds any reason to
//! refuse before it gives out text, so that nothing is left half written.

// The table that declares every format, and what tells a file's format.
pub mod detect;
mod format;

// The formats, each with its reader beside its writer.
mod abnf;
mod antlr;
mod att;
mod bnf;
pub mod building;
pub mod cfg;
pub mod dot;
mod ebnf;
pub mod efs;
mod gbnf;
mod jflap;
mod json;
mod mata;
mod regex;
mod table;
mod tikz;
pub mod us;
mod yacc;

// What the readers share.
mod comments;
mod cursor;
pub mod decode;
pub mod dialect;
pub mod end_of_input;
mod errors;
pub mod extended;
pub mod include;
mod informal;
pub mod input;
pub mod linking;
pub mod lints;
mod lookalikes;
mod states;

// What the writers share.
pub mod latex;
mod layout;
mod listing;
mod respell;

// What both share.
pub mod pushdown;
pub mod quoting;
pub mod word;

pub use format::{Format, chunks, holds, prepare};
pub use input::{Prose, Read, ReadOptions};
pub use json::write_regex as write_regex_as_json;
pub use json::write_with_steps as write_json_with_steps;
pub use regex::{write as write_regex, write_textbook};
