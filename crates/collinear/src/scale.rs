//! What the structure functions need to know of Q.

use std::f64::consts::TAU;

use crate::Error;
use crate::partons::CODES;

/// The colour factor of a quark that radiates a gluon.
pub(crate) const C_F: f64 = 4.0 / 3.0;
/// The colour factor of a gluon that splits into quarks.
pub(crate) const T_F: f64 = 0.5;

/// The coupling and the number of active flavours at the scale Q.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    alpha_s: f64,
    flavors: usize,
}

impl Scale {
    /// `flavors` counts u, d, s, c, b and t, and partons beyond them are ignored. An `alpha_s` of
    /// zero gives the leading order.
    ///
    /// # Errors
    ///
    /// If `alpha_s` is negative or not finite, or `flavors` is not from 3 to 6.
    pub fn new(alpha_s: f64, flavors: usize) -> Result<Self, Error> {
        if !(alpha_s.is_finite() && alpha_s >= 0.0) {
            return Err(Error::AlphaS(alpha_s));
        }
        if !(3..=6).contains(&flavors) {
            return Err(Error::Flavors(flavors));
        }
        Ok(Self { alpha_s, flavors })
    }

    /// a = α_s/2π.
    pub(crate) fn a(self) -> f64 {
        self.alpha_s / TAU
    }

    pub(crate) fn flavors(self) -> usize {
        self.flavors
    }

    /// The place in [`CODES`] and the e_q² of each active quark and antiquark.
    pub(crate) fn quarks(self) -> impl Iterator<Item = (usize, f64)> {
        (1..=2 * self.flavors)
            .map(|place| (place, if CODES[place] % 2 == 0 { 4.0 / 9.0 } else { 1.0 / 9.0 }))
    }
}
