//! What the test suites share: running the binary, and finding files and other tools.

// Each suite uses its own part of this module.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Standard output, after checking the exit status.
    #[track_caller]
    pub fn expect(self, status: i32) -> String {
        assert_eq!(
            self.status, status,
            "stdout: {:.2000}\nstderr: {:.2000}",
            self.stdout, self.stderr
        );
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}", self.stderr))
    }

    /// Everything, for a snapshot.
    pub fn transcript(&self) -> String {
        format!("exit {}\n--- stdout\n{}--- stderr\n{}", self.status, self.stdout, self.stderr)
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The binary, run from the project's root so that `fixtures/…` can be named.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_efsc"));
    command.current_dir(root()).env_remove("CLICOLOR_FORCE");
    command
}

pub fn efsc(arguments: &[&str]) -> Run {
    efsc_with_input(arguments, "")
}

pub fn efsc_with_input(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(command().args(arguments), input)
}

/// Runs any program to its end. One that a signal ended has the status -1.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A program may end without reading all of its input.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run {
        status: output.status.code().unwrap_or(-1),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(root().join("fixtures").join(name)).unwrap()
}

/// The fixtures with some extension, as sorted paths from the project's root.
pub fn fixtures(extension: &str) -> Vec<String> {
    let names = root().join("fixtures").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let mut paths: Vec<String> = names.map(|name| format!("fixtures/{}", name.display())).collect();
    paths.retain(|path| path.ends_with(&format!(".{extension}")));
    paths.sort();
    paths
}

/// The path of a file such as `grammars/pascal.y` in the corpus. A test that calls this is ignored
/// by default, and has `corpus` in its name or its module's, by which `.ci/run` can skip it.
#[track_caller]
pub fn corpus(file: &str) -> String {
    let Some(directory) = std::env::var_os("EFSC_CORPUS") else {
        panic!("this test needs the corpus: set EFSC_CORPUS to its directory");
    };
    let path = root().join(directory).join(file);
    assert!(path.exists(), "this test needs {}, which the corpus lacks", path.display());
    path.display().to_string()
}

/// Fails unless another program is installed. A test that calls this is ignored by default.
#[track_caller]
pub fn require(program: &str) {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let is_installed = std::env::split_paths(&path).any(|it| it.join(program).is_file());
    assert!(is_installed, "this test needs `{program}`, which is not on PATH");
}

/// The command for a program that the test [requires](require).
#[track_caller]
pub fn peer(program: &str) -> Command {
    require(program);
    Command::new(program)
}

/// The Python that `EFSC_PYTHON` names, or else `python3`. Fails unless it has `module`.
#[track_caller]
pub fn python(module: &str) -> Command {
    let python = std::env::var_os("EFSC_PYTHON").unwrap_or("python3".into());
    let import = Command::new(&python).args(["-c", &format!("import {module}")]).output();
    assert!(
        import.is_ok_and(|output| output.status.success()),
        "this test needs a Python with `{module}`, and {python:?} is none: set EFSC_PYTHON"
    );
    Command::new(python)
}

/// A directory that is removed with this value.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn dir(&self) -> PathBuf {
        self.0.path().to_owned()
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    /// Writes a file and returns its path.
    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// A proptest configuration that tries the same cases on every run. `EFSC_SEED` picks others.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let seed = std::env::var("EFSC_SEED").map_or(1997, |seed| seed.parse().unwrap());
    let rng_seed = proptest::test_runner::RngSeed::Fixed(seed);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

/// Each source file, by its path under `src/`, without its unit tests.
pub fn sources() -> Vec<(String, String)> {
    let (top, mut files) = (root().join("src"), Vec::new());
    let mut pending = vec![top.clone()];
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if !path.ends_with("tests.rs") {
            let name = path.strip_prefix(&top).unwrap().to_str().unwrap().replace('\\', "/");
            let text = std::fs::read_to_string(&path).unwrap();
            files.push((name, text.split("#[cfg(test)]").next().unwrap().to_owned()));
        }
    }
    files
}
