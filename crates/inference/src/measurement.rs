//! One measurement of g1, made or planned.

use std::fmt;
use std::str::FromStr;

use helicity_distributions::Distribution;
use serde::Serialize;

use crate::Error;
use crate::error::require;

/// What the lepton scatters on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub enum Target {
    /// `p`.
    #[serde(rename = "p")]
    Proton,
    /// `d`, for each nucleon.
    #[serde(rename = "d")]
    Deuteron,
    /// `n`.
    #[serde(rename = "n")]
    Neutron,
}

impl Target {
    pub(crate) const ALL: [Self; 3] = [Self::Proton, Self::Deuteron, Self::Neutron];

    /// Its g1.
    pub fn g1(self) -> Distribution {
        [Distribution::G1Proton, Distribution::G1Deuteron, Distribution::G1Neutron][self as usize]
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.trim().to_lowercase().as_str() {
            "p" | "proton" => Ok(Self::Proton),
            "d" | "deut" | "deuteron" => Ok(Self::Deuteron),
            "n" | "neutron" => Ok(Self::Neutron),
            _ => Err(Error::UnknownTarget { name: name.to_owned() }),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["p", "d", "n"][*self as usize])
    }
}

/// A measurement of `factor` × g1. Until it has a value it is a planned one.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Measurement {
    experiment: String,
    target: Target,
    x: f64,
    q2: f64,
    value: Option<f64>,
    sigma: f64,
    norm: f64,
    factor: f64,
}

impl Measurement {
    /// A planned measurement at `x` and `q2`, in GeV², with the uncorrelated error `sigma`.
    ///
    /// # Errors
    ///
    /// Unless 0 < `x` < 1, and `q2` and `sigma` are above zero.
    pub fn new(
        experiment: &str,
        target: Target,
        x: f64,
        q2: f64,
        sigma: f64,
    ) -> Result<Self, Error> {
        Ok(Self {
            experiment: experiment.to_owned(),
            target,
            x: require("x", x, x > 0.0 && x < 1.0, "between 0 and 1")?,
            q2: require("Q²", q2, q2 > 0.0, "above zero")?,
            value: None,
            sigma: require("the error", sigma, sigma > 0.0, "above zero")?,
            norm: 0.0,
            factor: 1.0,
        })
    }

    /// Gives what was measured.
    ///
    /// # Errors
    ///
    /// If it is not finite.
    pub fn with_value(self, value: f64) -> Result<Self, Error> {
        Ok(Self { value: Some(require("the value", value, true, "finite")?), ..self })
    }

    /// Gives the normalisation error, as a fraction. One experiment's rows for a target share it.
    ///
    /// # Errors
    ///
    /// Unless 0 ≤ `norm` < 1.
    pub fn with_norm(self, norm: f64) -> Result<Self, Error> {
        let expected = "a fraction, from 0 to below 1";
        Ok(Self { norm: require("norm", norm, (0.0..1.0).contains(&norm), expected)?, ..self })
    }

    /// Gives what multiplies g1, such as 1/F1 for an asymmetry.
    ///
    /// # Errors
    ///
    /// If it is zero or not finite.
    pub fn with_factor(self, factor: f64) -> Result<Self, Error> {
        Ok(Self { factor: require("factor", factor, factor != 0.0, "other than zero")?, ..self })
    }

    /// The experiment's name.
    pub fn experiment(&self) -> &str {
        &self.experiment
    }

    /// The target.
    pub fn target(&self) -> Target {
        self.target
    }

    /// Bjorken x.
    pub fn x(&self) -> f64 {
        self.x
    }

    /// Q², in GeV².
    pub fn q2(&self) -> f64 {
        self.q2
    }

    /// What was measured, or `None` if it is planned.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// The uncorrelated error: statistical and systematic, in quadrature.
    pub fn sigma(&self) -> f64 {
        self.sigma
    }

    /// The normalisation error, as a fraction.
    pub fn norm(&self) -> f64 {
        self.norm
    }

    /// What multiplies g1.
    pub fn factor(&self) -> f64 {
        self.factor
    }

    /// Whether the two share a normalisation.
    pub(crate) fn is_with(&self, other: &Self) -> bool {
        self.target == other.target && self.experiment == other.experiment
    }

    /// Its numbers, in a form that can be sorted.
    pub(crate) fn numbers(&self) -> [u64; 6] {
        let value = self.value.unwrap_or(f64::NAN);
        [self.x, self.q2, value, self.sigma, self.factor, self.norm].map(f64::to_bits)
    }
}
