//! A fitted number and its interval.

use serde::Serialize;

/// A fitted number with its uncertainty.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Parameter {
    pub(super) value: f64,
    pub(super) error: f64,
}

impl Parameter {
    /// The best value.
    pub fn value(self) -> f64 {
        self.value
    }

    /// The half-width of the 95% confidence interval. It is zero for a number that was held fixed.
    ///
    /// It adds two parts: a multiple of the shift as corrections are added, and the Student-t
    /// half-width, widened if the residuals are correlated. Without oscillation, that of ω is the
    /// largest frequency that the data could hide.
    pub fn error(self) -> f64 {
        self.error
    }

    /// The 95% confidence interval.
    pub fn interval(self) -> (f64, f64) {
        (self.value - self.error, self.value + self.error)
    }
}
