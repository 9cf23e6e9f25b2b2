//! Results and errors as Python's objects.

use std::io;

use helicity_commands::evolution::Plane;
use helicity_commands::{Error, ErrorKind};
use numpy::{PyArray1, ToPyArray};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyList};
use serde_json::Value;

/// An `OSError` of the usual subclass for a file, and otherwise a `ValueError`.
pub fn error(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Io(kind) => io::Error::new(kind, error.to_string()).into(),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// JSON, with each list of numbers as an array in which null is NaN.
pub fn value<'py>(py: Python<'py>, json: &Value) -> PyResult<Bound<'py, PyAny>> {
    let is_number = |item: &Value| item.is_number() || item.is_null();
    Ok(match json {
        Value::Array(items) if !items.is_empty() && items.iter().all(is_number) => {
            PyArray1::from_iter(py, items.iter().map(|item| item.as_f64().unwrap_or(f64::NAN)))
                .into_any()
        }
        Value::Array(items) => PyList::new(
            py,
            items.iter().map(|item| value(py, item)).collect::<PyResult<Vec<_>>>()?,
        )?
        .into_any(),
        Value::Object(entries) => {
            let all = PyDict::new(py);
            entries.iter().try_for_each(|(key, item)| all.set_item(key, value(py, item)?))?;
            all.into_any()
        }
        scalar => pythonize::pythonize(py, scalar)?,
    })
}

pub fn plane<'py>(py: Python<'py>, plane: &Plane) -> PyResult<Bound<'py, PyAny>> {
    let (all, amplitudes, grid) = (PyDict::new(py), PyDict::new(py), plane.grid());
    for name in plane.names() {
        let values =
            plane.amplitude(name).map_err(|error| PyValueError::new_err(error.to_string()))?;
        amplitudes.set_item(name, values.to_pyarray(py))?;
    }
    let settings = pythonize::pythonize(py, plane.equations())?;
    let forms = plane.initial_forms().iter().map(|form| form.map(|at| at.to_string()));
    settings.set_item("initial", plane.names().iter().zip(forms).into_py_dict(py)?)?;
    settings.set_item("step", grid.step())?;
    settings.set_item("eta_max", grid.eta_max())?;
    all.set_item("settings", settings)?;
    all.set_item("eta", grid.axis().to_pyarray(py))?;
    all.set_item("u", grid.axis().to_pyarray(py))?;
    all.set_item("amplitudes", amplitudes)?;
    Ok(all.into_any())
}
