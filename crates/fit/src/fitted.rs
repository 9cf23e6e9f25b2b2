//! What every fit can tell.

use crate::Warning;

/// A fitted form.
///
/// ```
/// use helicity_fit::{Fitted, PaperFit, Series};
///
/// let eta: Vec<f64> = (0..=100).map(f64::from).collect();
/// let values = eta.iter().map(|eta| -2.0 * (0.1 * eta).exp()).collect();
/// let fit = PaperFit::new(&Series::new(eta, values)?)?;
/// assert!((fit.at(0.0) + 2.0).abs() < 1e-12 && fit.window() == (75.0, 100.0));
/// # Ok::<(), helicity_fit::Error>(())
/// ```
pub trait Fitted {
    /// The logarithm of the envelope K η^(−p) e^(αη).
    fn log_envelope(&self, eta: f64) -> f64;

    /// The form over its envelope: the cosine, with any corrections.
    fn shape(&self, eta: f64) -> f64;

    /// The first and the last η that α was fitted to.
    fn window(&self) -> (f64, f64);

    /// Reasons to doubt the fit.
    fn warnings(&self) -> &[Warning];

    /// The form's value.
    fn at(&self, eta: f64) -> f64 {
        self.log_envelope(eta).exp() * self.shape(eta)
    }

    /// A `value` at `eta` over the envelope, with no overflow on the way.
    fn over_envelope(&self, eta: f64, value: f64) -> f64 {
        (value.abs().ln() - self.log_envelope(eta)).exp().copysign(value)
    }
}
