//! The extension module behind the Python package. It holds no physics: it hands a request to
//! `helicity-commands`, and turns the report into Python's objects.

#![cfg(feature = "python")]

mod convert;
mod worker;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use helicity_commands::Saved;
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;

    use crate::{convert, worker};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs a request, and gives its JSON keys, its columns and its plane.
    #[pyfunction]
    fn run<'py>(
        request: &Bound<'py, PyAny>,
        functions: Vec<(Option<String>, Bound<'py, PyAny>)>,
        progress: Option<Bound<'py, PyAny>>,
    ) -> PyResult<[Bound<'py, PyAny>; 3]> {
        let py = request.py();
        let command = pythonize::depythonize(request)
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
        let report = worker::run(py, command, &functions, progress.as_ref())?;
        let (keys, columns) =
            (convert::value(py, &report.json())?, convert::value(py, &report.columns())?);
        let plane = report.into_plane().map(|plane| convert::plane(py, &plane)).transpose()?;
        Ok([keys, columns, plane.into_pyobject(py)?])
    }

    /// Reads a saved file, and gives its kind and its contents.
    #[pyfunction]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<(&'static str, Bound<'_, PyAny>)> {
        Ok(match py.detach(|| Saved::load(&path)).map_err(convert::error)? {
            Saved::Plane(plane) => ("plane", convert::plane(py, &plane)?),
            Saved::Posterior(text) => ("posterior", text.into_pyobject(py)?.into_any()),
            Saved::Output(keys, columns) => (
                "output",
                [convert::value(py, &keys)?, convert::value(py, &columns)?].into_pyobject(py)?,
            ),
            _ => return Err(PyValueError::new_err("this kind of file has no form in Python")),
        })
    }

    /// Runs a command line, and gives its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, line: Vec<OsString>) -> u8 {
        py.detach(|| helicity_cli::run(line))
    }
}
