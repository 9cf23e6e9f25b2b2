//! The fitted form.

use serde::Serialize;

pub(crate) const TERMS: usize = 6;

/// A quadratic in Δη and 1/η_max, as in Eq. A5.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Surface(pub(crate) [f64; TERMS]);

impl Surface {
    /// The surface with these [`coefficients`](Self::coefficients).
    pub fn new(coefficients: [f64; 6]) -> Self {
        Self(coefficients)
    }

    /// The coefficients of 1, Δη, 1/η_max, Δη², Δη/η_max and 1/η_max².
    pub fn coefficients(&self) -> [f64; 6] {
        self.0
    }

    /// The surface's height. `eta_max` may be infinite.
    pub fn at(&self, step: f64, eta_max: f64) -> f64 {
        self.0.iter().zip(terms(step, eta_max.recip())).map(|(c, term)| c * term).sum()
    }
}

pub(crate) fn terms(x: f64, y: f64) -> [f64; TERMS] {
    [1.0, x, y, x * x, x * y, y * y]
}
