//! How a result crosses over to Python.

use std::fmt::Display;

use serde::Serialize;

/// Its text and its JSON, which are those of the command.
pub type Report = (String, String);

pub fn report(result: &(impl Display + Serialize)) -> Report {
    (result.to_string(), json(result))
}

pub fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("the library's keys are strings")
}
