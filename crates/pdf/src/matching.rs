//! A small-x tail joined to a curve at x0.

use crate::Curve;
use crate::error::{Error, require};

/// ΔΣ from a [`Curve`] above x0, and K (x0/x)^α_h cos(ω_q ln(x0/x) + φ_q) below it (Eq. 34).
///
/// α_h and ω_q are per unit of ln(1/x), so they include the factor κ = √(α_s N_c/2π).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Matched<'a> {
    curve: &'a Curve,
    x0: f64,
    alpha_h: f64,
    omega_q: f64,
    /// K cos φ_q, which is ΔΣ(x0).
    cosine: f64,
    /// K sin φ_q.
    sine: f64,
}

impl<'a> Matched<'a> {
    /// The tail whose value and slope at `x0` are the curve's.
    ///
    /// # Errors
    ///
    /// If `x0` is outside the curve, an exponent is not finite, or `omega_q` is not above zero.
    pub fn oscillating(
        curve: &'a Curve,
        x0: f64,
        alpha_h: f64,
        omega_q: f64,
    ) -> Result<Self, Error> {
        Self::power_law(curve, x0, alpha_h)?.with_oscillation(omega_q, curve.slope(x0)?)
    }

    /// The tail ΔΣ(x0) (x0/x)^α_h, which matches in value only.
    ///
    /// # Errors
    ///
    /// If `x0` is outside the curve, or `alpha_h` is not finite.
    pub fn power_law(curve: &'a Curve, x0: f64, alpha_h: f64) -> Result<Self, Error> {
        require("x0", x0, x0 > 0.0 && x0 < 1.0, "between 0 and 1, both excluded")?;
        require("alpha_h", alpha_h, true, "finite")?;
        let value = curve.x_delta_sigma(x0).map_err(|error| match error {
            Error::OutsideGrid { value, low, high, .. } => {
                Error::OutsideGrid { name: "x0", value, low, high }
            }
            other => other,
        })?;
        let cosine = finite(value / x0, x0)?;
        Ok(Self { curve, x0, alpha_h, omega_q: 0.0, cosine, sine: 0.0 })
    }

    /// The tail with the same value at x0, frequency `omega_q`, and dΔΣ/d ln x = `slope` there.
    ///
    /// # Errors
    ///
    /// If `omega_q` is not above zero, or `slope` is not finite.
    pub fn with_oscillation(self, omega_q: f64, slope: f64) -> Result<Self, Error> {
        require("omega_q", omega_q, omega_q > 0.0, "above zero for a slope to be matched")?;
        require("the slope", slope, true, "finite")?;
        let sine = finite((self.alpha_h * self.cosine + slope) / omega_q, self.x0)?;
        Ok(Self { omega_q, sine, ..self })
    }

    /// ΔΣ(x0).
    pub fn delta_sigma_x0(&self) -> f64 {
        self.cosine
    }

    /// The prefactor K ≥ 0.
    pub fn k(&self) -> f64 {
        self.cosine.hypot(self.sine)
    }

    /// The phase φ_q in (−π, π]. For a power law it is 0 or π, for the sign.
    pub fn phi(&self) -> f64 {
        self.sine.atan2(self.cosine)
    }

    /// xΔΣ at any x in (0, 1].
    ///
    /// # Errors
    ///
    /// For any other x, or if the tail overflows.
    pub fn x_delta_sigma(&self, x: f64) -> Result<f64, Error> {
        if require("x", x, x > 0.0, "above zero")? >= self.x0 {
            return self.curve.x_delta_sigma(x);
        }
        let t = self.x0.ln() - x.ln();
        let envelope = self.x0 * self.k() * ((self.alpha_h - 1.0) * t).exp();
        finite(envelope * (self.omega_q * t + self.phi()).cos(), x)
    }

    /// The integral of ΔΣ from `x_min` to 1 (Eq. 35), with the tail in closed form.
    ///
    /// # Errors
    ///
    /// If `x_min` is outside [0, 1], or the integral overflows or diverges, as it does from zero if
    /// α_h ≥ 1.
    pub fn moment(&self, x_min: f64) -> Result<f64, Error> {
        if require("x_min", x_min, (0.0..=1.0).contains(&x_min), "from 0 to 1")? >= self.x0 {
            return self.curve.moment(x_min);
        }
        // The tail gives x0 Re[K e^(iφ) (e^(zt) − 1)/z], with z = a + iω and t = ln(x0/x_min).
        let (a, omega, t) = (self.alpha_h - 1.0, self.omega_q, self.x0.ln() - x_min.ln());
        let (re, im) = if x_min > 0.0 {
            // Written so that no digits are lost when z t is small.
            let versine = 2.0 * (omega * t / 2.0).sin().powi(2);
            ((a * t).exp_m1() * (1.0 - versine) - versine, (a * t).exp() * (omega * t).sin())
        } else if a < 0.0 {
            (-1.0, 0.0)
        } else {
            return Err(Error::Diverges { alpha_h: self.alpha_h });
        };
        let (re, im) = match a * a + omega * omega {
            0.0 => (t, 0.0),
            norm => ((re * a + im * omega) / norm, (im * a - re * omega) / norm),
        };
        finite(self.curve.moment(self.x0)? + self.x0 * (self.cosine * re - self.sine * im), x_min)
    }
}

fn finite(value: f64, x: f64) -> Result<f64, Error> {
    if value.is_finite() { Ok(value) } else { Err(Error::Overflow { x }) }
}
