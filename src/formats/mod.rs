//! The file formats: one module each, reader and writer side by side.
//!
//! A reader records every error that it finds in its [`Input`]. A writer returns the whole text, so
//! that a refusal leaves nothing half written.

mod abnf;
mod att;
mod bnf;
pub mod cfg;
pub mod decode;
pub mod detect;
pub mod dot;
mod ebnf;
pub mod efs;
mod extended;
mod format;
mod informal;
pub mod input;
mod jflap;
mod json;
pub mod latex;
mod layout;
pub mod lints;
mod listing;
mod mata;
pub mod quoting;
mod regex;
pub mod respell;
mod states;
pub mod syntax;
mod table;
mod tikz;
pub mod us;
pub mod word;
mod yacc;

use std::borrow::Cow;

pub use extended::Prose;
pub use format::Format;
use input::Input;
pub use json::write_regex as write_regex_as_json;
pub use regex::write as write_regex;
use word::Split;

use crate::base::context::Context;
use crate::base::text::Grouped;
use crate::ir::{Difference, Language};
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

/// How deep brackets may be nested in any format.
const DEEPEST_NESTING: usize = 1000;

fn nested_too_deeply() -> String {
    format!(
        "brackets are nested more than {} deep, the most that efsc reads",
        Grouped(DEEPEST_NESTING as u64)
    )
}

/// What a reader makes of a file.
pub struct Read {
    pub language: Language,
    /// The name to start from, where the format makes something else of the user's `--start`.
    pub start: Option<String>,
    /// EBNF's `A - B`, which takes passes to turn into rules.
    pub differences: Vec<Difference>,
    /// Each is an error if the start uses it.
    pub prose: Vec<Prose>,
}

impl From<Language> for Read {
    fn from(language: Language) -> Self {
        Self { language, start: None, differences: Vec::new(), prose: Vec::new() }
    }
}

/// The text that the reader of `format` is to be handed.
pub fn prepare(format: Format, text: &str) -> Result<Cow<'_, str>> {
    if let Some(offset) = text.find('\0') {
        let line = text[..offset].matches('\n').count() + 1;
        return Err(Error::refused(format!("{}: line {line} has a NUL byte", decode::BINARY)));
    }
    let is_exact = format == Format::Regex && regex::is_exact(text);
    Ok(if is_exact { decode::with_plain_line_ends(text) } else { decode::normalize(text) })
}

pub fn read(format: Format, input: &mut Input) -> Result<Read> {
    let read = match format {
        Format::Efs => Language::Efs(efs::read(input)?).into(),
        Format::Us => Language::Us(us::read(input)?).into(),
        Format::Cfg | Format::Nltk => Language::Cfg(cfg::read(input)?).into(),
        Format::Abnf => abnf::read(input)?,
        Format::Bnf => bnf::read(input)?,
        Format::Ebnf => ebnf::read(input)?,
        Format::Yacc => Language::Cfg(yacc::read(input)?).into(),
        Format::Jflap => jflap::read(input)?,
        Format::Att => Language::Automaton(att::read(input)?).into(),
        Format::Mata => Language::Automaton(mata::read(input)?).into(),
        Format::Regex => regex::read(input)?,
        Format::Dot | Format::Aalpy => dot::read(input)?,
        Format::Json => json::read(input)?,
        Format::Tikz | Format::Table => {
            return Err(Error::refused(format!("efsc writes {format}, and does not read it")));
        }
    };
    input.check()?;
    Ok(read)
}

/// Whether `format` can hold a language of this kind as it is.
pub fn holds(format: Format, kind: crate::ir::Kind) -> bool {
    use crate::ir::Kind;
    match format {
        Format::Json => true,
        Format::Efs => kind == Kind::Efs,
        Format::Us => kind == Kind::Us,
        Format::Cfg | Format::Abnf | Format::Ebnf | Format::Yacc | Format::Nltk => {
            kind == Kind::Cfg
        }
        Format::Jflap => matches!(kind, Kind::Cfg | Kind::Automaton),
        Format::Att | Format::Mata | Format::Dot | Format::Tikz | Format::Table | Format::Aalpy => {
            kind == Kind::Automaton
        }
        Format::Bnf | Format::Regex => false,
    }
}

/// The text of [`write`] in parts, so that a large one need not be in memory as a whole.
pub fn chunks<'a>(
    language: &'a Language,
    format: Format,
    context: &Context,
) -> Result<Box<dyn Iterator<Item = String> + 'a>> {
    Ok(match (language, format) {
        (Language::Automaton(nfa), Format::Att) => Box::new(att::chunks(nfa, context)?),
        _ => Box::new(std::iter::once(write(language, format, context)?)),
    })
}

pub fn write(language: &Language, format: Format, context: &Context) -> Result<String> {
    match (language, format) {
        (_, Format::Json) => Ok(json::write(language)),
        (Language::Efs(system), Format::Efs) => Ok(efs::write(system)),
        (Language::Us(program), Format::Us) => Ok(us::write(program)),
        (Language::Cfg(grammar), Format::Cfg) => Ok(cfg::write(grammar)),
        (Language::Cfg(grammar), Format::Nltk) => {
            Ok(cfg::write(&*listing::without_ranges(grammar, context)?))
        }
        (Language::Automaton(nfa), Format::Aalpy) => dot::write_for_aalpy(nfa, context),
        (Language::Cfg(grammar), Format::Abnf) => abnf::write(grammar),
        (Language::Cfg(grammar), Format::Ebnf) => ebnf::write(grammar),
        (Language::Cfg(grammar), Format::Yacc) => yacc::write(grammar, context),
        (Language::Cfg(grammar), Format::Jflap) => jflap::write_grammar(grammar, context),
        (Language::Automaton(nfa), Format::Jflap) => jflap::write_automaton(nfa),
        (Language::Automaton(nfa), Format::Mata) => mata::write(nfa, context),
        (Language::Automaton(nfa), Format::Tikz) => Ok(tikz::write(nfa)),
        (Language::Automaton(nfa), Format::Table) => table::write(nfa, context),
        (Language::Automaton(nfa), Format::Att) => att::write(nfa, context),
        (Language::Automaton(nfa), Format::Dot) => Ok(dot::write(nfa)),
        _ => {
            let kind = language.kind().phrase();
            Err(Error::refused(format!("{kind} cannot be written as {format}")))
        }
    }
}
