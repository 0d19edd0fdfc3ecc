//! The file formats: one module each, reader and writer side by side.
//!
//! A reader records every error that it finds in its [`Input`]. A writer returns the whole text, so
//! that a refusal leaves nothing half written.

pub mod att;
pub mod cfg;
pub mod decode;
pub mod detect;
pub mod diagnostic;
pub mod dot;
pub mod efs;
mod format;
pub mod input;
pub mod quoting;
pub mod respell;
pub mod syntax;
pub mod us;
pub mod word;

pub use format::Format;
use input::Input;
use word::Split;

use crate::context::Context;
use crate::ir::Language;
use crate::{Error, Result};

/// The user's choices about how a file is read.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// `--start`
    pub start: Option<String>,
    /// `--alphabet`, written like a word.
    pub alphabet: Option<String>,
    /// `--chars` or `--tokens`
    pub split: Option<Split>,
    /// `--textbook`
    pub textbook_regex: bool,
}

pub fn read(format: Format, input: &mut Input) -> Result<Language> {
    let language = match format {
        Format::Efs => Language::Efs(efs::read(input)?),
        Format::Us => Language::Us(us::read(input)?),
        Format::Cfg => Language::Cfg(cfg::read(input)?),
        Format::Att => Language::Automaton(att::read(input)?),
        _ => return Err(Error::refused(format!("efsc does not read {format}"))),
    };
    input.check()?;
    Ok(language)
}

/// Whether `format` can hold a language of this kind as it is.
pub fn holds(format: Format, kind: crate::ir::Kind) -> bool {
    use crate::ir::Kind;
    match format {
        Format::Json => true,
        Format::Efs => kind == Kind::Efs,
        Format::Us => kind == Kind::Us,
        Format::Cfg | Format::Abnf | Format::Ebnf | Format::Yacc => kind == Kind::Cfg,
        Format::Jflap => matches!(kind, Kind::Cfg | Kind::Automaton),
        Format::Att | Format::Mata | Format::Dot | Format::Tikz | Format::Table => {
            kind == Kind::Automaton
        }
        Format::Bnf | Format::Regex => false,
    }
}

pub fn write(language: &Language, format: Format, context: &Context) -> Result<String> {
    match (language, format) {
        (Language::Efs(system), Format::Efs) => Ok(efs::write(system)),
        (Language::Us(program), Format::Us) => Ok(us::write(program)),
        (Language::Cfg(grammar), Format::Cfg) => Ok(cfg::write(grammar)),
        (Language::Automaton(nfa), Format::Att) => att::write(nfa, context),
        (Language::Automaton(nfa), Format::Dot) => Ok(dot::write(nfa)),
        _ => {
            let kind = language.kind().phrase();
            Err(Error::refused(format!("{kind} cannot be written as {format}")))
        }
    }
}
