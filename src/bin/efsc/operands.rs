//! Reading several files with one set of flags.

use std::path::{Path, PathBuf};

use efsc::{Error, Language};

use crate::failure::Failure;
use crate::flags::Reading;
use crate::session::{Session, source_name};

/// A file that has been read, perhaps without the start that was asked for.
pub struct Operand<'a> {
    path: &'a Path,
    /// The language, or else the file's text and the error that says that it lacks the start.
    parsed: Result<Language, (String, Failure)>,
}

impl<'a> Operand<'a> {
    pub fn read(path: &'a Path, reading: &Reading, session: &Session) -> Result<Self, Failure> {
        Self::parse(path, &session.read_source(path, reading)?, reading, session)
    }

    pub fn parse(
        path: &'a Path,
        text: &str,
        reading: &Reading,
        session: &Session,
    ) -> Result<Self, Failure> {
        let parsed = match session.parse(path, text, reading) {
            Err(lack @ Failure::Library(Error::UnknownName { .. }, _)) => {
                Err((text.to_owned(), lack))
            }
            parsed => Ok(parsed?),
        };
        Ok(Self { path, parsed })
    }

    pub fn has_start(&self) -> bool {
        self.parsed.is_ok()
    }

    /// The language. Lacking the start is an error, unless it `may_keep_own`.
    pub fn finish(
        self,
        may_keep_own: bool,
        reading: &Reading,
        session: &Session,
    ) -> Result<Language, Failure> {
        self.parsed.or_else(|(text, lack)| {
            if !may_keep_own {
                return Err(lack);
            }
            session.note(&format!("{} keeps its own start", source_name(self.path)));
            session.parse(self.path, &text, &reading.with_start(None))
        })
    }
}

/// `--start` applies to each file that has such a name, and one must. With a `second_start` for the
/// files after the first, each must have its own.
pub fn load(
    paths: &[PathBuf],
    reading: &Reading,
    second_start: Option<&String>,
    session: &Session,
) -> Result<Vec<Language>, Failure> {
    let later = reading.with_start(second_start.or(reading.start.as_ref()).cloned());
    let readings = std::iter::once(reading).chain(std::iter::repeat(&later));
    let operands = paths.iter().zip(readings).map(|(path, it)| Operand::read(path, it, session));
    let operands = operands.collect::<Result<Vec<_>, _>>()?;
    let may_keep_own = second_start.is_none() && operands.iter().any(Operand::has_start);
    operands.into_iter().map(|operand| operand.finish(may_keep_own, reading, session)).collect()
}
