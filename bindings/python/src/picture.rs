//! A graph that is ready to be laid out.

use pyo3::prelude::*;

use crate::options::Options;
use crate::running::run;

#[pyclass(frozen, module = "efsc._native")]
pub struct Picture(pub efsc::Picture);

#[pymethods]
impl Picture {
    fn to_dot(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_dot())
    }

    fn to_drawing(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_drawing())
    }

    fn warning(&self, py: Python<'_>, options: &Options) -> PyResult<Option<String>> {
        run(py, || Ok(self.0.warning_with(&options.0)))
    }

    fn to_svg(&self, py: Python<'_>, options: &Options) -> PyResult<String> {
        run(py, || self.0.to_svg_with(&options.0))
    }
}
