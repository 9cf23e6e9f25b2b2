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
    /// Accepts Q² ≥ Λ² > 0, both in the same unit.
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

    /// The upper corner of the integral in Eq. 31: u = κ ln(1/x) and s10 = κ ln(Q²/Λ²).
    pub fn point(self, x: f64, nc: Nc) -> Result<Point, Error> {
        if !(x > 0.0 && x < 1.0) {
            return Err(Error::X { x });
        }
        let kappa = self.alpha_s.kappa(nc);
        let s10 = kappa * (self.q2.ln() - self.lambda2.ln());
        Ok(Point::new(s10, s10 - kappa * x.ln()))
    }
}
