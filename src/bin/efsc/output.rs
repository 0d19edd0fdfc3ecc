//! Writing a result: to standard output, or to a file that is replaced whole or not at all.

use std::fmt::Display;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use efsc::{Language, Observer, Picture};
use serde::Serialize;
use tempfile::{NamedTempFile, TempPath};

use crate::failure::Failure;
use crate::output_format::{Destination, Image, OutputFormat};
use crate::session::{Session, display_name};
use crate::{graphviz, signals};

/// A result that is being written. Unless it is finished, a file stays as it was.
pub struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    name: String,
    /// The temporary file, and the path that it is to take.
    replacement: Option<(File, TempPath, PathBuf)>,
}

impl Destination {
    pub fn open(&self, session: &Session) -> Result<Output, Failure> {
        let Some(path) = self.output.as_deref().filter(|path| *path != "-") else {
            if io::stdout().is_terminal() {
                session.terminal.spinner.stop();
            }
            return Ok(Output::new(Box::new(io::stdout()), "the output".to_owned()));
        };
        Output::to_file(path).map_err(|error| Failure::io("write", &display_name(path), &error))
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>, session: &Session) -> Result<(), Failure> {
        self.write_chunks([bytes], session)
    }

    fn write_chunks(
        &self,
        chunks: impl IntoIterator<Item: AsRef<[u8]>>,
        session: &Session,
    ) -> Result<(), Failure> {
        let mut chunks = chunks.into_iter();
        self.write_by(|output| chunks.try_for_each(|it| output.write_all(it.as_ref())), session)
    }

    /// Opens the output, lets `write` fill it, and finishes it.
    pub fn write_by(
        &self,
        write: impl FnOnce(&mut Output) -> io::Result<()>,
        session: &Session,
    ) -> Result<(), Failure> {
        let mut output = self.open(session)?;
        write(&mut output).map_err(|error| Failure::io("write", &output.name, &error))?;
        output.finish()
    }

    /// Writes a result as it prints, or as JSON if that is the format.
    pub fn write_result(
        &self,
        result: &(impl Display + Serialize),
        format: OutputFormat,
        session: &Session,
    ) -> Result<(), Failure> {
        if format == OutputFormat::JSON {
            return self.write_json(result, session);
        }
        let text = result.to_string();
        self.write_chunks([&*text, if text.ends_with('\n') { "" } else { "\n" }], session)
    }

    pub fn write_json(&self, value: &impl Serialize, session: &Session) -> Result<(), Failure> {
        self.write(json(value)?, session)
    }

    pub fn write_language(
        &self,
        language: &Language,
        format: OutputFormat,
        session: &Session,
    ) -> Result<(), Failure> {
        session.terminal.pass_started("writing");
        match format {
            OutputFormat::File(format) => {
                self.write_chunks(language.to_chunks(format, &session.options)?, session)
            }
            _ => self.write_picture(&language.picture()?, format, session),
        }
    }

    /// Writes DOT, which is laid out if `format` is an image.
    pub fn write_picture(
        &self,
        picture: &Picture,
        format: OutputFormat,
        session: &Session,
    ) -> Result<(), Failure> {
        let OutputFormat::Image(image) = format else {
            return self.write(picture.to_dot(), session);
        };
        self.write_image(image, || graphviz::lay_out(picture, image, session), session)
    }

    /// Makes an image and writes it, unless that would garble a terminal.
    pub fn write_image(
        &self,
        image: Image,
        make: impl FnOnce() -> Result<Vec<u8>, Failure>,
        session: &Session,
    ) -> Result<(), Failure> {
        if image != Image::Svg && self.output.is_none() && io::stdout().is_terminal() {
            let format = OutputFormat::Image(image);
            return Err(Failure::usage(format!("{format} is not text\nname a file with -o")));
        }
        self.write(make()?, session)
    }
}

pub fn json(value: &impl Serialize) -> io::Result<String> {
    Ok(serde_json::to_string_pretty(value)? + "\n")
}

impl Output {
    fn new(writer: Box<dyn Write + Send>, name: String) -> Self {
        Self { writer: BufWriter::with_capacity(64 << 10, writer), name, replacement: None }
    }

    fn to_file(path: &Path) -> io::Result<Self> {
        let existing = match OpenOptions::new().append(true).open(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        let permissions = match (existing, link_target(path)?) {
            (Some(file), None) => return Ok(Self::new(Box::new(file), display_name(path))),
            (Some(file), _) if !file.metadata()?.is_file() => {
                return Ok(Self::new(Box::new(file), display_name(path)));
            }
            (existing, _) => {
                existing.map(|file| file.metadata()).transpose()?.map(|old| old.permissions())
            }
        };
        let target = link_target(path)?.unwrap_or_else(|| path.to_owned());
        let (file, temporary) = temporary_beside(&target)?.into_parts();
        signals::remove_on_exit(&temporary);
        if let Some(permissions) = permissions {
            file.set_permissions(permissions)?;
        }
        let output = Self::new(Box::new(file.try_clone()?), display_name(path));
        Ok(Self { replacement: Some((file, temporary, target)), ..output })
    }

    pub fn finish(mut self) -> Result<(), Failure> {
        let name = std::mem::take(&mut self.name);
        self.flush_and_replace().map_err(|error| Failure::io("write", &name, &error))
    }

    fn flush_and_replace(mut self) -> io::Result<()> {
        self.writer.flush()?;
        let Some((file, temporary, target)) = self.replacement else { return Ok(()) };
        // Some file systems report a full disk only now, while the old file can still be kept.
        if target.exists() {
            file.sync_data()?;
        }
        temporary.persist(target).map_err(|failed| failed.error)
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// The file that `path` leads to, which need not exist. `None` for a name of an open descriptor,
/// such as `/dev/stdout`, which is written through and never replaced.
fn link_target(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    // Linux itself follows at most 40 links.
    for _ in 0..40 {
        if path.starts_with("/proc") || path.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path.set_file_name(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    let directory = target.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."));
    // Created like any new file, and not for its owner alone as temporary files are.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".efsc-").make_in(directory, create)
}
