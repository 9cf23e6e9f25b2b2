//! A fitted form, which can be evaluated anywhere.

use serde::Serialize;

/// The parameters that the form is not linear in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub(crate) struct Exponents {
    pub alpha: f64,
    pub omega: f64,
    pub power: f64,
}

impl Exponents {
    pub fn plus(self, share: f64, change: Self) -> Self {
        Self {
            alpha: self.alpha + share * change.alpha,
            omega: self.omega + share * change.omega,
            power: self.power + share * change.power,
        }
    }

    pub fn log_envelope(self, eta: f64) -> f64 {
        self.alpha * eta - self.power * eta.ln()
    }
}

/// K η^(−p) e^(αη) Σ_m (η₀/η)^m (a_m cos ωη + b_m sin ωη), with η₀ the window's start.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct FittedForm {
    pub exponents: Exponents,
    pub ln_k: f64,
    /// a_m and b_m.
    pub terms: Vec<[f64; 2]>,
    /// The first and the last η that were fitted.
    pub window: (f64, f64),
}

impl FittedForm {
    pub fn log_envelope(&self, eta: f64) -> f64 {
        self.ln_k + self.exponents.log_envelope(eta)
    }

    /// The form over its envelope.
    pub fn shape(&self, eta: f64) -> f64 {
        let (sine, cosine) = (self.exponents.omega * eta).sin_cos();
        self.terms
            .iter()
            .rev()
            .fold(0.0, |sum, [a, b]| sum * self.window.0 / eta + a * cosine + b * sine)
    }
}
