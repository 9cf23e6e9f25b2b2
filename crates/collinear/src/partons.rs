//! The densities of all partons at one momentum fraction.

use std::array;
use std::ops::{Add, Mul};

/// The PDG codes in the order of storage: the gluon, then each quark with its antiquark.
pub(crate) const CODES: [i32; PARTONS] = [21, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6];
pub(crate) const PARTONS: usize = 13;
/// The gluon's place in [`CODES`].
pub(crate) const GLUON: usize = 0;

/// The place of a parton in [`CODES`].
pub(crate) fn place(pdg: i32) -> Option<usize> {
    CODES.iter().position(|&code| code == pdg)
}

/// The number densities f(x) or D(z) of all partons, not multiplied by x or z.
///
/// A parton is named by its PDG code: 21 for the gluon, 1 to 6 for d, u, s, c, b and t, and the
/// negatives for their antiquarks.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Partons {
    densities: [f64; PARTONS],
}

impl Partons {
    /// Calls `density` with 21 and with ±1 to ±6.
    pub fn from_fn(density: impl FnMut(i32) -> f64) -> Self {
        Self { densities: CODES.map(density) }
    }

    /// The density of one parton. It is zero for any code but 21 and ±1 to ±6.
    pub fn get(self, pdg: i32) -> f64 {
        place(pdg).map_or(0.0, |place| self.densities[place])
    }

    /// Swaps u with d and ū with d̄, which makes a neutron of a proton.
    #[must_use]
    pub fn with_u_and_d_swapped(mut self) -> Self {
        self.densities[1..5].rotate_left(2);
        self
    }

    /// Swaps quarks with antiquarks, which gives the hadron of opposite charge.
    #[must_use]
    pub fn conjugate(mut self) -> Self {
        self.densities[1..].chunks_exact_mut(2).for_each(<[f64]>::reverse);
        self
    }

    /// The densities with those beyond `flavors` set to zero, or else the code and the value of
    /// one that is not finite.
    pub(crate) fn active(mut self, flavors: usize) -> Result<[f64; PARTONS], (i32, f64)> {
        self.densities[1 + 2 * flavors..].fill(0.0);
        match self.densities.iter().position(|density| !density.is_finite()) {
            Some(place) => Err((CODES[place], self.densities[place])),
            None => Ok(self.densities),
        }
    }
}

impl Add for Partons {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { densities: array::from_fn(|place| self.densities[place] + other.densities[place]) }
    }
}

impl Mul<f64> for Partons {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { densities: self.densities.map(|density| density * factor) }
    }
}
