//! The library's errors as the exceptions of `efsc.errors`.

use efsc::{Diagnostic, Error, Severity};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

use crate::options::name_of_limit;

pub fn exception(py: Python<'_>, error: Error) -> PyErr {
    let message = error.to_string();
    let built = match error {
        Error::Syntax(errors) => {
            diagnostics(py, &errors).and_then(|errors| new(py, "ParseError", (message, errors)))
        }
        Error::UnknownName { name, suggestion, .. } => {
            new(py, "UnknownNameError", (message, name, suggestion))
        }
        Error::Refused(_) => new(py, "RefusedError", (message,)),
        Error::Limit(limit) => {
            new(py, "LimitError", (message, name_of_limit(limit.resource), limit.needed))
        }
        _ => new(py, "Error", (message,)),
    };
    built.map_or_else(|failure| failure, PyErr::from_value)
}

pub fn diagnostics<'py>(py: Python<'py>, all: &[Diagnostic]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let convert = |it: &Diagnostic| {
        let severity = match it.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "note",
        };
        let (line, column) = it.place.as_ref().map(|place| (place.line, place.column)).unzip();
        let fields = (severity, &it.message, &it.help, line, column, &it.file, it.to_string());
        new(py, "Diagnostic", fields)
    };
    all.iter().map(convert).collect()
}

/// Issues a note or a warning as one of Python's warnings.
pub fn tell(py: Python<'_>, severity: Severity, message: &str) -> PyResult<()> {
    new(py, "tell", (message, severity == Severity::Note)).map(drop)
}

fn new<'py>(
    py: Python<'py>,
    name: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    py.import("efsc.errors")?.call_method1(name, arguments)
}
