//! How a command ends.

use std::{fmt, io};

use efsc::Error;

use crate::memory::overrun_message;
use crate::status::Status;
use crate::terminal::Terminal;

pub type Outcome = Result<Status, Failure>;

pub enum Failure {
    /// An error of the library, about the named file if one is given.
    Library(Error, Option<String>),
    Message(Status, String),
    /// Whoever read the output has had enough.
    ClosedPipe,
}

impl Failure {
    /// Bad input or usage.
    pub fn usage(message: impl Into<String>) -> Self {
        Failure::Message(Status::BadInput, message.into())
    }

    /// An error in reading or writing, as in "cannot read `x`: no such file".
    pub fn io(action: &str, name: &str, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Failure::ClosedPipe;
        }
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
        Failure::usage(format!("cannot {action} {name}: {reason}"))
    }

    /// The same failure, naming the file that it concerns.
    pub fn about(self, file: String) -> Self {
        match self {
            Failure::Library(Error::Limit(limit), _) => {
                Failure::Message(Status::Undecided, format!("{file}: {limit}"))
            }
            // The command cancels work for no other reason.
            Failure::Library(Error::Cancelled, _) => {
                Failure::Message(Status::Undecided, format!("{file}: {}", overrun_message()))
            }
            Failure::Library(error, None) => Failure::Library(error, Some(file)),
            named => named,
        }
    }

    pub fn report(self, terminal: &Terminal) -> Status {
        let (status, message) = match self {
            Failure::ClosedPipe => return Status::Yes,
            Failure::Message(status, message) => (status, message),
            Failure::Library(Error::Syntax(errors), file) => {
                errors.iter().for_each(|error| terminal.diagnostic(error, file.as_deref()));
                return Status::BadInput;
            }
            Failure::Library(Error::Limit(limit), _) => (Status::Undecided, limit.to_string()),
            Failure::Library(error, Some(file)) => (Status::BadInput, format!("{file}: {error}")),
            Failure::Library(error, None) => (Status::BadInput, error.to_string()),
        };
        terminal.error(&message);
        status
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Library(Error::Cancelled, _) => out.write_str(&overrun_message()),
            Failure::Library(error, _) => error.fmt(out),
            Failure::Message(_, message) => out.write_str(message),
            Failure::ClosedPipe => Ok(()),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Library(error, None)
    }
}

/// Reading names its file itself, so a bare I/O error comes from writing the result.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::io("write", "the output", &error)
    }
}
