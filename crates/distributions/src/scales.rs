//! From x and Q² to the plane of the evolution.

use helicity_evolution::{AlphaS, Nc, Point};

use crate::Error;

/// The coupling α_s, the probe's scale Q² and the proton's scale Λ².
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scales {
    alpha_s: AlphaS,
    q2: f64,
    lambda2: f64,
}

impl Scales {
    /// The scales, both in the same unit.
    ///
    /// # Errors
    ///
    /// Unless Q² ≥ Λ² > 0.
    pub fn new(alpha_s: AlphaS, q2: f64, lambda2: f64) -> Result<Self, Error> {
        if !(lambda2.is_finite() && lambda2 > 0.0) {
            Err(Error::Lambda2 { lambda2 })
        } else if !(q2.is_finite() && q2 >= lambda2) {
            Err(Error::Q2 { q2, lambda2 })
        } else {
            Ok(Self { alpha_s, q2, lambda2 })
        }
    }

    /// The coupling.
    pub fn alpha_s(self) -> AlphaS {
        self.alpha_s
    }

    /// Q².
    pub fn q2(self) -> f64 {
        self.q2
    }

    /// Λ².
    pub fn lambda2(self) -> f64 {
        self.lambda2
    }

    /// The upper corner of the integral in Eq. 31: u = κ ln(1/x) and s10 = κ ln(Q²/Λ²).
    ///
    /// # Errors
    ///
    /// Unless 0 < x < 1.
    pub fn point(self, x: f64, nc: Nc) -> Result<Point, Error> {
        self.scaled(x, self.alpha_s.kappa(nc))
    }

    /// The same with any factor for κ.
    pub(crate) fn scaled(self, x: f64, kappa: f64) -> Result<Point, Error> {
        if !(x > 0.0 && x < 1.0) {
            return Err(Error::X { x });
        }
        let s10 = kappa * (self.q2.ln() - self.lambda2.ln());
        Ok(Point::new(s10, s10 - kappa * x.ln()))
    }
}
