//! The native half of the Python package. It converts values and calls the library;
//! `python/efsc` gives it Python's habits.

mod errors;
mod language;
mod options;
mod parts;
mod picture;
mod prover;
mod report;
mod running;
mod words;

#[pyo3::pymodule]
mod _native {
    use efsc::{Form, Format};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        language::Language, options::Options, picture::Picture, prover::Prover, running::Watch,
        words::Words,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn forms() -> Vec<(&'static str, &'static str)> {
        Form::all().map(|form| (form.name(), form.description())).collect()
    }

    #[pyfunction]
    fn formats() -> Vec<(&'static str, Vec<&'static str>)> {
        Format::all().map(|format| (format.name(), format.dialects().collect())).collect()
    }

    #[pyfunction]
    fn format_of_extension(extension: &str) -> Option<&'static str> {
        Format::from_extension(extension).map(Format::name)
    }
}
