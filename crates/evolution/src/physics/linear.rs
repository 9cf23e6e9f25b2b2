//! The linear form that most initial conditions have.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::Point;
use crate::error::{Error, require};
use crate::physics::expression;

const VARIABLES: [&str; 2] = ["eta", "s10"];

/// The form c + a·η + b·s10. It parses from, and prints as, text such as `1 + 0.3*eta - 2*s10`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Linear {
    constant: f64,
    per_eta: f64,
    per_s10: f64,
}

impl Linear {
    /// The form `constant` + `per_eta`·η + `per_s10`·s10.
    ///
    /// # Errors
    ///
    /// If a coefficient is not finite.
    pub fn new(constant: f64, per_eta: f64, per_s10: f64) -> Result<Self, Error> {
        for coefficient in [constant, per_eta, per_s10] {
            require("a coefficient of the initial condition", coefficient, true, "finite")?;
        }
        Ok(Self { constant, per_eta, per_s10 })
    }

    /// The form's value at a point.
    pub fn at(self, point: Point) -> f64 {
        self.constant + self.per_eta * point.eta() + self.per_s10 * point.s10()
    }

    /// The constant c.
    pub fn constant(self) -> f64 {
        self.constant
    }

    /// The coefficient a of η.
    pub fn per_eta(self) -> f64 {
        self.per_eta
    }

    /// The coefficient b of s10.
    pub fn per_s10(self) -> f64 {
        self.per_s10
    }

    pub(crate) const fn of([constant, per_eta, per_s10]: [f64; 3]) -> Self {
        Self { constant, per_eta, per_s10 }
    }

    /// `self + factor × other`.
    pub(crate) fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            constant: self.constant + factor * other.constant,
            per_eta: self.per_eta + factor * other.per_eta,
            per_s10: self.per_s10 + factor * other.per_s10,
        }
    }
}

impl FromStr for Linear {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (constant, slopes) = expression::parse(text, &VARIABLES)?;
        Self::new(constant, slopes[0], slopes[1])
    }
}

impl fmt::Display for Linear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&expression::format(self.constant, &[self.per_eta, self.per_s10], &VARIABLES))
    }
}
