//! The choice of a small-x tail, and what it gives for a whole ensemble.

use serde::Serialize;

use crate::{Band, Curve, Ensemble, Error, Matched, Warning};

/// Points of a [`Profile`].
const PROFILE_POINTS: u32 = 161;

/// Where a profile starts if x_min is zero.
const PROFILE_START: f64 = 1e-8;

/// An oscillation slower than this, for each unit of ln(1/x), is barely one.
const SLOW: f64 = 0.03;

/// How a tail is joined to a curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rule {
    /// Eq. 34, whose K and φ match the value and the slope.
    ValueAndSlope,
    /// A power law, which has one number to match with.
    ValueOnly,
}

/// The form below x0: Eq. 34, or a power law if it does not oscillate.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Tail {
    x0: f64,
    alpha_h: f64,
    omega_h: f64,
}

/// A quantity of the central member, with its band if the set gives one.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Banded {
    central: f64,
    band: Option<Band>,
}

/// xΔΣ and the truncated moment along x.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Profile {
    x: Vec<f64>,
    x_delta_sigma: Vec<Banded>,
    moment: Vec<Banded>,
}

impl Tail {
    /// The tail with these exponents, per unit of ln(1/x). They are checked when it is matched.
    pub fn new(x0: f64, alpha_h: f64, omega_h: f64) -> Self {
        Self { x0, alpha_h, omega_h }
    }

    /// The matching point.
    pub fn x0(self) -> f64 {
        self.x0
    }

    /// How it is joined.
    pub fn rule(self) -> Rule {
        if self.omega_h == 0.0 { Rule::ValueOnly } else { Rule::ValueAndSlope }
    }

    /// The tail joined to `curve`.
    ///
    /// # Errors
    ///
    /// As [`Matched::oscillating`].
    pub fn matched(self, curve: &Curve) -> Result<Matched<'_>, Error> {
        match self.rule() {
            Rule::ValueOnly => Matched::power_law(curve, self.x0, self.alpha_h),
            Rule::ValueAndSlope => Matched::oscillating(curve, self.x0, self.alpha_h, self.omega_h),
        }
    }

    /// The integral of ΔΣ from `x_min` to 1, with each member of `set` matched on its own.
    ///
    /// # Errors
    ///
    /// As [`matched`](Self::matched) and [`Matched::moment`].
    pub fn moment(self, set: &Ensemble, x_min: f64) -> Result<Banded, Error> {
        self.banded(set, |matched| matched.moment(x_min))
    }

    /// Both quantities from `x_min`, or from 1e-8 if that is zero, up to x = 1.
    ///
    /// # Errors
    ///
    /// As [`moment`](Self::moment).
    pub fn profile(self, set: &Ensemble, x_min: f64) -> Result<Profile, Error> {
        let start = if x_min > 0.0 { x_min } else { PROFILE_START }.min(self.x0);
        let x: Vec<f64> = (0..PROFILE_POINTS)
            .rev()
            .map(|n| start.powf(f64::from(n) / f64::from(PROFILE_POINTS - 1)))
            .collect();
        Ok(Profile {
            x_delta_sigma: x
                .iter()
                .map(|&x| self.banded(set, |matched| matched.x_delta_sigma(x)))
                .collect::<Result<_, _>>()?,
            moment: x.iter().map(|&x| self.moment(set, x)).collect::<Result<_, _>>()?,
            x,
        })
    }

    /// Reasons to doubt this tail on `set`: those of the set, and the jump between the two rules.
    pub fn warnings(self, set: &Ensemble) -> Vec<Warning> {
        let of_rule = match self.rule() {
            Rule::ValueOnly => Some(Warning::ValueOnly),
            Rule::ValueAndSlope => {
                (self.omega_h < SLOW).then_some(Warning::SlowOscillation { omega_h: self.omega_h })
            }
        };
        set.warnings(self.x0).into_iter().chain(of_rule).collect()
    }

    fn banded(
        self,
        set: &Ensemble,
        of: impl Fn(&Matched) -> Result<f64, Error>,
    ) -> Result<Banded, Error> {
        let quantity = |curve: &Curve| of(&self.matched(curve)?);
        Ok(Banded { central: quantity(set.central())?, band: set.band(quantity)? })
    }
}

impl Banded {
    /// The value of member 0.
    pub fn central(self) -> f64 {
        self.central
    }

    /// The band.
    pub fn band(self) -> Option<Band> {
        self.band
    }
}

impl Profile {
    /// x, rising evenly in its logarithm.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    /// xΔΣ at each x.
    pub fn x_delta_sigma(&self) -> &[Banded] {
        &self.x_delta_sigma
    }

    /// The integral of ΔΣ from each x to 1.
    pub fn moment(&self) -> &[Banded] {
        &self.moment
    }
}
