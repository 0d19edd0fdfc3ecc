//! What a row of the benchmark is made of.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

#[derive(Clone, Copy)]
pub struct Workload {
    /// A `{}` stands for the size.
    pub name: &'static str,
    pub size: usize,
    /// Two sizes whose problems are about ten times apart.
    pub growth: Option<[usize; 2]>,
    /// Writes the input of a size. An error of the kind `NotFound` skips the workload.
    pub build: fn(&Site, usize) -> io::Result<Contest>,
}

impl Workload {
    /// A workload that has one size only.
    pub const fn fixed(name: &'static str, build: fn(&Site, usize) -> io::Result<Contest>) -> Self {
        Self { name, size: 0, growth: None, build }
    }

    pub fn title(&self, size: usize) -> String {
        let mut digits = size.to_string();
        for place in (1..digits.len()).rev().skip(2).step_by(3) {
            digits.insert(place, ',');
        }
        self.name.replace("{}", &digits)
    }
}

pub struct Contest {
    pub efsc: Contestant,
    pub peers: Vec<Contestant>,
    /// The right answer, where it is known beforehand.
    pub expected: Option<String>,
}

/// A command that runs in the site's directory, and must exit with 0, or with 1 for a printed "no".
pub struct Contestant {
    pub name: &'static str,
    pub command: Vec<OsString>,
    /// Brings standard output into a form that is the same for all who are right.
    pub answer: fn(&str) -> String,
}

impl Contestant {
    pub fn new(
        name: &'static str,
        command: impl IntoIterator<Item = impl Into<OsString>>,
        answer: fn(&str) -> String,
    ) -> Self {
        Self { name, command: command.into_iter().map(Into::into).collect(), answer }
    }

    /// efsc with `arguments`, which are split at spaces.
    pub fn efsc(arguments: &str, answer: fn(&str) -> String) -> Self {
        let command = [env!("CARGO_BIN_EXE_efsc")].into_iter().chain(arguments.split(' '));
        Self::new("efsc", command, answer)
    }

    /// A Python program of `benches/drivers/`.
    pub fn python(
        name: &'static str,
        script: &str,
        arguments: &[&str],
        answer: fn(&str) -> String,
    ) -> Self {
        let python = std::env::var_os("EFSC_PYTHON").unwrap_or_else(|| "python3".into());
        let command = [python, driver(script).into()].into_iter();
        Self::new(name, command.chain(arguments.iter().map(OsString::from)), answer)
    }
}

pub fn driver(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/drivers").join(name)
}

/// The temporary directory of one workload.
pub struct Site {
    directory: TempDir,
    /// For whatever is random in the input.
    pub seed: u64,
    /// Whether the peers are going to run.
    pub has_peers: bool,
}

impl Site {
    pub fn new(seed: u64, has_peers: bool) -> io::Result<Self> {
        Ok(Self { directory: tempfile::tempdir()?, seed, has_peers })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> io::Result<()> {
        std::fs::write(self.path(name), contents)
    }

    /// Copies a file of `fixtures/` here, and returns the copy's path.
    pub fn copy_fixture(&self, name: &str) -> io::Result<PathBuf> {
        self.copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name))
    }

    /// Copies a file such as `grammars/pascal.y` here, and returns the copy's path.
    pub fn copy_from_corpus(&self, path: &str) -> io::Result<PathBuf> {
        let corpus = std::env::var_os("EFSC_CORPUS")
            .ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "EFSC_CORPUS is not set"))?;
        self.copy(&Path::new(&corpus).join(path))
    }

    fn copy(&self, source: &Path) -> io::Result<PathBuf> {
        let copy = self.directory.path().join(source.file_name().unwrap_or_default());
        std::fs::write(&copy, std::fs::read(source)?)?;
        Ok(copy)
    }
}
