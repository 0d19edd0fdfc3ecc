//! Writing a result: to standard output, or to a file that is replaced whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::failure::Failure;
use super::output_format::{Destination, OutputFormat, Picture};
use super::session::{Session, display_name};
use super::{graphviz, signals};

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
                session.terminal.stop_progress();
            }
            return Ok(Output::new(Box::new(io::stdout()), "the output".to_owned()));
        };
        Output::to_file(path).map_err(|error| Failure::io("write", &display_name(path), &error))
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>, session: &Session) -> Result<(), Failure> {
        self.write_chunks([bytes], session)
    }

    pub fn write_chunks(
        &self,
        chunks: impl IntoIterator<Item: AsRef<[u8]>>,
        session: &Session,
    ) -> Result<(), Failure> {
        let mut output = self.open(session)?;
        (chunks.into_iter().try_for_each(|chunk| output.write_all(chunk.as_ref())))
            .map_err(|error| Failure::io("write", &output.name, &error))?;
        output.finish()
    }

    pub fn write_json(&self, value: &serde_json::Value, session: &Session) -> Result<(), Failure> {
        self.write(format!("{value:#}\n"), session)
    }

    /// Writes DOT as it is, or laid out if `format` is a picture.
    pub fn write_drawing(
        &self,
        dot: &str,
        format: OutputFormat,
        session: &Session,
    ) -> Result<(), Failure> {
        let OutputFormat::Picture(picture) = format else { return self.write(dot, session) };
        if picture != Picture::Svg && self.output.is_none() && io::stdout().is_terminal() {
            return Err(Failure::usage(format!("{format} is not text\nname a file with -o")));
        }
        self.write(graphviz::lay_out(dot, picture, session)?, session)
    }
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
