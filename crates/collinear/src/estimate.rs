//! A number with its numerical error.

/// A number with its numerical error.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Estimate {
    value: f64,
    error: f64,
}

impl Estimate {
    pub(crate) fn new(value: f64, error: f64) -> Self {
        Self { value, error }
    }

    /// The number.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// A cautious estimate of the absolute error of the integration. It leaves out the uncertainty
    /// of the densities and of higher orders, and cannot see a spike that falls between all nodes.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// Errors add linearly, since those of a quadrature are not independent.
    pub(crate) fn plus(self, other: Self) -> Self {
        Self::new(self.value + other.value, self.error + other.error)
    }

    pub(crate) fn times(self, other: Self) -> Self {
        let error = self.error * (other.value.abs() + other.error) + other.error * self.value.abs();
        Self::new(self.value * other.value, error)
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self::new(self.value * factor, self.error * factor.abs())
    }

    pub(crate) fn is_finite(self) -> bool {
        self.value.is_finite() && self.error.is_finite()
    }
}
