//! xΔΣ at one Q², on the x range of a large-x fit.

use crate::interpolation::{Cubic, Knots};
use crate::{Error, Warning};

/// A grid may end this far below x = 1. ΔΣ has about 1% of its integral beyond that.
const LOWEST_END: f64 = 0.7;

/// No quark distribution comes near this, and it keeps every sum finite.
const LARGEST_VALUE: f64 = 1e100;

/// Neighbouring nodes that differ by more than this factor give no reliable slope.
const COARSE: f64 = 2.0;

/// |∫ΔΣ| is below 1, while the unpolarized quarks above x = 0.01 alone number more than 3.
const UNPOLARIZED: f64 = 2.0;

/// xΔΣ as a smooth function of ln x, from its first node up to x = 1. It never extrapolates.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    cubic: Cubic,
    notes: Vec<Warning>,
}

impl Curve {
    /// The cubic spline in ln x through at least four values of xΔΣ, at rising x ≤ 1.
    ///
    /// A table that ends between x = 0.7 and 1 gets the node xΔΣ(1) = 0, and a [`Warning`].
    ///
    /// # Errors
    ///
    /// If the nodes are not such, or the values are not finite or all zero.
    pub fn from_table(x: &[f64], x_delta_sigma: &[f64]) -> Result<Self, Error> {
        Self::new(x, x_delta_sigma, Cubic::spline).map_err(|cause| Error::Table { cause })
    }

    pub(crate) fn new(
        x: &[f64],
        values: &[f64],
        interpolant: fn(Knots, Vec<f64>) -> Cubic,
    ) -> Result<Self, String> {
        if x.len() != values.len() || x.len() < 4 {
            let (nodes, values) = (x.len(), values.len());
            return Err(format!(
                "it has {nodes} x and {values} values: give the same number, 4 or more"
            ));
        }
        if let Some(n) =
            values.iter().position(|value| value.is_nan() || value.abs() > LARGEST_VALUE)
        {
            return Err(format!("xΔΣ = {:?} at x = {} is out of range", values[n], x[n]));
        }
        if values.iter().all(|&value| value == 0.0) {
            return Err("xΔΣ is zero at every node".to_owned());
        }
        let (mut x, mut values, mut notes) = (x.to_vec(), values.to_vec(), Vec::new());
        let last = x[x.len() - 1];
        if !(LOWEST_END..=1.0 + 1e-9).contains(&last) {
            return Err(format!("the last x is {last}: it must be between {LOWEST_END} and 1"));
        }
        if last < 1.0 - 1e-6 {
            x.push(1.0);
            values.push(0.0);
            notes.push(Warning::EndsBelowOne { last });
        }
        let knots = Knots::new(x).map_err(|cause| format!("bad x nodes: {cause}"))?;
        Ok(Self { cubic: interpolant(knots, values), notes })
    }

    pub(crate) fn with_notes(mut self, notes: Vec<Warning>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// The nodes, as x and xΔΣ.
    pub fn nodes(&self) -> impl Iterator<Item = (f64, f64)> {
        self.cubic.knots.values.iter().copied().zip(self.cubic.values.iter().copied())
    }

    /// The smallest x.
    pub fn first_x(&self) -> f64 {
        self.cubic.knots.range().0
    }

    /// xΔΣ.
    ///
    /// # Errors
    ///
    /// If `x` is outside the nodes.
    pub fn x_delta_sigma(&self, x: f64) -> Result<f64, Error> {
        Ok(self.cubic.value(self.cubic.knots.locate("x", x)?))
    }

    /// dΔΣ/d ln x.
    ///
    /// # Errors
    ///
    /// If `x` is outside the nodes.
    pub fn slope(&self, x: f64) -> Result<f64, Error> {
        let place = self.cubic.knots.locate("x", x)?;
        Ok((self.cubic.slope(place) - self.cubic.value(place)) / x)
    }

    /// The integral of ΔΣ from `x_min` to 1 (Eq. 35).
    ///
    /// # Errors
    ///
    /// If `x_min` is outside the nodes.
    pub fn moment(&self, x_min: f64) -> Result<f64, Error> {
        Ok(self.cubic.integral_from(self.cubic.knots.locate("x_min", x_min)?))
    }

    /// Reasons to doubt a match at `x0`.
    pub fn warnings(&self, x0: f64) -> Vec<Warning> {
        let (knots, mut warnings) = (&self.cubic.knots, self.notes.clone());
        let from = self.first_x().max(0.01);
        if let Some(integral) = self.moment(from).ok().filter(|&sum| sum > UNPOLARIZED) {
            warnings.push(Warning::LooksUnpolarized { from, integral });
        }
        if let Ok(place) = knots.locate("x0", x0) {
            // The slopes at the ends of an interval come from the intervals beside it.
            let near = place.index.saturating_sub(1)..(place.index + 2).min(knots.len() - 1);
            let ratio = near.map(|index| knots.width(index)).fold(0.0, f64::max).exp();
            warnings.extend((ratio > COARSE).then_some(Warning::CoarseGrid { x0, ratio }));
        }
        warnings
    }
}
