//! The parameters of QCD, each with its own type.

use std::f64::consts::TAU;

use crate::error::{Error, require};

/// The number of quark flavours N_f, as a real number.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Nf(f64);

impl Nf {
    /// A number of flavours.
    ///
    /// # Errors
    ///
    /// Unless it is finite and zero or more.
    pub fn new(nf: f64) -> Result<Self, Error> {
        require("N_f", nf, nf >= 0.0, "a finite number, zero or more").map(Self)
    }

    /// N_f as a number.
    pub fn get(self) -> f64 {
        self.0
    }
}

/// The number of colours N_c, as a real number.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Nc(f64);

impl Nc {
    /// Three colours.
    pub const QCD: Self = Self(3.0);

    /// A number of colours.
    ///
    /// # Errors
    ///
    /// Unless it is finite and above zero.
    pub fn new(nc: f64) -> Result<Self, Error> {
        require("N_c", nc, nc > 0.0, "a finite number above zero").map(Self)
    }

    /// N_c as a number.
    pub fn get(self) -> f64 {
        self.0
    }

    /// The fundamental Casimir operator C_F = (N_c² − 1)/(2 N_c).
    pub fn casimir(self) -> f64 {
        (self.0 - 1.0 / self.0) / 2.0
    }
}

/// A value of the strong coupling α_s.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct AlphaS(f64);

impl AlphaS {
    /// A value of the coupling.
    ///
    /// # Errors
    ///
    /// Unless it is finite and above zero.
    pub fn new(alpha_s: f64) -> Result<Self, Error> {
        require("alpha_s", alpha_s, alpha_s > 0.0, "a finite number above zero").map(Self)
    }

    /// α_s as a number.
    pub fn get(self) -> f64 {
        self.0
    }

    /// κ = √(α_s N_c/2π), which turns logarithms into η and s10 (Eq. 21).
    pub fn kappa(self, nc: Nc) -> f64 {
        self.0.sqrt() * (nc.0 / TAU).sqrt()
    }
}
