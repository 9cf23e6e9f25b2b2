//! What is extrapolated, and in which variables.

use serde::Serialize;

use crate::Error;

/// A quantity computed at one Δη and η_max.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Sample {
    step: f64,
    eta_max: f64,
    value: f64,
}

impl Sample {
    /// One result. Give any one number for a variable that is not extrapolated in.
    ///
    /// # Errors
    ///
    /// Unless all three are finite, with `step` and `eta_max` above zero.
    pub fn new(step: f64, eta_max: f64, value: f64) -> Result<Self, Error> {
        for (name, value) in [("step", step), ("eta_max", eta_max)] {
            if !(value.is_normal() && value > 0.0) {
                let expected = "a finite number above zero";
                return Err(Error::OutOfRange { name, value, expected });
            }
        }
        if !value.is_finite() {
            return Err(Error::OutOfRange { name: "value", value, expected: "finite" });
        }
        Ok(Self { step, eta_max, value })
    }

    /// The step Δη.
    pub fn step(self) -> f64 {
        self.step
    }

    /// The range η_max.
    pub fn eta_max(self) -> f64 {
        self.eta_max
    }

    /// The quantity.
    pub fn value(self) -> f64 {
        self.value
    }
}

/// What an extrapolation takes to its limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Variables {
    /// Δη and 1/η_max, as in the paper.
    Both,
    /// Δη, at one η_max.
    Step,
    /// 1/η_max, at one Δη.
    Range,
}

impl Variables {
    /// Those that vary among `samples`.
    pub fn of(samples: &[Sample]) -> Self {
        match (distinct(samples, Sample::step), distinct(samples, Sample::eta_max)) {
            (2.., 1) => Self::Step,
            (1, 2..) => Self::Range,
            _ => Self::Both,
        }
    }

    /// The places of the surface's terms that are fitted, and how many of them make the plane.
    pub(crate) fn terms(self) -> (&'static [usize], usize) {
        match self {
            Self::Both => (&[0, 1, 2, 3, 4, 5], 3),
            Self::Step => (&[0, 1, 3], 2),
            Self::Range => (&[0, 2, 5], 2),
        }
    }
}

pub(crate) fn distinct(samples: &[Sample], of: fn(Sample) -> f64) -> usize {
    samples
        .iter()
        .map(|&sample| of(sample).to_bits())
        .collect::<std::collections::BTreeSet<_>>()
        .len()
}
