//! Reading a language from text or from bytes.

use std::sync::Arc;

use super::load::load;
use super::{Language, Options};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::formats::detect::foreign::{self, Notation};
use crate::formats::{self, Format};
use crate::{Error, Include, Result, Setting};

/// Something that efsc worked out by itself, such as an encoding or a format.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Guess<T> {
    /// What it took.
    pub value: T,
    /// What to tell the user, if it could have been otherwise.
    pub note: Option<String>,
}

/// The text of a file: decoded by its byte-order mark, or else by [`Options::encoding`], or else in
/// the encoding that it seems to be in.
pub fn decode(bytes: impl Into<Vec<u8>>, options: &Options) -> Result<Guess<String>> {
    let encoding = options.encoding.as_deref();
    let decoded = formats::decode::decode(bytes.into(), encoding, &options.context())?;
    Ok(Guess { value: decoded.text, note: decoded.note })
}

impl Format {
    /// [`Format::detect`], but going first by [`Options::format`] and [`Options::extension`].
    pub fn detect_with(text: &str, options: &Options) -> Option<Guess<Format>> {
        if let Some(value) = options.format {
            return Some(Guess { value, note: None });
        }
        let detected = formats::detect::detect(options.extension.as_deref(), text)?;
        Some(Guess { value: detected.format, note: detected.note(&options.context()) })
    }

    /// Why [`Format::detect_with`] finds no format, if that is because the text is in a notation
    /// that efsc knows of and does not read, such as Lark's.
    pub fn refusal(text: &str, options: &Options) -> Option<String> {
        Notation::likely(options.extension.as_deref(), text).map(Notation::refusal)
    }
}

impl Include {
    /// This file, read in `format` whatever its name and text suggest.
    pub fn in_format(self, format: Format) -> Self {
        Self { format: Some(format.name()), ..self }
    }
}

impl Language {
    /// Reads a language from text.
    ///
    /// ```
    /// use efsc::{Error, Format, Kind, Language};
    ///
    /// assert_eq!(Language::parse("S -> aSb | ε", Format::Cfg)?.kind(), Kind::Cfg);
    ///
    /// let Err(Error::Syntax(errors)) = Language::parse("p(a).\np(b", Format::Efs) else { panic!() };
    /// assert_eq!(errors[0].place.as_ref().map(|place| place.line), Some(2));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn parse(text: &str, format: Format) -> Result<Language> {
        Self::parse_with(text, format, &Options::default())
    }

    /// [`Language::parse`] with a chosen start, alphabet or limits.
    pub fn parse_with(text: &str, format: Format, options: &Options) -> Result<Language> {
        let (ir, origin) =
            load(text, format, &options.for_reading(), &options.context()).map_err(|error| {
                foreign::explain(error, format, options.format, options.extension.as_deref(), text)
            })?;
        Ok(Language::new(ir, options.split, origin))
    }

    /// Reads a language from a file's bytes, in whatever encoding and format they are. A guess
    /// that could be wrong becomes a note among the [diagnostics](Language::diagnostics).
    pub fn read(bytes: impl Into<Vec<u8>>) -> Result<Language> {
        Self::read_with(bytes, &Options::default())
    }

    /// [`Language::read`] with a known encoding, extension or format, or as [`Language::parse_with`].
    pub fn read_with(bytes: impl Into<Vec<u8>>, options: &Options) -> Result<Language> {
        let text = decode(bytes, options)?;
        let Some(format) = Format::detect_with(&text.value, options) else {
            let option = options.context().name_of(Setting::InputFormat);
            return Err(Error::refused(match text.value.trim() {
                "" => "the file is empty".to_owned(),
                text => Format::refusal(text, options).unwrap_or_else(|| {
                    format!("cannot tell the format of the file\nname it with {option}")
                }),
            }));
        };
        let mut language = Self::parse_with(&text.value, format.value, options)?;
        let origin = Arc::get_mut(&mut language.origin).expect("a new language is not shared");
        let notes = [text.note, format.note].into_iter().flatten();
        origin.diagnostics.splice(..0, notes.map(|note| Diagnostic::new(Severity::Note, note)));
        Ok(language)
    }
}
