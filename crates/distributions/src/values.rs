//! What a model hands to its curves and its responses.

use helicity_evolution::ndarray::Array3;

/// Values and their errors, by initial condition, distribution and probe.
pub(crate) type ValuesAndErrors = (Array3<f64>, Option<Array3<f64>>);
