//! A list of words that is made as it is read.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use crate::running::run;

#[pyclass(frozen, module = "efsc._native")]
pub struct Words(pub Mutex<efsc::Words<'static>>);

#[pymethods]
impl Words {
    fn next(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let words = &mut *self.0.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner);
        run(py, || words.next().transpose())
    }
}
